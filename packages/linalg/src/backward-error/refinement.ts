// Iterative refinement that leaves alone the rows that hold, so that their rounding does not hide the smaller ones.
import { roundingLimit, type Run, type Steps, type Work } from '@orthant/core/internal';
import { norm2, times } from '../vector';
import { ROUNDING_ERROR } from './rows';

/** An error of this share of a row's terms is all rounding, so no correction can remove it. */
export const NOISE: number = /* @__PURE__ */ 4 * Number.EPSILON;
/** The judge's own figure for a row may differ, as for an operator, so the rounds aim this far below the tolerance. */
const SAFETY = 0.1;
/** One round gains no more than this, since a recurrence loses track of its residual beyond. */
const DEEPEST = 1e-8;
/** Rounds in a row that may fail to halve the errors. */
const PATIENCE = 2;

/** The state of the rows at a point. */
export interface Defect {
  /** The solver's residual. */
  readonly residual: number;
  readonly errors: Float64Array;
  readonly terms: Float64Array;
  /** The terms whose rounding reaches each error, if there are more than its own. */
  readonly rounded?: Float64Array;
}

export interface Refinement {
  measure(x: Float64Array): Defect;
  /** Factors that bring the rows to like units. */
  readonly weights?: Float64Array;
  /** Moves x so that the weighted errors fall to the share `reduction`. `isWhole` if none has been set to zero. */
  correct(x: Float64Array, errors: Float64Array, reduction: number, isWhole: boolean): Work<void>;
}

/** Improves x in place, and sends it to the judge before each round of correction. It returns when they gain no more: with an ending if rounding alone keeps x from a given tolerance. */
export function* refine(x: Float64Array, refinement: Refinement, run: Run): Steps {
  const { weights } = refinement;
  for (let reached = Infinity, idle = 0; ;) {
    const { residual, errors, terms, rounded = terms } = refinement.measure(x);
    if (!(residual < Infinity)) return;
    const isSmall = residual <= run.tolerance;
    // A tolerance that the caller gave binds even below the rounding of the rows.
    const noise = isSmall || !run.settings.toleranceGiven ? NOISE : 0;
    const level = isSmall ? SAFETY * run.tolerance : 0;
    let strictest = Infinity;
    const open = errors.map((error, i) => {
      const allowed = Math.max(level * terms[i], noise * rounded[i]);
      if (Math.abs(error) <= allowed) return 0;
      strictest = Math.min(strictest, allowed * (weights?.[i] ?? 1));
      return error;
    });
    const size = norm2(weights ? times(open, weights) : open);
    yield { x, residual, progress: size, exact: true };
    idle = size < reached / 2 ? 0 : idle + 1;
    if (size === 0 || idle >= (isSmall ? PATIENCE : 1)) {
      const isRounding = errors.every((error, i) => Math.abs(error) <= ROUNDING_ERROR * rounded[i]);
      return isRounding && !isSmall && run.settings.toleranceGiven ? roundingLimit : undefined;
    }
    reached = Math.min(reached, size);
    const isWhole = open.every((error, i) => error === errors[i]);
    yield* refinement.correct(x, open, Math.min(SAFETY, Math.max(DEEPEST, strictest / size)), isWhole);
  }
}
