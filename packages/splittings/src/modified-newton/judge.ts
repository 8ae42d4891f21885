import type { Candidate, Verdict } from '@orthant/core/internal';
import type { NonlinearSystem } from './setup';

export function judgeNonlinear({ x0, F0, f, test }: NonlinearSystem, { x }: Candidate): Verdict<object> {
  return test.verdict({ x, F: x.every((value, j) => value === x0[j]) ? F0 : f(x) });
}
