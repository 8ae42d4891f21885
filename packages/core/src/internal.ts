// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { clamp, clampEntry, toBounds, type Bounds } from './bounds';
export {
  cascade,
  fromBest,
  outOfMemory,
  resumed,
  stage,
  type Attempt,
  type Cascade,
  type Condition,
  type Endings,
  type Plan,
  type Stage,
  type Starts,
} from './cascade';
export { resumeAtX, solve, solveAsync, type Solver } from './driver';
export { callBack, CapacityError, show } from './errors';
export { checkFields } from './fields';
export { checkFunction, toEvaluator, type Evaluator } from './function-input';
export { fieldsOf } from './kinds';
export { checkCapacity, ifItFits, ifWorkFits } from './limits';
export { HUGE_BOUND, listPlaces, restsOnHugeBound } from './messages';
export type { Method, MethodOptionsOf, OptionsOf } from './method-table';
export { resolveOptions } from './options';
export { ifAtRounding, roundingLimit, whileFast, whileGaining } from './pace';
export {
  checkParameter,
  choice,
  defaultsOf,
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
export { solvePart, type PartOutcome } from './part';
export {
  finish,
  isProof,
  type Candidate,
  type Ending,
  type Iterate,
  type Steps,
  type Verdict,
  type Work,
} from './protocol';
export { seededRandom } from './random';
export { byResidual, type Monitor, type Run } from './run';
export { allocateNew, type Allocate } from './scratch';
export { nearestName } from './spelling';
export { isAbsent, isArrayLike, toVector, toVectorOr } from './vector-input';
