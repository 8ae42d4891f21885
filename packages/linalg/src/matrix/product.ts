import { InputError } from '@orthant/core';
import { checkCapacity, finish, type Work } from '@orthant/core/internal';
import { MAX_DEPTH } from '../kernels/kernels';
import { acquireKernels, releaseKernels } from '../kernels/workspace';
import { accumulate } from './assemble';
import { allocateDense } from './convert';
import { DenseMatrix } from './dense-matrix';
import { asMatrix } from './input';
import { SparseMatrix } from './sparse-matrix';
import { transpose } from './structure';
import { scale } from './sums';
import type { Matrix, MatrixInput } from './types';

/** Xᵀ diag(weights) Y on the kernels. The rows of X and Y are the columns that the kernels want. */
function* crossProduct(X: DenseMatrix, Y: DenseMatrix, weights?: Float64Array): Work<DenseMatrix> {
  const m = X.cols;
  const n = Y.cols;
  const C = allocateDense(m, n);
  const kernels = acquireKernels();
  const d = kernels.base;
  const x = d + MAX_DEPTH;
  const y = d + MAX_DEPTH * (1 + m);
  const c = d + MAX_DEPTH * (1 + m + n);
  kernels.reserve(c + m * n);
  const { heap } = kernels;
  heap.fill(0, c, c + m * n);
  for (let first = 0; first < X.rows; first += MAX_DEPTH) {
    if (first > 0) yield;
    const depth = Math.min(MAX_DEPTH, X.rows - first);
    for (let k = 0; k < depth; k++) heap[d + k] = weights ? -weights[first + k] : -1;
    heap.set(X.data.subarray(first * m, (first + depth) * m), x);
    heap.set(Y.data.subarray(first * n, (first + depth) * n), y);
    kernels.update(n, m, depth, y, n, x, m, d, c, n, X === Y);
  }
  C.data.set(heap.subarray(c, c + m * n));
  releaseKernels(kernels);
  if (X === Y) for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) C.data[i * n + j] = C.data[j * n + i];
  return C;
}

/** Row i of A B is the sum of the rows of B weighted by row i of A. */
function sparseProduct(A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  const start = new Int32Array(A.rows + 1);
  const seen = new Int32Array(B.cols).fill(-1);
  for (let i = 0, total = 0; i < A.rows; i++) {
    for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
      for (let q = B.rowStart[A.col[p]], end = B.rowStart[A.col[p] + 1]; q < end; q++) {
        if (seen[B.col[q]] !== i) start[i + 1]++;
        seen[B.col[q]] = i;
      }
    }
    checkCapacity(1.5 * (total += start[i + 1]), 'The product of the sparse matrices');
  }
  const count = accumulate(start)[A.rows];
  const col = new Int32Array(count);
  const value = new Float64Array(count);
  const sums = new Float64Array(B.cols);
  seen.fill(-1);
  for (let i = 0, next = 0; i < A.rows; i++) {
    for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
      for (let q = B.rowStart[A.col[p]], end = B.rowStart[A.col[p] + 1]; q < end; q++) {
        const j = B.col[q];
        if (seen[j] !== i) seen[(col[next++] = j)] = i;
        sums[j] += A.value[p] * B.value[q];
      }
    }
    col.subarray(start[i], next).sort();
    for (let q = start[i]; q < next; q++) {
      value[q] = sums[col[q]];
      sums[col[q]] = 0;
    }
  }
  return new SparseMatrix(A.rows, B.cols, start, col, value);
}

function sparseTimesDense(A: SparseMatrix, { cols, data }: DenseMatrix): DenseMatrix {
  const C = allocateDense(A.rows, cols);
  for (let i = 0; i < A.rows; i++) {
    for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
      for (let j = 0, from = A.col[p] * cols; j < cols; j++) C.data[i * cols + j] += A.value[p] * data[from + j];
    }
  }
  return C;
}

/** A B. The product of two sparse matrices is sparse; any other is dense. */
export function multiply(left: SparseMatrix, right: SparseMatrix): SparseMatrix;
export function multiply(left: MatrixInput, right: MatrixInput): Matrix;
export function multiply(left: MatrixInput, right: MatrixInput): Matrix {
  const A = asMatrix(left);
  const B = asMatrix(right, 'B');
  if (A.cols !== B.rows)
    throw new InputError(`A has ${A.cols} columns, so B must have ${A.cols} rows, but has ${B.rows}.`);
  if (A instanceof SparseMatrix) return B instanceof SparseMatrix ? sparseProduct(A, B) : sparseTimesDense(A, B);
  return B instanceof DenseMatrix
    ? finish(crossProduct(transpose(A), B))
    : transpose(sparseTimesDense(transpose(B), transpose(A)));
}

/** Aᵀ diag(weights) A. Without weights, or in dense storage, it is exactly symmetric. */
export function gram(A: Matrix, weights?: Float64Array): Matrix {
  return finish(formingGram(A, weights));
}

/** The same, with pauses if A is dense, when it costs more than a factorization. */
export function* formingGram(A: Matrix, weights?: Float64Array): Work<Matrix> {
  if (A instanceof DenseMatrix) return yield* crossProduct(A, A, weights);
  return sparseProduct(transpose(A), weights ? scale(A, weights) : A);
}

/** The rows that make AᵀA far fuller than a sparse A, if there are any. Without them, it is not. */
export function longRows(A: Matrix): number[] {
  if (A instanceof DenseMatrix) return [];
  const { rows, rowStart, col } = A;
  const long = [] as number[];
  const allowed = 100 * col.length + 1e6;
  let products = 0;
  for (let i = 0; i < rows; i++) {
    const length = rowStart[i + 1] - rowStart[i];
    products += length * length;
    if (length * col.length > allowed) long.push(i);
  }
  return products > allowed ? long : [];
}
