import type { Ending, Run, Work } from '@orthant/core/internal';
import { normInf, scale, submatrix } from '@orthant/linalg';
import { dot, range, scaled } from '@orthant/linalg/internal';
import { exactCertificate, findConflict, provenConflict } from '@orthant/steps/internal';
import { violations } from '../optimality';
import type { Program } from '../setup';
import { rowMaxima } from '../units';
import { infeasibleBy } from './endings';
import { descentClaim } from './ray';

/** A trend is worth the making of a proof once its errors are this small beside its gain. */
const PROMISING = 1e-5;
/** After a failure, they must fall by this factor before the next try. */
const RETRY = 100;
/** A bound this far away, in equilibrated units, is beyond the reach of the steps. */
const FAR = 1e7;

/** Watches where a method is heading, and turns that into a proof when it can. */
export class ProofWatch {
  /** Whether the method is chasing a conflict that is only the rounding of the data. */
  foundRounding: boolean = false;
  private conflictBar: number = PROMISING;
  private rayBar: number = PROMISING;
  private readonly ofColumns: Float64Array;
  private readonly ofRows: Float64Array;

  constructor(
    private readonly program: Program,
    private readonly run: Run,
  ) {
    this.ofColumns = new Float64Array(program.c.length);
    this.ofRows = new Float64Array(program.d.length);
  }

  *conflict(w: Float64Array): Work<Ending | undefined> {
    const data = this.program.equilibrated;
    const gain = Math.min(-dot(data.d, w), normInf(w));
    const error = gain > 0 ? normInf(data.M.applyTransposed(w, this.ofColumns)) / gain : NaN;
    if (!(error >= 0 && error < this.conflictBar)) return undefined;
    this.conflictBar = error / RETRY;
    const conflict = yield* provenConflict(data, w, this.run);
    this.foundRounding ||= conflict !== undefined;
    return infeasibleBy(this.program, conflict);
  }

  /** A ray of descent, and how far it leads before it meets a generous bound: for ever, if it meets none. */
  *ray(x: Float64Array): Work<{ ray: Float64Array; length: number } | undefined> {
    const data = this.program.equilibrated;
    const { P, c, M, d, cones } = data;
    const { ofRows } = this;
    const outside = (v: Float64Array): Float64Array => violations(data, scaled(-1, M.apply(v)));
    const gain = Math.min(-dot(c, x), normInf(x));
    const curvature = gain > 0 ? normInf(P.apply(x, this.ofColumns)) / gain : NaN;
    const error =
      curvature < this.rayBar
        ? Math.max(curvature, normInf(violations(data, scaled(-1, M.apply(x, ofRows), ofRows), ofRows)) / gain)
        : NaN;
    if (!(error >= 0 && error < this.rayBar)) return undefined;
    this.rayBar = error / RETRY;
    const ray = yield* exactCertificate(descentClaim(data), x, this.run);
    if (ray) return { ray, length: Infinity };
    const room = new Float64Array(d.length);
    for (let k = 0; k < cones.count; k++) room.fill(cones.margin(d, k), cones.start[k], cones.start[k + 1]);
    const isNear = cones.spreadLargest(rowMaxima(M)).map((size, i) => Number(room[i] < FAR * size));
    const blocked = isNear.includes(0)
      ? yield* exactCertificate(descentClaim({ ...data, M: scale(M, isNear) }), x, this.run)
      : undefined;
    if (!blocked) return undefined;
    const length = outside(blocked).reduce(
      (least, rate, i) => (rate > 0 && !isNear[i] ? Math.min(least, room[i] / rate) : least),
      Infinity,
    );
    return length < Infinity ? { ray: blocked, length } : undefined;
  }
}

/** Looks for a conflict among the equalities and scalar inequalities. It finds those far smaller than the problem. */
export function* searchConflict(program: Program, run: Run): Work<Ending | undefined> {
  const { M, d, cones } = program.equilibrated;
  const inCone = cones.spreadSum(d.map(() => 1));
  const rows = range(d.length).filter((i) => inCone[i] === 1);
  const sides = Float64Array.from(rows, (i) => d[i]);
  const conflict = yield* findConflict(submatrix(M, rows, range(M.cols)), sides, cones.free, run);
  const w = new Float64Array(d.length);
  conflict?.w.forEach((weight, k) => (w[rows[k]] = weight));
  return infeasibleBy(program, conflict && { ...conflict, w });
}
