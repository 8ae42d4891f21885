import { toVector } from '@orthant/core/internal';
import { forEachEntry } from './assemble';
import { DenseMatrix } from './dense-matrix';
import { asMatrix } from './input';
import { checkShape, checkSquare } from './shape';
import { findEntry, SparseMatrix, withValues } from './sparse-matrix';
import { diagonalMatrix } from './structure';
import type { Matrix, MatrixInput } from './types';

/** A number that stands for a constant vector, or the vector itself. */
function spread(entries: number | ArrayLike<number>, length: number, name: string): Float64Array {
  if (typeof entries === 'number') return new Float64Array(length).fill(entries);
  return entries instanceof Float64Array && entries.length === length ? entries : toVector(entries, name, length);
}

/** diag(left) A diag(right). A number scales every row or column alike, so `scale(A, 2)` is 2A. */
export function scale<Same extends Matrix>(
  input: Same,
  left: number | ArrayLike<number>,
  right?: number | ArrayLike<number>,
): Same;
export function scale(input: MatrixInput, left: number | ArrayLike<number>, right?: number | ArrayLike<number>): Matrix;
export function scale(
  input: MatrixInput,
  left: number | ArrayLike<number>,
  right: number | ArrayLike<number> = 1,
): Matrix {
  const A = asMatrix(input);
  const { rows, cols } = A;
  const r = spread(left, rows, 'left');
  const c = spread(right, cols, 'right');
  if (A instanceof DenseMatrix) {
    const source = A.data;
    const data = new Float64Array(rows * cols);
    for (let i = 0, p = 0; i < rows; i++) for (let j = 0; j < cols; j++, p++) data[p] = r[i] * source[p] * c[j];
    return new DenseMatrix(rows, cols, data);
  }
  const value = new Float64Array(A.value.length);
  for (let i = 0; i < rows; i++) {
    for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) value[p] = r[i] * A.value[p] * c[A.col[p]];
  }
  return withValues(A, value);
}

function mergeRows(A: SparseMatrix, B: SparseMatrix, alpha: number, beta: number): SparseMatrix {
  const { rows, cols } = A;
  const capacity = A.col.length + B.col.length;
  const start = new Int32Array(rows + 1);
  const col = new Int32Array(capacity);
  const value = new Float64Array(capacity);
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < rows; i++) {
    const endA = A.rowStart[i + 1];
    const endB = B.rowStart[i + 1];
    while (p < endA || q < endB) {
      const a = p < endA ? A.col[p] : cols;
      const b = q < endB ? B.col[q] : cols;
      col[count] = a < b ? a : b;
      value[count++] = (a <= b ? alpha * A.value[p++] : 0) + (b <= a ? beta * B.value[q++] : 0);
    }
    start[i + 1] = count;
  }
  if (count === A.col.length) return withValues(A, value.slice(0, count));
  return new SparseMatrix(rows, cols, start, col.slice(0, count), value.slice(0, count));
}

/** αA + βB. The sum of two sparse matrices is sparse, with the union of their patterns. */
export function add(left: SparseMatrix, right: SparseMatrix, alpha?: number, beta?: number): SparseMatrix;
export function add(left: MatrixInput, right: MatrixInput, alpha?: number, beta?: number): Matrix;
export function add(left: MatrixInput, right: MatrixInput, alpha: number = 1, beta: number = 1): Matrix {
  const A = asMatrix(left);
  const B = asMatrix(right, 'B');
  checkShape(B, 'B', A.rows, A.cols);
  if (A instanceof SparseMatrix)
    return B instanceof SparseMatrix ? mergeRows(A, B, alpha, beta) : add(B, A, beta, alpha);
  const data = A.data.slice();
  if (alpha !== 1) for (let p = 0; p < data.length; p++) data[p] *= alpha;
  if (B instanceof DenseMatrix) for (let p = 0; p < data.length; p++) data[p] += beta * B.data[p];
  else forEachEntry(B, (i, j, value) => (data[i * A.cols + j] += beta * value));
  return new DenseMatrix(A.rows, A.cols, data);
}

/** A + σI, or A + diag(σ) for a vector σ. A sparse result stores its whole diagonal. */
export function shift<Same extends Matrix>(input: Same, sigma: number | ArrayLike<number>): Same;
export function shift(input: MatrixInput, sigma: number | ArrayLike<number>): Matrix;
export function shift(input: MatrixInput, sigma: number | ArrayLike<number>): Matrix {
  const A = asMatrix(input);
  checkSquare(A, 'A');
  const shifts = spread(sigma, A.rows, 'sigma');
  return (A instanceof SparseMatrix && shiftStored(A, shifts)) || add(A, diagonalMatrix(shifts));
}

/** The same without merging rows, if the whole diagonal is stored. */
function shiftStored(A: SparseMatrix, shifts: Float64Array): SparseMatrix | undefined {
  const value = A.value.slice();
  for (let i = 0; i < A.rows; i++) {
    const p = findEntry(A, i, i);
    if (p < 0) return undefined;
    value[p] += shifts[i];
  }
  return withValues(A, value);
}

/** The matrix with a function applied to each stored entry. */
export function mapValues<Same extends Matrix>(A: Same, map: (value: number) => number): Same {
  return (
    A instanceof DenseMatrix ? new DenseMatrix(A.rows, A.cols, A.data.map(map)) : withValues(A, A.value.map(map))
  ) as Same;
}
