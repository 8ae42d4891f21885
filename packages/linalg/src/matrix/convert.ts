import { checkCapacity } from '@orthant/core/internal';
import { limits } from '@orthant/core';
import { Matrix as MlMatrix } from 'ml-matrix';
import { fromTriplets } from './assemble';
import { DenseMatrix } from './dense-matrix';
import { asMatrix } from './input';
import { SparseMatrix } from './sparse-matrix';
import type { Matrix, MatrixInput } from './types';

/** A zero matrix for a solver's own use: one that cannot fit is a `CapacityError`, not the caller's fault. */
export function allocateDense(rows: number, cols: number): DenseMatrix {
  checkCapacity(rows * cols, `A dense ${rows} by ${cols} matrix`, 8 * limits.entries);
  return new DenseMatrix(rows, cols);
}

/** The matrix in dense storage. A `DenseMatrix` is returned as it is. */
export function toDense(input: MatrixInput): DenseMatrix {
  const A = asMatrix(input);
  if (A instanceof DenseMatrix) return A;
  const { rows, cols, rowStart, col, value } = A;
  const dense = allocateDense(rows, cols);
  for (let i = 0; i < rows; i++)
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) dense.data[i * cols + col[p]] = value[p];
  return dense;
}

/** The matrix in sparse storage. A `SparseMatrix` is returned as it is. */
export function toSparse(input: MatrixInput): SparseMatrix {
  const A = asMatrix(input);
  return A instanceof SparseMatrix ? A : fromTriplets(A.toTriplets());
}

/** A copy as an ml-matrix `Matrix`, for its SVD and eigenvalues. */
export function toMlMatrix(input: MatrixInput): MlMatrix {
  const { rows, cols, data } = toDense(input);
  return MlMatrix.from1DArray(rows, cols, data);
}

/** Below this order, dense storage is as fast whatever the pattern. */
const SMALL_ORDER = 64;
const SPARSE_DENSITY = 0.05;

/** The same matrix in sparse storage, if it is large, stored dense, and nearly all zeros. */
export function compact(A: Matrix): Matrix {
  if (A instanceof SparseMatrix || A.data.length < SMALL_ORDER ** 2) return A;
  let room = SPARSE_DENSITY * A.data.length;
  for (let p = 0; p < A.data.length; p++) if (A.data[p] !== 0 && --room < 0) return A;
  return toSparse(A);
}
