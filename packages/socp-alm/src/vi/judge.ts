import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { valuesAt } from './kkt-test';
import type { StartedInequality } from './setup';

export function judgeInequality(
  problem: StartedInequality,
  { x, companion = problem.p0 }: Candidate,
  run: Run,
): Verdict<{ multipliers: Float64Array }> {
  const residual = problem.start?.test.at(valuesAt(problem, x), companion).residual ?? NaN;
  return byResidual(residual, run, { multipliers: companion.slice() });
}
