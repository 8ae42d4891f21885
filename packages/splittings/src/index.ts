export { createSplitting, type Splitting, type SplittingOptions } from './create-splitting';
export {
  linearMethods,
  solveLinear,
  solveLinearAsync,
  type ComplexLinearProblem,
  type LinearOptions,
  type LinearProblem,
} from './solve-linear';
