import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { dot } from '@orthant/linalg/internal';
import { measure } from '../lcp/judge';
import type { Program } from './setup';

export function judgeProgram(
  program: Program,
  { companion: y = program.x0 }: Candidate,
  run: Run,
): Verdict<{ y: Float64Array; objective: number }> {
  const { x, residual } = measure(program, y, run);
  return byResidual(residual, run, { y: y.slice(), objective: dot(x, program.Q.apply(x)) / 2 + dot(program.b, x) });
}
