import { normInf } from '@orthant/linalg';
import { combine, dot, magnitudes } from '@orthant/linalg/internal';
import type { Data, Point } from './problem';
import { ProgramSums } from './sums';
import { rowMaxima, type Units } from './units';

/** The relative errors of a point. `residual` is the largest of the three. */
export interface Optimality {
  readonly primal: number;
  readonly dual: number;
  readonly gap: number;
  readonly residual: number;
  /** Without the constant. */
  readonly objective: number;
}

/** A sum is never asked to be more exact than the tolerance times this share of its terms, which rounding forbids. */
const CANCELLATION = 1e-5;
/** A row whose own terms vanish is measured against this share of the equilibrated problem's size. */
const LEAST_SHARE = 0.1;

/** How far each row of the slack s is from its set: 0 for the equalities, and the cones for the rest. `out` may be s. */
export function violations(
  { cones }: Pick<Data, 'cones'>,
  s: Float64Array,
  out: Float64Array = new Float64Array(s.length),
): Float64Array {
  const { scalars, curved, start } = cones;
  for (let i = 0; i < cones.free; i++) out[i] = Math.abs(s[i]);
  for (let p = 0; p < scalars.length; p++) out[scalars[p]] = s[scalars[p]] >= 0 ? 0 : -s[scalars[p]];
  for (let p = 0; p < curved.length; p++) {
    const k = curved[p];
    out[start[k]] = Math.max(0, -cones.margin(s, k));
    for (let i = start[k] + 1; i < start[k + 1]; i++) out[i] = 0;
  }
  return out;
}

/**
 * The convergence test. Each error is divided by the lesser of two sizes: the usual norms in the caller's units, and
 * the terms of its own row. The second keeps small rows, and small data, from passing unseen.
 */
export class OptimalityTest {
  private readonly sums: ProgramSums;
  private readonly slack: Float64Array;
  private readonly rowSizes: Float64Array;
  private readonly sides: Float64Array;

  constructor(
    private readonly data: Data,
    private readonly units: Units,
  ) {
    this.sums = new ProgramSums(data);
    this.slack = new Float64Array(data.d.length);
    this.rowSizes = data.cones.spreadLargest(rowMaxima(data.M));
    this.sides = data.cones.spreadLargest(magnitudes(data.d));
  }

  /** The errors at a point whose multipliers are in the cones. */
  at(point: Point): Optimality {
    const { x, w } = point;
    const { c, d } = this.data;
    const { Px, Mw, Mx } = this.sums.at(point);
    const curvature = dot(x, Px);
    const objective = curvature / 2 + dot(c, x);
    let costs = Math.abs(curvature);
    let alongX = 0;
    for (let j = 0; j < x.length; j++) {
      costs += Math.abs(c[j] * x[j]);
      alongX += x[j] * (Px[j] + Mw[j] + c[j]);
    }
    const size = Math.min(
      Math.max(1, Math.abs(objective), CANCELLATION * costs),
      Math.max(LEAST_SHARE * this.units.cost, costs),
    );
    // The duality gap is xᵀgradient + wᵀs. Taken apart, its two errors cannot cancel.
    const gap = (Math.abs(alongX) + Math.abs(dot(w, combine(1, d, -1, Mx, this.slack)))) / size;
    const primal = this.primalError(x);
    const dual = this.dualError();
    return { primal, dual, gap, residual: Math.max(primal, dual, gap), objective };
  }

  private primalError(x: Float64Array): number {
    const { row, col } = this.units;
    const outside = violations(this.data, this.slack, this.slack);
    const terms = this.data.cones.spreadLargest(this.sums.rowTerms);
    const largest = normInf(x);
    let largestScaled = 1;
    for (let j = 0; j < x.length; j++)
      if (Math.abs(x[j]) > largestScaled * col[j]) largestScaled = Math.abs(x[j]) / col[j];
    let error = 0;
    for (let i = 0; i < outside.length; i++) {
      if (outside[i] === 0) continue;
      const usual = Math.max(1, largest, CANCELLATION * this.rowSizes[i] * largest);
      const size = Math.max(this.sides[i], Math.min(usual, Math.max(terms[i], (LEAST_SHARE * largestScaled) / row[i])));
      error = Math.max(error, outside[i] / size);
    }
    return error;
  }

  private dualError(): number {
    const { c } = this.data;
    const { Px, Mw, columnTerms: terms } = this.sums;
    const { col, cost } = this.units;
    const usual = Math.max(1, normInf(c), normInf(Px), normInf(Mw), CANCELLATION * normInf(terms));
    let largestScaled = cost;
    for (let j = 0; j < col.length; j++) if (terms[j] * col[j] > largestScaled) largestScaled = terms[j] * col[j];
    let error = 0;
    for (let j = 0; j < col.length; j++) {
      const size = Math.min(usual, Math.max(terms[j], Math.abs(c[j]), (LEAST_SHARE * largestScaled) / col[j]));
      error = Math.max(error, Math.abs(Px[j] + Mw[j] + c[j]) / size);
    }
    return error;
  }
}
