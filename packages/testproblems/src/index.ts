export { generate, type ProblemParameters } from './generate';
export { minpackRuns, type MinpackRun } from './minpack';
export { problemCatalog, type ProblemId } from './registry';
export type { Picture, ProblemInfo, ProblemSpec, TestKind, TestProblem } from './types';
