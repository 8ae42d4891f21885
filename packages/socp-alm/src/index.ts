export type { SocpProblem } from './program/program';
export { socpMethods, solveSocp, solveSocpAsync, type SocpOptions, type SocpResult } from './program/solve-socp';
export type { ConeViProblem } from './vi/inequality';
export {
  coneViMethods,
  solveConeVi,
  solveConeViAsync,
  type ConeViOptions,
  type ConeViResult,
} from './vi/solve-cone-vi';
