export { InputError } from './errors';
export type { ProblemKind } from './kinds';
export { limits } from './limits';
export type {
  Complex,
  ComplexResult,
  HistoryEntry,
  MethodCatalog,
  MethodInfo,
  ParameterInfo,
  Progress,
  Result,
  SolverOptions,
  StageInfo,
  Stats,
  Status,
  VectorFunction,
  VectorInput,
} from './types';
