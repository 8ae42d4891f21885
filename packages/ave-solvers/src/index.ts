export type { AveProblem, ComplexAveProblem } from './problem';
export {
  aveMethods,
  complexAveMethods,
  solveAve,
  solveAveAsync,
  solveComplexAve,
  solveComplexAveAsync,
  type AveOptions,
  type ComplexAveOptions,
} from './solve';
export { analyzeAve, type AveAnalysis, type AveCondition } from './tools/analyze';
export { aveToLcp, lcpToAve, type Conversion } from './tools/conversions';
export { tuneAve, type AveTuning } from './tools/tune';
