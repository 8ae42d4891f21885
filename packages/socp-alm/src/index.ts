export type { LpProblem, QpProblem, SocpProblem } from './program/problem';
export {
  socpMethods,
  solveLp,
  solveLpAsync,
  solveQp,
  solveQpAsync,
  solveSocp,
  solveSocpAsync,
  type SocpOptions,
  type SocpResult,
} from './program/solve';
export type { ConeViProblem } from './vi/problem';
export { coneViMethods, solveConeVi, solveConeViAsync, type ConeViOptions, type ConeViResult } from './vi/solve';
