import { InputError } from '@orthant/core';
import { checkDimensions, checkEntryCount, checkPosition, operand } from './shape';
import type { Triplets } from './triplets';

const brand: symbol = Symbol.for('orthant.SparseMatrix');

/**
 * A matrix in compressed rows: row i has the entries `value[p]` in the columns `col[p]`, for p from `rowStart[i]`
 * up to `rowStart[i + 1]`. Within a row the columns strictly increase. Stored zeros are part of the pattern.
 */
export class SparseMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly rowStart: Int32Array;
  readonly col: Int32Array;
  readonly value: Float64Array;

  /** Wraps the arrays without copying them. `toSparse` builds a matrix from any other input. */
  constructor(rows: number, cols: number, rowStart: Int32Array, col: Int32Array, value: Float64Array) {
    checkDimensions(rows, cols, 'The matrix');
    if (rowStart?.length !== rows + 1 || col?.length !== rowStart[rows] || value?.length !== col.length) {
      throw new InputError(`rowStart must have ${rows + 1} entries, the last being the length of col and of value.`);
    }
    this.rows = rows;
    this.cols = cols;
    this.rowStart = rowStart;
    this.col = col;
    this.value = value;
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
    const position = findEntry(this, i, j);
    return position < 0 ? 0 : this.value[position];
  }

  /** A x, written to `out` if that is given. */
  apply(x: ArrayLike<number>, out: Float64Array = new Float64Array(this.rows)): Float64Array {
    return multiplyRows(this, operand(x, this.cols, out, this.rows), out);
  }

  /** Aᵀ x, written to `out` if that is given. */
  applyTransposed(x: ArrayLike<number>, out: Float64Array = new Float64Array(this.cols)): Float64Array {
    const { rows, rowStart, col, value } = this;
    const v = operand(x, rows, out, this.cols);
    out.fill(0);
    for (let i = 0, p = 0; i < rows; i++) {
      const t = v[i];
      for (const end = rowStart[i + 1]; p < end; p++) out[col[p]] += value[p] * t;
    }
    return out;
  }

  /** The stored entries, row by row. */
  toTriplets(): Triplets<Int32Array, Float64Array> {
    const { rows, cols, rowStart } = this;
    const row = new Int32Array(this.col.length);
    for (let i = 0; i < rows; i++) for (let p = rowStart[i]; p < rowStart[i + 1]; p++) row[p] = i;
    return { rows, cols, row, col: this.col.slice(), value: this.value.slice() };
  }

  /** The array of rows, zeros included. */
  toArray(): number[][] {
    const { rows, cols, rowStart, col, value } = this;
    checkEntryCount(rows * cols, 'The dense form of the matrix');
    return Array.from({ length: rows }, (_, i) => {
      const line = new Array<number>(cols).fill(0);
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) line[col[p]] = value[p];
      return line;
    });
  }

  /** Triplets in plain arrays, so that `JSON.stringify` writes a matrix input. */
  toJSON(): Triplets<number[], number[]> {
    const { rows, cols, row, col, value } = this.toTriplets();
    return { rows, cols, row: Array.from(row), col: Array.from(col), value: Array.from(value) };
  }
}

/** Rows whose entries may be in any order. */
export type CompressedRows = Pick<SparseMatrix, 'rows' | 'rowStart' | 'col' | 'value'>;

export function multiplyRows(
  { rows, rowStart, col, value }: CompressedRows,
  x: Float64Array,
  out: Float64Array,
): Float64Array {
  for (let i = 0, p = 0; i < rows; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; p < end; p++) sum += value[p] * x[col[p]];
    out[i] = sum;
  }
  return out;
}

/** The position of entry (i, j) in `value`, or -1 if it is not stored. */
export function findEntry({ rowStart, col }: SparseMatrix, i: number, j: number): number {
  let low = rowStart[i];
  let high = rowStart[i + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (col[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low < rowStart[i + 1] && col[low] === j ? low : -1;
}

/** A matrix that shares the pattern of A.  */
export function withValues(A: SparseMatrix, value: Float64Array): SparseMatrix {
  return new SparseMatrix(A.rows, A.cols, A.rowStart, A.col, value);
}
