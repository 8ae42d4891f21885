export type { LeastSquaresResult } from './least-squares/judge';
export type { LeastSquaresProblem } from './least-squares/problem';
export {
  leastSquaresMethods,
  solveLeastSquares,
  solveLeastSquaresAsync,
  type LeastSquaresOptions,
} from './least-squares/solve';
export type { MinimizeResult } from './minimize/judge';
export type { MinimizeProblem } from './minimize/problem';
export { minimize, minimizeAsync, minimizeMethods, type MinimizeOptions } from './minimize/solve';
export type { NonlinearProblem } from './nonlinear/problem';
export { nonlinearMethods, solveNonlinear, solveNonlinearAsync, type NonlinearOptions } from './nonlinear/solve';
export type { ScalarResult } from './scalar/judge';
export type { ScalarProblem } from './scalar/problem';
export { scalarMethods, solveScalar, solveScalarAsync, type ScalarOptions } from './scalar/solve';
