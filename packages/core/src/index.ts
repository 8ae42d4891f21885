import { resolveOptions } from './options';
import type { MethodCatalog } from './types';

export { InputError } from './errors';
export { problemKinds, type FieldType, type KindInfo, type ProblemKind } from './kinds';
export { limits } from './limits';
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
} from './types';

/**
 * Throws the `InputError` that a solver with these methods would throw for these options, with no problem at hand.
 * It returns the method that would run, and its limit on iterations.
 */
export const checkOptions: (
  methods: MethodCatalog,
  options?: object,
) => { readonly method: string; readonly maxIterations: number } = resolveOptions;
