import { DenseMatrix } from '../matrix/dense-matrix';
import { valuesOf } from '../matrix/input';
import { diagonalOf } from '../matrix/structure';
import type { Matrix } from '../matrix/types';
import { nearestPowerOfTwo, normInf } from '../vector';

/** The matrix that is factored is diag(row) A diag(col). The factors are powers of two, so scaling is exact. */
export interface Scaling {
  readonly row: Float64Array;
  readonly col: Float64Array;
}

/** One over the nearest power of two. Neighbouring lines mostly share theirs, so a `guess` saves the work. */
function reciprocal(size: number, guess: number): number {
  const scaled = size * Math.SQRT2 * guess;
  if (scaled >= 1 && scaled < 2) return guess;
  return size > 0 ? 1 / nearestPowerOfTwo(size) : 1;
}

/** Brings the largest entry of each row, and then of each column, near 1. */
export function scaleRowsAndColumns(A: Matrix): Scaling {
  const row = new Float64Array(A.rows);
  // Fresh memory that is read before it is written is mapped twice.
  const col = new Float64Array(A.cols).fill(0);
  const values = valuesOf(A);
  const sparse = A instanceof DenseMatrix ? undefined : A;
  for (let i = 0, start = 0, factor = 1; i < A.rows; i++) {
    const end = sparse ? sparse.rowStart[i + 1] : start + A.cols;
    let largest = 0;
    for (let p = start; p < end; p++) if (Math.abs(values[p]) > largest) largest = Math.abs(values[p]);
    row[i] = factor = reciprocal(largest, factor);
    for (let p = start; p < end; p++) {
      const j = sparse ? sparse.col[p] : p - start;
      const size = Math.abs(values[p]) * factor;
      if (size > col[j]) col[j] = size;
    }
    start = end;
  }
  for (let j = 0, factor = 1; j < A.cols; j++) col[j] = factor = reciprocal(col[j], factor);
  return { row, col };
}

/** Whether every row and every column has its largest entry within a small factor of 1, so that scaling would gain nothing. */
export function isBalanced({ rows, cols, data }: DenseMatrix): boolean {
  const isLarge = (from: number, step: number, count: number): boolean => {
    for (let k = 0, p = from; k < count; k++, p += step) if (Math.abs(data[p]) >= floor) return true;
    return false;
  };
  const largest = normInf(data);
  const floor = largest / 4;
  if (!(largest > 0.25 && largest < 16)) return false;
  for (let i = 0; i < rows; i++) if (!isLarge(i * cols, 1, cols)) return false;
  for (let j = 0; j < cols; j++) if (!isLarge(j, cols, rows)) return false;
  return true;
}

/** A symmetric scaling that brings the diagonal of a definite matrix near 1. */
export function scaleDiagonal(A: Matrix): Scaling {
  const row = diagonalOf(A);
  for (let i = 0, factor = 1; i < row.length; i++) row[i] = factor = reciprocal(Math.sqrt(row[i]), factor);
  return { row, col: row };
}

/** A symmetric scaling for any symmetric matrix: the geometric mean of the row and the column scaling. */
export function scaleSymmetric(A: Matrix): Scaling {
  const { row, col } = scaleRowsAndColumns(A);
  for (let i = 0; i < row.length; i++) row[i] = nearestPowerOfTwo(Math.sqrt(row[i]) * Math.sqrt(col[i]));
  return { row, col: row };
}

export function noScaling({ rows }: Matrix): Scaling {
  const row = new Float64Array(rows).fill(1);
  return { row, col: row };
}
