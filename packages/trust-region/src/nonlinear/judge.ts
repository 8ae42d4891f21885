import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import type { System } from './system';

/** ‖F(x)‖₂ ≤ tolerance. */
export function judgeRoot(system: System, { x }: Candidate, run: Run): Verdict<object> {
  return byResidual(system.at(x.slice()).residual, run, {});
}
