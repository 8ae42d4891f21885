import type { Method } from './method-table';
import { isProof, type Candidate, type Ending, type Verdict, type Work } from './protocol';
import { Run, type Best } from './run';

/** How the solve of a part ended. `best` is its answer if the status is `converged`. */
export interface PartOutcome {
  readonly best: Best | undefined;
  readonly ending: Ending;
}

/**
 * Solves an independent part of a problem by `auto`, with a best point and a judge of its own, under the limits of the
 * whole run. Its iterations count as inner ones.
 */
export function* solvePart<Problem>(
  part: Problem,
  auto: Method<Problem>,
  judge: (part: Problem, point: Candidate, run: Run) => Verdict,
  whole: Run,
): Work<PartOutcome> {
  const run = new Run({ ...whole.settings, maxIterations: Infinity, history: false, onIteration: undefined }, whole);
  run.judge = (point) => judge(part, point, run);
  run.interruptible = true;
  const work = run.attempt('auto', auto.iterate(part, {}, run), { maxIterations: Infinity });
  let ending: Ending | undefined;
  try {
    while (!ending && !run.isOver()) {
      const step = work.next();
      if (step.done) ending = step.value;
      else yield;
    }
  } catch (thrown) {
    if (!run.isInterruption(thrown)) throw thrown;
  }
  whole.stats.innerIterations += run.iterations;
  if (run.ending && run.ending.status !== 'converged') whole.ending ??= run.ending;
  whole.checkpoint();
  if (!(ending && isProof(ending))) run.judgeBest();
  return { best: run.best, ending: run.ending ?? (ending as Ending) };
}
