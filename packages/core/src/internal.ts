// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { solve, solveAsync, type Solver } from './driver';
export { CapacityError, show } from './errors';
export { checkFields, type Fields } from './fields';
export { checkFunction, toEvaluator, type Evaluator } from './function-input';
export { checkCapacity, ifItFits } from './limits';
export {
  defaultsOf,
  type Method,
  type MethodOptionsOf,
  type MethodTable,
  type NoParameters,
  type OptionsOf,
  type ParameterTable,
} from './method-table';
export { checkParameter, DEFAULT_MAX_ITERATIONS, describeRange, resolveOptions } from './options';
export { seededRandom } from './random';
export {
  finish,
  type AttemptLimits,
  type Ending,
  type Iterate,
  type Monitor,
  type Run,
  type Steps,
  type Verdict,
  type Work,
} from './run';
export { nearestName } from './spelling';
export { checkBounds, isAbsent, isArrayLike, toVector, toVectorOr } from './vector-input';
export { fieldsOf, problemKinds, type FieldType, type KindInfo } from './kinds';
export { backtrack, type Backtracking } from './line-search';
export { roundingLimit, whileFast } from './pace';
export { allocateNew, type Allocate } from './scratch';
