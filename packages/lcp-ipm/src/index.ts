export type { LcpProblem, RowOperator } from './lcp';
export {
  solveSimplicialQp,
  solveSimplicialQpAsync,
  type SimplicialQpProblem,
  type SimplicialQpResult,
} from './simplicial-qp';
export {
  lcpMethods,
  solveLcp,
  solveLcpAsync,
  solveSparsestLcp,
  solveSparsestLcpAsync,
  sparsestLcpMethods,
  type LcpOptions,
  type LcpResult,
  type SparsestLcpOptions,
  type SparsestLcpProblem,
} from './solve-lcp';
export type { FisherMarketProblem } from './weighted/market';
export { solveFisherMarket, solveFisherMarketAsync, type FisherMarketResult } from './weighted/solve-fisher-market';
export {
  solveWeightedLcp,
  solveWeightedLcpAsync,
  weightedLcpMethods,
  type WeightedLcpOptions,
  type WeightedLcpProblem,
  type WeightedLcpResult,
} from './weighted/solve-weighted-lcp';
