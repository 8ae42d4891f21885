import type { Ending, Steps } from './protocol';
import type { Run } from './run';

/** Iterations over which a rate of convergence is measured. */
const WINDOW = 10;

/** The same steps, for as long as their recent rate would reach the run's goal within `budget` more of them. */
export function* whileFast(steps: Steps, run: Run, budget: number): Steps {
  for (let count = 0, best = Infinity, earlier = Infinity; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield step.value;
    if (!step.value) continue;
    best = Math.min(best, step.value.residual);
    if (count++ % WINDOW > 0) continue;
    const needed = Math.log(best / Math.max(run.goal, Number.EPSILON));
    if (!(best < earlier && WINDOW * needed <= budget * Math.log(earlier / best))) return { status: 'stalled' };
    earlier = best;
  }
}

/** A new lowest residual is a gain only at this share of the last one that was. */
const GAIN = 0.9;

/** The same steps, until `patience` of them in a row have brought no gain. */
export function* whileGaining(steps: Steps, patience: number): Steps {
  for (let idle = 0, level = Infinity; idle < patience;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield step.value;
    if (!step.value) continue;
    const hasGained = step.value.residual < GAIN * level;
    if (hasGained) level = step.value.residual;
    idle = hasGained ? 0 : idle + 1;
  }
  return { status: 'stalled' };
}

/** A relative residual below this is rounding, which no other method would remove. */
const ROUNDING_LEVEL = 1e-14;

/** The ending at a point that is as good as rounding allows, though it fails the tolerance. */
export const roundingLimit: Ending = {
  status: 'stalled',
  message: 'Rounding keeps the residual above the tolerance.',
  advice: 'Loosen the tolerance.',
};

/** That ending, if the best point so far is such a one. */
export function ifAtRounding({ best, tolerance }: Run): Ending | undefined {
  return best && best.residual > tolerance && best.residual < ROUNDING_LEVEL ? roundingLimit : undefined;
}
