// A program with two-sided rows and bounds, as the simplex method and the presolve want it.
import { SparseMatrix } from '@orthant/linalg';
import { DATA_ROUNDING, nearestPowerOfTwo, probeVector, ROUNDING_ERROR } from '@orthant/linalg/internal';
import type { Data, Point } from './problem';

/** Minimize ½ xᵀP x + cᵀx subject to lower ≤ (x, A x) ≤ upper. The n + m entries of (x, A x) are its variables. */
export interface Ranged {
  readonly P: SparseMatrix;
  readonly c: Float64Array;
  readonly A: SparseMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The sizes of the curved cones. They take the last rows, with upper − A x in the cone. */
  readonly curved: readonly number[];
}

/** The unknowns, and for all variables the duals (P x + c − Aᵀy, y): positive at a lower bound, negative at an upper. */
export interface RangedPoint {
  readonly x: Float64Array;
  readonly duals: Float64Array;
}

/** The ranged form of a program. A row with one entry becomes a bound, and parallel rows become one. */
export class RangedForm {
  readonly ranged: Ranged;
  /** Multipliers of one or two rows that contradict each other, if there are such. */
  conflict?: Float64Array;
  /** Row i of M is `factor[i]` times a variable. An empty row has the variable −1. */
  private readonly variable: Int32Array;
  private readonly factor: Float64Array;
  /** For each variable, the rows of M that its bounds come from. */
  private readonly lowerRow: Int32Array;
  private readonly upperRow: Int32Array;

  constructor(private readonly data: Data) {
    const { P, c, M, d, cones } = data;
    const n = c.length;
    this.variable = new Int32Array(d.length).fill(-1);
    this.factor = new Float64Array(d.length).fill(1);
    const curved: number[] = [];
    const inCones: number[] = [];
    const kept: number[] = [];
    const seen = new Map<number, number>();
    const probe = probeVector(n);
    for (let i = 0; i < cones.free; i++) this.classify(i, kept, seen, probe);
    for (let k = 0; k < cones.count; k++) {
      const size = cones.start[k + 1] - cones.start[k];
      if (size === 1) this.classify(cones.start[k], kept, seen, probe);
      else curved.push(size);
      for (let i = 0; size > 1 && i < size; i++) inCones.push(cones.start[k] + i);
    }
    for (const i of inCones) this.variable[i] = n + kept.push(i) - 1;
    const count = n + kept.length;
    const A = dividedRows(M, kept, this.factor);
    const lower = new Float64Array(count).fill(-Infinity);
    this.ranged = { P, c, A, lower, upper: new Float64Array(count).fill(Infinity), curved };
    this.lowerRow = new Int32Array(count).fill(-1);
    this.upperRow = new Int32Array(count).fill(-1);
    for (let i = 0; i < d.length; i++) this.impose(i);
  }

  /** The multipliers of the rows of M. A dual whose sign no bound allows is dropped. */
  multipliers(duals: Float64Array): Float64Array {
    const w = new Float64Array(this.factor.length);
    for (let k = 0; k < duals.length; k++) {
      const i = duals[k] > 0 && this.lowerRow[k] >= 0 ? this.lowerRow[k] : this.upperRow[k];
      if (i >= 0 && duals[k] !== 0) w[i] = -duals[k] / this.factor[i];
    }
    return this.data.cones.project(w, w);
  }

  pointOf({ x, w }: Point): RangedPoint {
    const duals = new Float64Array(this.lowerRow.length);
    for (let i = 0; i < w.length; i++) if (this.variable[i] >= 0) duals[this.variable[i]] -= w[i] * this.factor[i];
    return { x, duals };
  }

  private classify(i: number, kept: number[], seen: Map<number, number>, probe: Float64Array): void {
    const { M } = this.data;
    const { rowStart, col, value } = M;
    const first = rowStart[i];
    let largest = 0;
    let key = 0;
    for (let p = first; p < rowStart[i + 1]; p++) {
      largest = Math.max(largest, Math.abs(value[p]));
      key += (value[p] / value[first]) * probe[col[p]];
    }
    if (largest === 0) return;
    if (rowStart[i + 1] === first + 1) {
      this.variable[i] = col[first];
      this.factor[i] = value[first];
      return;
    }
    const twin = seen.get((key = Math.fround(key)));
    if (twin !== undefined && areParallel(M, i, twin)) {
      this.variable[i] = this.variable[twin];
      this.factor[i] = (this.factor[twin] * value[first]) / value[rowStart[twin]];
      return;
    }
    seen.set(key, i);
    this.variable[i] = M.cols + kept.push(i) - 1;
    this.factor[i] = nearestPowerOfTwo(largest);
  }

  private impose(i: number): void {
    const { d, cones } = this.data;
    const { lower, upper } = this.ranged;
    const { factor, lowerRow, upperRow } = this;
    const k = this.variable[i];
    const isEquality = i < cones.free;
    if (k < 0) {
      if (d[i] < 0 || (isEquality && d[i] > 0))
        this.conflict ??= d.map((side, at) => (at === i ? -Math.sign(side) : 0));
      return;
    }
    const bound = d[i] / factor[i] + 0;
    if ((isEquality || factor[i] < 0) && bound > lower[k]) {
      lower[k] = bound;
      lowerRow[k] = i;
    }
    if ((isEquality || factor[i] > 0) && bound < upper[k]) {
      upper[k] = bound;
      upperRow[k] = i;
    }
    if (lower[k] <= upper[k]) return;
    if (lower[k] - upper[k] > DATA_ROUNDING * (Math.abs(lower[k]) + Math.abs(upper[k])))
      this.conflict ??= d.map((_, at) => (Number(at === upperRow[k]) - Number(at === lowerRow[k])) / factor[at]);
    lower[k] = upper[k] = bound;
  }
}

function areParallel({ rowStart, col, value }: SparseMatrix, i: number, k: number): boolean {
  if (rowStart[i + 1] - rowStart[i] !== rowStart[k + 1] - rowStart[k]) return false;
  const ratio = value[rowStart[i]] / value[rowStart[k]];
  for (let p = rowStart[i], q = rowStart[k]; p < rowStart[i + 1]; p++, q++) {
    if (col[p] !== col[q] || !(Math.abs(value[p] - ratio * value[q]) <= (ROUNDING_ERROR / 4) * Math.abs(value[p])))
      return false;
  }
  return true;
}

function dividedRows(M: SparseMatrix, rows: readonly number[], factor: Float64Array): SparseMatrix {
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((i, k) => (rowStart[k + 1] = rowStart[k] + M.rowStart[i + 1] - M.rowStart[i]));
  const col = new Int32Array(rowStart[rows.length]);
  const value = new Float64Array(col.length);
  for (let k = 0, q = 0; k < rows.length; k++) {
    for (let p = M.rowStart[rows[k]]; q < rowStart[k + 1]; p++, q++) {
      col[q] = M.col[p];
      value[q] = M.value[p] / factor[rows[k]];
    }
  }
  return new SparseMatrix(rows.length, M.cols, rowStart, col, value);
}
