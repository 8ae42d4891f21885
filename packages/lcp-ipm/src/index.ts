export type { LcpProblem, RowOperator } from './lcp/problem';
export { lcpMethods, solveLcp, solveLcpAsync, type LcpOptions, type LcpResult } from './lcp/solve';
export type { FisherMarketProblem } from './market/problem';
export { solveFisherMarket, solveFisherMarketAsync, type FisherMarketResult } from './market/solve';
export type { SimplicialQpProblem } from './simplicial/problem';
export { solveSimplicialQp, solveSimplicialQpAsync, type SimplicialQpResult } from './simplicial/solve';
export type { SparsestLcpProblem } from './sparsest/problem';
export { solveSparsestLcp, solveSparsestLcpAsync, sparsestLcpMethods, type SparsestLcpOptions } from './sparsest/solve';
export type { WeightedLcpProblem } from './weighted/problem';
export {
  solveWeightedLcp,
  solveWeightedLcpAsync,
  weightedLcpMethods,
  type WeightedLcpOptions,
  type WeightedLcpResult,
} from './weighted/solve';
