import type { SparseMatrix } from '@orthant/linalg';
import { WorkingSet } from './working-set';

/** Minimize ½ xᵀP x + cᵀx subject to M x ≤ d, where the first rows are equalities. */
export interface RowQp {
  /** Symmetric and positive definite: n × n, with both triangles. */
  readonly P: Float64Array;
  readonly c: Float64Array;
  readonly M: SparseMatrix;
  readonly d: Float64Array;
  readonly equalities: number;
}

/** A row is violated once it is off by more than this share of its own terms. */
const VIOLATED: number = 4 * Number.EPSILON;
/** An entry that a correction cuts to this share of itself was only rounding. */
const VANISHING: number = 1e-7;

/** The minimum x on a working set, and its multipliers w: P x + c + Mᵀw = 0. */
export class DualPoint {
  readonly x: Float64Array;
  readonly w: Float64Array;
  readonly set: WorkingSet;
  /** Marks the rows that need no look: the members, and those that the members imply. */
  readonly isSettled: Uint8Array;
  /** The length of each row when P has a unit diagonal, which no change of units alters. */
  private readonly rowLengths: Float64Array;
  private readonly gradient: Float64Array;
  private readonly image: Float64Array;
  private readonly errors: Float64Array;

  constructor(private readonly qp: RowQp) {
    const { P, c, M, d } = qp;
    const n = c.length;
    this.set = new WorkingSet(n);
    [this.x, this.gradient, this.image, this.errors] = [n, n, n, n].map((length) => new Float64Array(length));
    this.w = new Float64Array(d.length);
    this.isSettled = new Uint8Array(d.length);
    this.rowLengths = d.map((_, i) => {
      let squares = 0;
      for (let p = M.rowStart[i]; p < M.rowStart[i + 1]; p++) squares += M.value[p] ** 2 / P[M.col[p] * (n + 1)];
      return Math.sqrt(squares);
    });
  }

  /** aᵀx − d for a row. */
  excess(i: number): number {
    const { rowStart, col, value } = this.qp.M;
    let total = 0;
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) total += value[p] * this.x[col[p]];
    return total - this.qp.d[i];
  }

  /** An equality that is not yet settled, or else the row that x is furthest from, or −1 if all hold. */
  nextRow(): number {
    const { x, isSettled, rowLengths } = this;
    const { M, d, equalities } = this.qp;
    let worst = -1;
    let furthest = 0;
    for (let i = 0; i < d.length; i++) {
      if (isSettled[i]) continue;
      if (i < equalities) return i;
      const excess = this.excess(i);
      if (!(excess > furthest * rowLengths[i])) continue;
      let terms = Math.abs(d[i]);
      for (let p = M.rowStart[i]; p < M.rowStart[i + 1]; p++) terms += Math.abs(M.value[p] * x[M.col[p]]);
      if (excess <= VIOLATED * terms) continue;
      if (rowLengths[i] === 0) return i;
      worst = i;
      furthest = excess / rowLengths[i];
    }
    return worst;
  }

  /** Removes a member. The inequalities that the members implied must then be looked at again. */
  drop(member: number): void {
    const { set, isSettled } = this;
    this.w[set.rows[member]] = 0;
    set.drop(member);
    isSettled.fill(0, this.qp.equalities);
    for (let k = 0; k < set.size; k++) isSettled[set.rows[k]] = 1;
  }

  /**
   * A Newton step on the optimality conditions of the working set, from the data themselves. The path from a distant
   * free minimum leaves errors of that minimum's size, which this removes.
   */
  refine(): void {
    const { x, w, set, gradient, image, errors } = this;
    const { P, c, M, d } = this.qp;
    const n = x.length;
    for (let i = 0; i < n; i++) {
      let total = 0;
      for (let j = 0, row = i * n; j < n; j++) total += P[row + j] * x[j];
      gradient[i] = total + c[i];
    }
    for (let k = 0; k < set.size; k++) {
      const i = set.rows[k];
      for (let p = M.rowStart[i]; p < M.rowStart[i + 1]; p++) gradient[M.col[p]] += w[i] * M.value[p];
      errors[k] = this.excess(i);
    }
    // With g = J gradient and e = R⁻ᵀ errors: Δx = −Jᵀ(e, g₂), and Δw = −R⁻¹(g₁ − e).
    set.transform(gradient, image);
    set.solveTransposed(errors);
    for (let k = 0; k < set.size; k++) {
      const error = errors[k];
      errors[k] = image[k] - error;
      image[k] = error;
    }
    set.solve(errors);
    set.combine(image, 0, gradient);
    for (let j = 0; j < n; j++) x[j] = corrected(x[j], gradient[j]);
    for (let k = 0; k < set.size; k++) {
      const i = set.rows[k];
      const p = M.rowStart[i];
      w[i] = corrected(w[i], errors[k]);
      // An unknown that is alone in a binding row lies exactly there.
      if (M.rowStart[i + 1] === p + 1) x[M.col[p]] = d[i] / M.value[p] + 0;
    }
  }
}

function corrected(value: number, error: number): number {
  return Math.abs(value - error) <= VANISHING * Math.abs(value) ? 0 : value - error;
}
