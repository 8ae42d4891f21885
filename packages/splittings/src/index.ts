export { createSplitting, type Splitting, type SplittingOptions } from './create-splitting';
export {
  linearMethods,
  solveLinear,
  solveLinearAsync,
  type ComplexLinearProblem,
  type LinearOptions,
  type LinearProblem,
} from './solve-linear';
export {
  modifiedNewtonMethods,
  solveModifiedNewton,
  solveModifiedNewtonAsync,
  type ModifiedNewtonOptions,
  type ModifiedNewtonProblem,
} from './modified-newton/solve-modified-newton';
