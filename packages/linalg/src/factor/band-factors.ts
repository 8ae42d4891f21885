import { checkCapacity, type Work } from '@orthant/core/internal';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import type { Scaling } from '../scaling/for-factors';
import { bandEntries, type Band } from '../sparse/band';
import { FactoredMatrix } from './factored-matrix';
import { swap } from './front';

/** Stored entries eliminated between two pauses. */
const PAUSE_ENTRIES = 2 ** 17;

/**
 * Elimination within a band: L D U with partial pivoting, or Uᵀ D U from the upper triangle of a definite matrix.
 * Entry (i, j) is at `values[i * step + lower + j]`. Multipliers take the place of what they eliminate, and
 * interchanges leave them there. U is kept as D U, with `lower` more diagonals for what interchanges bring up.
 */
export class BandFactors extends FactoredMatrix {
  private values: Float64Array = new Float64Array(0);
  /** How far below pivot k its row was found. */
  private readonly offsets: Uint8Array = new Uint8Array(this.order);
  private band: Band = { lower: 0, upper: 0 };
  private symmetric: boolean = false;
  private step: number = 0;
  /** The diagonals of U that are in use. */
  private reach: number = 0;

  get entries(): number {
    return bandEntries(this.order, this.band.lower, this.reach);
  }

  columnOf(k: number): number {
    return this.band.nodeAt?.[k] ?? k;
  }

  *factor(A: SparseMatrix, scaling: Scaling, band: Band, symmetric: boolean): Work<void> {
    const n = this.order;
    this.clearPivots();
    this.band = band;
    this.symmetric = symmetric;
    this.reach = band.upper;
    this.step = 2 * band.lower + band.upper;
    const length = n * (this.step + 1);
    checkCapacity(length, `The factors of the band matrix of order ${n}`);
    if (this.values.length < length) this.values = new Float64Array(length);
    else this.values.fill(0, 0, length);
    this.load(A, scaling);
    while (this.count < n && !this.failure) {
      if (this.count > 0) yield;
      const end = Math.min(n, this.count + Math.ceil(PAUSE_ENTRIES / (this.step + 1)));
      if (symmetric) this.eliminateDefinite(end);
      else this.eliminate(end);
    }
  }

  solve(b: Float64Array, x: Float64Array, transposed: boolean): void {
    const { nodeAt } = this.band;
    if (nodeAt) for (let k = 0; k < x.length; k++) x[k] = b[nodeAt[k]];
    else x.set(b);
    if (transposed || this.symmetric) this.forwardUpper(x, !this.symmetric);
    else this.forwardLower(x);
    if (transposed && !this.symmetric) this.backwardLower(x);
    else this.backwardUpper(x);
    if (!nodeAt) return;
    b.set(x);
    for (let k = 0; k < x.length; k++) x[nodeAt[k]] = b[k];
  }

  private load({ rows, rowStart, col, value }: SparseMatrix, { row: left, col: right }: Scaling): void {
    const { values, step, symmetric } = this;
    const { lower, placeOf } = this.band;
    for (let i = 0, p = 0; i < rows; i++) {
      const r = placeOf ? placeOf[i] : i;
      for (const end = rowStart[i + 1]; p < end; p++) {
        const j = col[p];
        if (symmetric && j < i) continue;
        const c = placeOf ? placeOf[j] : j;
        values[symmetric && c < r ? c * step + r : r * step + lower + c] = left[i] * value[p] * right[j];
      }
    }
  }

  private eliminate(end: number): void {
    const { values, step, order, offsets } = this;
    const { lower, upper } = this.band;
    for (let k = this.count; k < end; this.count = ++k) {
      const diagonal = k * step + lower + k;
      const below = Math.min(lower, order - 1 - k);
      let offset = 0;
      for (let r = 1; r <= below; r++)
        if (Math.abs(values[diagonal + r * step]) > Math.abs(values[diagonal + offset * step])) offset = r;
      offsets[k] = offset;
      if (upper + offset > this.reach) this.reach = upper + offset;
      const right = Math.min(this.reach, order - 1 - k);
      if (offset > 0) for (let p = diagonal; p <= diagonal + right; p++) swap(values, p, p + offset * step);
      const inverse = (this.inverse[k] = 1 / values[diagonal]);
      if (inverse === 0 || !Number.isFinite(inverse)) {
        this.failure = { reason: 'singular', pivot: this.columnOf(k) };
        return;
      }
      for (let r = 1, p = diagonal + step; r <= below; r++, p += step) {
        const multiplier = (values[p] *= inverse);
        if (multiplier !== 0) for (let c = 1; c <= right; c++) values[p + c] -= multiplier * values[diagonal + c];
      }
    }
  }

  private eliminateDefinite(end: number): void {
    const { values, step, order } = this;
    for (let k = this.count; k < end; this.count = ++k) {
      const diagonal = k * step + k;
      const inverse = (this.inverse[k] = 1 / values[diagonal]);
      if (!(inverse > 0 && inverse < Infinity)) {
        this.failure = { reason: 'not-definite', pivot: this.columnOf(k) };
        return;
      }
      const right = Math.min(step, order - 1 - k);
      for (let r = 1, p = diagonal + step; r <= right; r++, p += step) {
        const multiplier = values[diagonal + r] * inverse;
        if (multiplier !== 0) for (let c = r; c <= right; c++) values[p + c] -= multiplier * values[diagonal + c];
      }
    }
  }

  /** x ← L⁻¹ x, with the interchanges. */
  private forwardLower(x: Float64Array): void {
    const { values, step, order, offsets } = this;
    const { lower } = this.band;
    for (let k = 0, diagonal = lower; k < order; k++, diagonal += step + 1) {
      if (offsets[k] > 0) swap(x, k, k + offsets[k]);
      const t = x[k];
      for (let r = Math.min(lower, order - 1 - k); r > 0; r--) x[k + r] -= values[diagonal + r * step] * t;
    }
  }

  /** The transpose of that. */
  private backwardLower(x: Float64Array): void {
    const { values, step, order, offsets } = this;
    const { lower } = this.band;
    for (let k = order - 1, diagonal = k * step + lower + k; k >= 0; k--, diagonal -= step + 1) {
      let t = x[k];
      for (let r = Math.min(lower, order - 1 - k); r > 0; r--) t -= values[diagonal + r * step] * x[k + r];
      x[k] = t;
      if (offsets[k] > 0) swap(x, k, k + offsets[k]);
    }
  }

  /** x ← U⁻ᵀ x, and then D⁻¹ x if it `divides`. */
  private forwardUpper(x: Float64Array, divides: boolean): void {
    const { values, step, order, reach, inverse } = this;
    for (let k = 0, diagonal = this.band.lower; k < order; k++, diagonal += step + 1) {
      const t = x[k] * inverse[k];
      if (divides) x[k] = t;
      for (let c = Math.min(reach, order - 1 - k); c > 0; c--) x[k + c] -= values[diagonal + c] * t;
    }
  }

  /** x ← (D U)⁻¹ x. */
  private backwardUpper(x: Float64Array): void {
    const { values, step, order, reach, inverse } = this;
    for (let k = order - 1, diagonal = k * step + this.band.lower + k; k >= 0; k--, diagonal -= step + 1) {
      let t = x[k];
      for (let c = Math.min(reach, order - 1 - k); c > 0; c--) t -= values[diagonal + c] * x[k + c];
      x[k] = t * inverse[k];
    }
  }
}
