import { InputError } from '@orthant/core';
import { checkDimensions, checkEntryCount, checkPosition, operand } from './shape';
import type { Triplets } from './triplets';

const brand: symbol = Symbol.for('orthant.DenseMatrix');

/** A matrix with every entry stored, row by row: entry (i, j) is `data[i * cols + j]`. */
export class DenseMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;

  /** Wraps `data` without copying it. Without `data`, the matrix is zero. */
  constructor(rows: number, cols: number, data?: Float64Array) {
    checkDimensions(rows, cols, 'The matrix');
    checkEntryCount(rows * cols, 'The dense matrix');
    if (data && data.length !== rows * cols) {
      throw new InputError(`data must have ${rows} × ${cols} entries, but has ${data.length}.`);
    }
    this.rows = rows;
    this.cols = cols;
    this.data = data ? (data instanceof Float64Array ? data : Float64Array.from(data)) : new Float64Array(rows * cols);
  }

  /** Holds across copies of this package. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return (value as { brand?: symbol } | null | undefined)?.brand === brand;
  }

  protected get brand(): symbol {
    return brand;
  }

  get(i: number, j: number): number {
    checkPosition(this, i, j);
    return this.data[i * this.cols + j];
  }

  /** A x, written to `out` if that is given. */
  apply(x: ArrayLike<number>, out: Float64Array = new Float64Array(this.rows)): Float64Array {
    const { rows, cols, data } = this;
    const v = operand(x, cols, out, rows);
    let i = 0;
    // Four rows at a time share each load of x and keep four sums in flight.
    for (; i + 3 < rows; i += 4) {
      let s0 = 0,
        s1 = 0,
        s2 = 0,
        s3 = 0;
      for (let j = 0, p = i * cols; j < cols; j++, p++) {
        const t = v[j];
        s0 += data[p] * t;
        s1 += data[p + cols] * t;
        s2 += data[p + 2 * cols] * t;
        s3 += data[p + 3 * cols] * t;
      }
      out[i] = s0;
      out[i + 1] = s1;
      out[i + 2] = s2;
      out[i + 3] = s3;
    }
    for (; i < rows; i++) {
      let sum = 0;
      for (let j = 0, p = i * cols; j < cols; j++, p++) sum += data[p] * v[j];
      out[i] = sum;
    }
    return out;
  }

  /** Aᵀ x, written to `out` if that is given. */
  applyTransposed(x: ArrayLike<number>, out: Float64Array = new Float64Array(this.cols)): Float64Array {
    const { rows, cols, data } = this;
    const v = operand(x, rows, out, cols);
    out.fill(0);
    let i = 0;
    for (; i + 3 < rows; i += 4) {
      const t0 = v[i],
        t1 = v[i + 1],
        t2 = v[i + 2],
        t3 = v[i + 3];
      for (let j = 0, p = i * cols; j < cols; j++, p++) {
        out[j] += data[p] * t0 + data[p + cols] * t1 + data[p + 2 * cols] * t2 + data[p + 3 * cols] * t3;
      }
    }
    for (; i < rows; i++) {
      for (let j = 0, p = i * cols; j < cols; j++, p++) out[j] += data[p] * v[i];
    }
    return out;
  }

  /** The nonzero entries, row by row. */
  toTriplets(): Triplets<Int32Array, Float64Array> {
    const { rows, cols, data } = this;
    let count = 0;
    for (let p = 0; p < data.length; p++) if (data[p] !== 0) count++;
    const row = new Int32Array(count);
    const col = new Int32Array(count);
    const value = new Float64Array(count);
    for (let i = 0, p = 0, k = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++, p++) {
        if (data[p] === 0) continue;
        row[k] = i;
        col[k] = j;
        value[k++] = data[p];
      }
    }
    return { rows, cols, row, col, value };
  }

  /** The array of rows. */
  toArray(): number[][] {
    const { rows, cols, data } = this;
    return Array.from({ length: rows }, (_, i) => Array.from(data.subarray(i * cols, (i + 1) * cols)));
  }

  /** The array of rows, so that `JSON.stringify` writes a matrix input. */
  toJSON(): number[][] {
    return this.toArray();
  }
}
