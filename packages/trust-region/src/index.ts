export type { LeastSquaresProblem } from './fits/fit';
export {
  leastSquaresMethods,
  solveLeastSquares,
  solveLeastSquaresAsync,
  type LeastSquaresOptions,
  type LeastSquaresResult,
} from './fits/solve-least-squares';
export {
  minimize,
  minimizeAsync,
  minimizeMethods,
  type MinimizeOptions,
  type MinimizeResult,
} from './objectives/minimize';
export type { MinimizeProblem } from './objectives/objective';
export {
  nonlinearMethods,
  solveNonlinear,
  solveNonlinearAsync,
  type NonlinearOptions,
} from './systems/solve-nonlinear';
export type { NonlinearProblem } from './systems/system';
