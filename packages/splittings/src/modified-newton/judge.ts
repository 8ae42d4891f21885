import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import type { NonlinearSystem } from './setup';

/** ‖F(x)‖₂ ≤ tolerance ‖F(x0)‖₂. */
export function judgeNonlinear({ x0, F0, f, relative }: NonlinearSystem, { x }: Candidate, run: Run): Verdict<object> {
  const F = x.every((value, j) => value === x0[j]) ? F0 : f(x);
  return byResidual(relative(F), run, {});
}
