export { InputError } from './errors';
export { limits } from './limits';
export type { MethodCatalog, MethodInfo, ParameterInfo } from './method-table';
export type {
  Complex,
  ComplexResult,
  HistoryEntry,
  Progress,
  Result,
  SolverOptions,
  Stats,
  Status,
  VectorFunction,
  VectorInput,
} from './types';
export type { ProblemKind } from './kinds';
