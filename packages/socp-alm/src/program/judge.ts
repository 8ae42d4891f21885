import { HUGE_BOUND, restsOnHugeBound, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { dot, judgeRows, type Rows } from '@orthant/linalg/internal';
import type { Point } from './problem';
import { isNoise, type Program } from './setup';
import { asStated, listRows, unknownName } from './statement';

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

/** A row of `OptimalityRows`, to start a sentence. */
function nameOf({ c, statement }: Program, row: number): string {
  if (row < c.length) return `The optimality of ${unknownName(statement, row, c.length)}`;
  return listRows(statement, [row - c.length]).replace(/^./, (letter) => letter.toUpperCase());
}

/** What a program's solver adds to its result. */
export interface ProgramFields {
  /** ½ xᵀP x + cᵀx + constant at the returned x. */
  objective: number;
  /** The multipliers of A x = b. */
  y: Float64Array;
  /** The multipliers of the rows of G. They lie in the cones. */
  z: Float64Array;
  /** For each unknown: positive at an upper bound that binds, negative at a lower one, and otherwise 0. */
  boundMultipliers: Float64Array;
}

function fieldsAt({ c, statement, rounded }: Program, { x, w }: Point, minimized: number): ProgramFields {
  const { sign, constant, equalities, rows, bounds } = statement;
  const all = asStated(statement, w);
  return {
    objective: sign * (rounded ? dot(x, rounded.P.apply(x)) / 2 + dot(c, x) : minimized) + constant,
    y: all.slice(0, equalities),
    z: all.slice(equalities, rows),
    boundMultipliers: bounds ? all.slice(rows) : new Float64Array(x.length),
  };
}

export function judgeProgram(
  program: Program,
  { x, companion = program.w0 }: Candidate,
  run: Run,
): Verdict<ProgramFields> {
  const { d, cones, rounded } = program;
  const w = cones.project(companion);
  const { residual, objective } = program.test.at({ x, w });
  const verdict = judgeRows(
    residual,
    () => rowsAt(program, { x, w }),
    run,
    fieldsAt(program, { x, w }, objective),
    (row) => nameOf(program, row),
  );
  if (!verdict.accepted) return verdict;
  const huge = d.findIndex((side, i) => i >= cones.free && side >= HUGE_BOUND && w[i] !== 0);
  const remarks = [
    huge < 0 ? verdict.reason : restsOnHugeBound(nameOf(program, x.length + huge)),
    rounded &&
      `P is indefinite by the rounding of its data, so its diagonal was changed by up to ${rounded.share.toExponential(0)} of itself.`,
  ];
  return { ...verdict, reason: remarks.filter(Boolean).join(' ') || undefined };
}
