import { normInf, type SparseMatrix } from '@orthant/linalg';
import { axpy, combine, dot, mapValues, times } from '@orthant/linalg/internal';
import type { Data, Point } from './problem';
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

/** How far each row of the slack s is from its set: 0 for the equalities, and the cones for the rest. */
export function violations({ cones }: Pick<Data, 'cones'>, s: Float64Array): Float64Array {
  const outside = new Float64Array(s.length);
  for (let i = 0; i < cones.free; i++) outside[i] = Math.abs(s[i]);
  for (let k = 0; k < cones.count; k++) outside[cones.start[k]] = Math.max(0, -cones.margin(s, k));
  return outside;
}

/**
 * The convergence test. Each error is divided by the lesser of two sizes: the usual norms in the caller's units, and
 * the terms of its own row. The second keeps small rows, and small data, from passing unseen.
 */
export class OptimalityTest {
  private readonly absoluteP: SparseMatrix;
  private readonly absoluteM: SparseMatrix;
  private readonly absoluteC: Float64Array;
  private readonly rowSizes: Float64Array;
  private readonly sides: Float64Array;

  constructor(
    private readonly data: Data,
    private readonly units: Units,
  ) {
    this.absoluteP = mapValues(data.P, Math.abs);
    this.absoluteM = mapValues(data.M, Math.abs);
    this.absoluteC = data.c.map(Math.abs);
    this.rowSizes = data.cones.spreadLargest(rowMaxima(data.M));
    this.sides = data.cones.spreadLargest(data.d.map(Math.abs));
  }

  /** The errors at a point whose multipliers are in the cones. */
  at({ x, w }: Point): Optimality {
    const { P, c, M, d } = this.data;
    const Px = P.apply(x);
    const Mw = M.applyTransposed(w);
    const s = combine(1, d, -1, M.apply(x));
    const gradient = axpy(1, c, combine(1, Px, 1, Mw));
    const absoluteX = x.map(Math.abs);
    const curvature = dot(x, Px);
    const objective = curvature / 2 + dot(c, x);

    const primal = this.primalError(s, absoluteX);
    const terms = axpy(1, this.absoluteP.apply(absoluteX), this.absoluteM.applyTransposed(w.map(Math.abs)));
    const dual = this.dualError(gradient, terms, Math.max(1, normInf(c), normInf(Px), normInf(Mw)));
    // The duality gap is xᵀgradient + wᵀs. Taken apart, its two errors cannot cancel.
    const costs = Math.abs(curvature) + dot(this.absoluteC, absoluteX);
    const size = Math.min(
      Math.max(1, Math.abs(objective), CANCELLATION * costs),
      Math.max(LEAST_SHARE * this.units.cost, costs),
    );
    const gap = (Math.abs(dot(x, gradient)) + Math.abs(dot(w, s))) / size;
    return { primal, dual, gap, residual: Math.max(primal, dual, gap), objective };
  }

  private primalError(s: Float64Array, absoluteX: Float64Array): number {
    const outside = violations(this.data, s);
    const largest = normInf(absoluteX);
    const terms = this.data.cones.spreadLargest(this.absoluteM.apply(absoluteX));
    const largestScaled = Math.max(1, normInf(absoluteX.map((value, j) => value / this.units.col[j])));
    for (let i = 0; i < s.length; i++) {
      const usual = Math.max(1, largest, CANCELLATION * this.rowSizes[i] * largest);
      outside[i] /= Math.max(
        this.sides[i],
        Math.min(usual, Math.max(terms[i], (LEAST_SHARE * largestScaled) / this.units.row[i])),
      );
    }
    return normInf(outside);
  }

  private dualError(gradient: Float64Array, terms: Float64Array, norms: number): number {
    const { col, cost } = this.units;
    const usual = Math.max(norms, CANCELLATION * normInf(terms));
    const largestScaled = Math.max(cost, normInf(times(terms, col)));
    let error = 0;
    for (let j = 0; j < col.length; j++) {
      const size = Math.min(usual, Math.max(terms[j], this.absoluteC[j], (LEAST_SHARE * largestScaled) / col[j]));
      error = Math.max(error, Math.abs(gradient[j]) / size);
    }
    return error;
  }
}
