import { HUGE_BOUND, restsOnHugeBound, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { judgeRows, type Rows } from '@orthant/linalg/internal';
import { onGivenRows, type Point } from './problem';
import { isNoise, type Program } from './setup';

/** The rows at a point. A side that is a rounding error in place of zero may count as either. */
function rowsAt(program: Program, point: Point): Rows {
  const rows = program.rows.at(point);
  const n = program.c.length;
  program.d.forEach((side, i) => {
    if (!isNoise(program, i)) return;
    rows.errors[n + i] = Math.max(0, rows.errors[n + i] - Math.abs(side));
    if (rows.data[n + i] === Math.abs(side)) rows.data[n + i] = 0;
  });
  return rows;
}

function nameOf({ c, cones, keptRows }: Program, row: number): string {
  const i = row - c.length;
  if (i < 0) return `The optimality of x[${row}]`;
  return i < cones.free ? `Row ${i} of A` : `Row ${keptRows[i] - cones.free} of G`;
}

export function judgeProgram(
  program: Program,
  { x, companion = program.w0 }: Candidate,
  run: Run,
): Verdict<{ objective: number; y: Float64Array; z: Float64Array }> {
  const { cones, constant, test } = program;
  const w = cones.project(companion);
  const { residual, objective } = test.at({ x, w });
  const all = onGivenRows(program, w);
  const fields = { objective: objective + constant, y: all.slice(0, cones.free), z: all.slice(cones.free) };
  const verdict = judgeRows(
    residual,
    () => rowsAt(program, { x, w }),
    run,
    fields,
    (row) => nameOf(program, row),
  );
  const huge = verdict.accepted
    ? program.d.findIndex((side, i) => i >= cones.free && side >= HUGE_BOUND && w[i] !== 0)
    : -1;
  return huge < 0 ? verdict : { ...verdict, reason: restsOnHugeBound(nameOf(program, x.length + huge)) };
}
