export { analyzeAve, type AveAnalysis, type AveCondition } from './analyze';
export { aveToLcp, lcpToAve, type Conversion } from './conversions';
export type { AveProblem, ComplexAveProblem } from './equation';
export {
  aveMethods,
  complexAveMethods,
  solveAve,
  solveAveAsync,
  solveComplexAve,
  solveComplexAveAsync,
  type AveOptions,
  type ComplexAveOptions,
} from './solve-ave';
export { tuneAve, type AveTuning } from './tune';
