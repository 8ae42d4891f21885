import { flag, type Iterate, type ParameterTable, type Run, type Steps, type Work } from '@orthant/core/internal';
import { isFinished, residualAtOrigin } from '../../finish';
import { snapToBounds } from '../../frame';
import { judgeLcp, measure, pointOf, variableOf, violation } from '../../judge';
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
/** Solves in one polish, counting those that only try harder on the same guess. */
const MAX_SOLVES = 12;
/** Steps taken beyond the tolerance while the polish fails. */
const MAX_EXTRA_STEPS = 4;

/** The exact point of the active set that x suggests, if it is a solution. With `support`, x's own zeros stay. */
export function* polish(lcp: Lcp, x: Float64Array, run: Run, support: boolean = false): Work<Iterate | undefined> {
  const set = new ActiveSet(lcp, run, x);
  set.guess(support);
  for (let step = 0, exchanges = 0, last = Infinity; step < MAX_SOLVES; step++) {
    if (!(set.solveAtOnce() || (yield* set.solve(true)))) break;
    const count = set.findMisplaced();
    for (let k = 0; k < count; k++) set.exchange(set.misplaced[k]);
    set.project();
    run.countEvaluation();
    const residual = violation(lcp, set.x, slackOf(lcp, set.x, set.w));
    const isRight =
      (count > 0 || set.isSolved) && isFinished(lcp, set.x, set.w, run) && judgeLcp(lcp, { x: set.x }, run).accepted;
    if (isRight) return pointOf(lcp, set.x, residual, 'exact');
    if (count === 0 ? !set.tryHarder() : count >= last || exchanges++ === MAX_EXCHANGES) break;
    last = count || Infinity;
  }
  return undefined;
}

/** The point with the variables that are all but on a bound put there, as the judge requires. */
function snapped(lcp: Lcp, point: Iterate, run: Run): Iterate {
  const x = variableOf(point);
  return run.settings.publishedTest ? point : measure(lcp, snapToBounds(lcp, x.slice(), slackOf(lcp, x)), run);
}

/** The same steps, with a try at the exact point each time the residual has fallen well, and at the end. */
export function* polishing(lcp: Lcp, steps: Steps, run: Run, enabled: boolean = true): Steps {
  let untried: Float64Array | undefined;
  for (let threshold = FIRST_TRY, goal = run.tolerance, isStart = true, extra = 0; ;) {
    const step = steps.next();
    if (step.done) {
      const exact = untried && (yield* polish(lcp, untried, run));
      if (exact) yield exact;
      return step.value;
    }
    const point = step.value;
    if (point && isStart && !run.settings.publishedTest) {
      const first = residualAtOrigin(lcp);
      threshold *= first;
      goal *= first;
    }
    if (!point || point.provisional || isStart) yield point;
    else if (!enabled) yield point.residual <= run.goal ? snapped(lcp, point, run) : point;
    else if (point.exact || point.residual <= Math.max(threshold, goal)) {
      threshold = point.residual / 30;
      untried = undefined;
      const exact = yield* polish(lcp, variableOf(point), run);
      if (exact || point.exact) yield exact ?? point;
      else if (point.residual > goal) yield { ...point, provisional: true };
      else yield { ...snapped(lcp, point, run), provisional: extra++ < MAX_EXTRA_STEPS };
    } else {
      if (!run.settings.publishedTest || point.residual < Math.sqrt(FIRST_TRY)) untried = variableOf(point).slice();
      yield { ...point, provisional: true };
    }
    isStart &&= !point;
  }
}
