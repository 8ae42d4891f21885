import type { Candidate, Run, Verdict } from '@orthant/core/internal';
import { dot } from '@orthant/linalg/internal';
import { judgeLcp } from '../lcp/judge';
import type { Program } from './setup';

/** The start of a program is a y, so the verdict gives the result its x = A y too. */
export function judgeProgram(
  program: Program,
  { companion: y = program.x0 }: Candidate,
  run: Run,
): Verdict<{ x: Float64Array; y: Float64Array; objective: number }> {
  const x = program.image.apply(y);
  const objective = dot(x, program.Q.apply(x)) / 2 + dot(program.b, x);
  return { ...judgeLcp(program, { x: y }, run), fields: { x, y: y.slice(), objective } };
}
