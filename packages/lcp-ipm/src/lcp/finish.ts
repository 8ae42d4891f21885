// A point within the tolerance can be far from the answer, as when the origin is far away. So unless the caller has
// chosen a tolerance, the methods keep their points from the judge for as long as they can still bring them to rounding.
import type { Iterate, Run, Steps } from '@orthant/core/internal';
import { backwardError, ROUNDING_ERROR, type Rows } from '@orthant/linalg/internal';
import { FINISHED } from '../rounding';
import { originOf } from './frame';
import { pointOf, rowsAt, variableOf, violation } from './judge';
import { slackOf } from './problem';
import type { Lcp } from './setup';

/** An iteration's points are examined only this often, since that costs more than a sweep. */
const INTERVAL = 10;

function holdsWithin(rows: Rows, level: number): boolean {
  return backwardError(rows, level, rows.terms, true).error <= level;
}

/** Whether the point x, whose slack is w, needs no more work. */
export function isFinished(lcp: Lcp, x: Float64Array, w: Float64Array, { settings }: Run): boolean {
  const { tolerance, toleranceGiven, publishedTest } = settings;
  if ((publishedTest || toleranceGiven) && !(violation(lcp, x, w) <= tolerance)) return false;
  const level = toleranceGiven ? Math.max(tolerance, ROUNDING_ERROR) : FINISHED;
  return publishedTest || holdsWithin(rowsAt(lcp, x, w), level);
}

/**
 * The residual with every variable as near to zero as it may be, but at most 1. Beside a large entry of q, or with a far
 * origin, even that is small, and only a fall from it shows progress.
 */
export function residualAtOrigin(lcp: Lcp): number {
  const origin = originOf(lcp);
  return Math.min(1, violation(lcp, origin, slackOf(lcp, origin)));
}

/** An earlier answer may be only within the tolerance. That counts from the nearest bounds, and not from a far origin. */
function mayBeAnswer(lcp: Lcp, residual: number, w: Float64Array, run: Run): boolean {
  const { x0, lower, upper } = lcp;
  if (residual <= Math.sqrt(run.tolerance) && isFinished(lcp, x0, w, run)) return true;
  if (!(residual <= run.tolerance)) return false;
  const nearest = x0.map((x, i) => (x - lower[i] < upper[i] - x ? lower[i] : upper[i] < Infinity ? upper[i] : x));
  return residual <= run.tolerance * violation(lcp, nearest, slackOf(lcp, nearest));
}

/** The first point of a method, whose slack is w. A warm one goes to the judge if it may be the answer of an earlier solve. */
export function startOf(lcp: Lcp, run: Run, w: Float64Array = slackOf(lcp, lcp.x0)): Iterate {
  run.countEvaluation();
  const residual = violation(lcp, lcp.x0, w);
  const isDone = residual === 0 || (lcp.warm && mayBeAnswer(lcp, residual, w, run));
  // In ill-suited units a sound step can raise the residual without limit, so the merit turns off the test for divergence.
  return pointOf(lcp, lcp.x0, residual, isDone ? 'exact' : 'provisional', residual);
}

/** The steps of an iteration that has no other finish. It may take `budget` of them, and as many again once near the end. */
export function* untilFinished(lcp: Lcp, steps: Steps, run: Run, budget: number): Steps {
  for (let count = 0, waited = 0; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    const point = step.value;
    const isNear = point !== undefined && point.residual <= run.goal;
    if (isNear) {
      const x = variableOf(point);
      const isDone = waited++ % INTERVAL === 0 && isFinished(lcp, x, slackOf(lcp, x), run);
      yield { ...point, provisional: !isDone };
    } else yield point;
    if (point && ++count > (waited > 0 ? 2 : 1) * budget) return { status: 'max-iterations' };
  }
}
