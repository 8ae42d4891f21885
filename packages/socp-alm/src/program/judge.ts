import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { onGivenRows } from './problem';
import type { Program } from './setup';

export function judgeProgram(
  program: Program,
  { x, companion = program.w0 }: Candidate,
  run: Run,
): Verdict<{ objective: number; y: Float64Array; z: Float64Array }> {
  const { cones, constant, test } = program;
  const w = cones.project(companion);
  const { residual, objective } = test.at({ x, w });
  const all = onGivenRows(program, w);
  return byResidual(residual, run, {
    objective: objective + constant,
    y: all.slice(0, cones.free),
    z: all.slice(cones.free),
  });
}
