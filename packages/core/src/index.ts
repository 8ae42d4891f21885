export { InputError } from './errors';
export { problemKinds, type FieldType, type KindInfo, type ProblemKind } from './kinds';
export { limits } from './limits';
export { checkOptions } from './options';
export { checkParameter, describeRange } from './parameters';
export { nearestName } from './spelling';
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
  Workspace,
} from './types';
export { createWorkspace } from './workspace';
