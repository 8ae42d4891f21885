import { flag, type Iterate, type ParameterTable, type Run, type Steps, type Work } from '@orthant/core/internal';
import { pointOf, variableOf, violation } from '../../judge';
import { slackOf } from '../../problem';
import type { Lcp } from '../../setup';
import { ActiveSet } from './active-set';

export interface Polished {
  readonly polish: boolean;
}

export const polishParameters: ParameterTable<Polished> = {
  polish: flag(true, 'Near the end, solve on the variables that are off their bounds, so that the rest are exact.'),
};

/** Below this residual the active set is usually plain. */
const FIRST_TRY = 1e-5;
const MAX_EXCHANGES = 3;
/**
 * If the exact point of a nearly singular block lies outside the bounds, these ever stronger dampings keep the
 * correction short, and leave an error that the tolerance may allow.
 */
const RIDGES: readonly number[] = [1e-8, 1e-5];
/** Steps taken beyond the tolerance while the polish fails. */
const MAX_EXTRA_STEPS = 4;

/** The exact point of the active set that x suggests, if it passes the test. With `support`, x's own zeros stay. */
export function* polish(
  lcp: Lcp,
  x: Float64Array,
  run: Run,
  support: boolean = false,
  ridge?: number,
): Work<Iterate | undefined> {
  const set = new ActiveSet(lcp, run, x, ridge);
  set.guess(support);
  for (
    let step = 0, last = Infinity;
    step <= MAX_EXCHANGES && (set.solveAtOnce() || (yield* set.solve(true)));
    step++
  ) {
    const count = set.findMisplaced();
    for (let k = 0; k < count; k++) set.exchange(set.misplaced[k]);
    set.project();
    run.countEvaluation();
    const residual = violation(lcp, set.x, slackOf(lcp, set.x, set.w));
    if (residual <= run.tolerance) return pointOf(lcp, set.x, residual);
    if (count === 0 || count >= last) break;
    last = count;
  }
  return undefined;
}

/** The same steps, with a try at the exact point each time the residual has fallen well, and at the end. */
export function* polishing(lcp: Lcp, steps: Steps, run: Run, enabled: boolean = true): Steps {
  if (!enabled) return yield* steps;
  let untried: Float64Array | undefined;
  for (let threshold = FIRST_TRY, isStart = true, extra = 0; ;) {
    const step = steps.next();
    if (step.done) {
      const exact = untried && (yield* polish(lcp, untried, run));
      if (exact) yield exact;
      return step.value;
    }
    const point = step.value;
    if (!point || point.provisional || isStart) yield point;
    else if (point.residual <= Math.max(threshold, run.tolerance)) {
      threshold = point.residual / 30;
      untried = undefined;
      let exact = yield* polish(lcp, variableOf(point), run);
      const passes = point.residual <= run.tolerance;
      for (const ridge of passes ? RIDGES : []) exact ??= yield* polish(lcp, variableOf(point), run, false, ridge);
      yield exact ?? { ...point, provisional: passes && extra++ < MAX_EXTRA_STEPS };
    } else {
      if (point.residual < Math.sqrt(FIRST_TRY)) untried = variableOf(point).slice();
      yield point;
    }
    isStart &&= !point;
  }
}
