// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { clamp, clampEntry, toBounds, type Bounds } from './bounds';
export {
  cascade,
  fromBest,
  outOfMemory,
  resumed,
  stage,
  type Cascade,
  type Condition,
  type Endings,
  type Plan,
  type Stage,
  type Starts,
} from './cascade';
export { solve, solveAsync, type Solver } from './driver';
export { CapacityError, show } from './errors';
export { checkFields, type Fields } from './fields';
export { checkFunction, toEvaluator, type Evaluator } from './function-input';
export { fieldsOf, problemKinds, type FieldType, type KindInfo } from './kinds';
export { checkCapacity, ifItFits } from './limits';
export type { Method, MethodOptionsOf, MethodTable, OptionsOf } from './method-table';
export { DEFAULT_MAX_ITERATIONS, resolveOptions } from './options';
export { ifAtRounding, roundingLimit, whileFast } from './pace';
export {
  checkParameter,
  choice,
  defaultsOf,
  describeRange,
  flag,
  fraction,
  nonnegative,
  nonnegativeCount,
  positive,
  positiveCount,
  relaxationFactor,
  type NoParameters,
  type Parameter,
  type ParameterTable,
} from './parameters';
export { finish, type Candidate, type Ending, type Iterate, type Steps, type Verdict, type Work } from './protocol';
export { seededRandom } from './random';
export { byResidual, type AttemptLimits, type Monitor, type Run } from './run';
export { allocateNew, type Allocate } from './scratch';
export { nearestName } from './spelling';
export { isAbsent, isArrayLike, toVector, toVectorOr } from './vector-input';
