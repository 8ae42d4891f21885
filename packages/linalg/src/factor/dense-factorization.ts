import { checkCapacity, type Work } from '@orthant/core/internal';
import { SparseMatrix } from '../matrix/sparse-matrix';
import { range } from '../matrix/structure';
import type { Matrix } from '../matrix/types';
import type { Scaling } from '../scaling/for-factors';
import { frontLength, type Eliminate, type Elimination } from './front';

/** From this share of its entries on, a triangle fills in whatever the order. */
const NEARLY_FULL = 0.7;
/** Below this order, columns are as fast. */
const LEAST_ORDER = 24;

/** Whether a symmetric matrix in sparse storage is better factored as one front. */
export function isNearlyFull({ rows: n, rowStart, col }: SparseMatrix): boolean {
  const least = (NEARLY_FULL * n * (n + 1)) / 2;
  if (n < LEAST_ORDER || col.length < least) return false;
  let upper = 0;
  for (let i = 0, p = 0; i < n; i++) for (; p < rowStart[i + 1]; p++) if (col[p] >= i) upper++;
  return upper >= least;
}

/**
 * Factors the scaled matrix as one front. Its rows become the front's columns, so the factors are those of Aᵀ.
 * Of a symmetric matrix only the upper triangle is read.
 */
export function* factorDense(
  A: Matrix,
  { row, col }: Scaling,
  symmetric: boolean,
  eliminate: Eliminate,
  elimination: Elimination,
): Work<void> {
  const { kernels, factors } = elimination;
  const n = A.rows;
  checkCapacity(frontLength(n), `The factorization of a dense matrix of order ${n}`);
  factors.reset(symmetric, (n * (n - 1)) / 2);
  kernels.reserve(kernels.base + frontLength(n));
  const { heap, base } = kernels;
  if (A instanceof SparseMatrix) {
    heap.fill(0, base, base + n * n);
    for (let i = 0, p = 0; i < n; i++)
      for (; p < A.rowStart[i + 1]; p++) heap[base + i * n + A.col[p]] = A.value[p] * row[i] * col[A.col[p]];
  } else if (row.every((factor, i) => factor === 1 && col[i] === 1)) heap.set(A.data, base);
  else {
    const { data } = A;
    for (let i = 0; i < n; i++)
      for (let j = symmetric ? i : 0, p = i * n + j; j < n; j++, p++) heap[base + p] = data[p] * row[i] * col[j];
  }
  const rows = range(n);
  yield* eliminate({ start: base, size: n, candidates: n, rows, cols: symmetric ? rows : range(n) }, elimination);
}
