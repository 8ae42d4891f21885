export { createSplitting, type Splitting, type SplittingOptions } from './create-splitting';
export type { ComplexLinearProblem, LinearProblem } from './linear/problem';
export { linearMethods, solveLinear, solveLinearAsync, type LinearOptions } from './linear/solve';
export type { ModifiedNewtonProblem } from './modified-newton/problem';
export {
  modifiedNewtonMethods,
  solveModifiedNewton,
  solveModifiedNewtonAsync,
  type ModifiedNewtonOptions,
} from './modified-newton/solve';
