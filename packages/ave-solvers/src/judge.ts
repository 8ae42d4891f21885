import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { Residual } from './residual';
import type { Equation } from './setup';

export function judgeEquation(equation: Equation, { x }: Candidate, run: Run): Verdict<object> {
  return byResidual(new Residual(equation, run).test(x).residual, run, {});
}
