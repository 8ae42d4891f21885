import { checkCapacity, type Work } from '@orthant/core/internal';
import type { DenseMatrix } from '../matrix/dense-matrix';
import { range } from '../matrix/structure';
import type { Scaling } from '../scaling/for-factors';
import { frontLength, type Eliminate, type Elimination } from './front';

/**
 * Factors the scaled matrix as one front. Its rows become the front's columns, so the factors are those of Aᵀ.
 * Of a symmetric matrix only the upper triangle is read.
 */
export function* factorDense(
  A: DenseMatrix,
  { row, col }: Scaling,
  symmetric: boolean,
  eliminate: Eliminate,
  elimination: Elimination,
): Work<void> {
  const { kernels, factors } = elimination;
  const { rows: n, data } = A;
  checkCapacity(frontLength(n), `The factorization of a dense matrix of order ${n}`);
  factors.reset(symmetric, (n * (n - 1)) / 2);
  kernels.reserve(kernels.base + frontLength(n));
  const { heap, base } = kernels;
  const unscaled = row.every((factor, i) => factor === 1 && col[i] === 1);
  if (unscaled) heap.set(data, base);
  for (let i = 0; i < n && !unscaled; i++) {
    const factor = row[i];
    for (let j = symmetric ? i : 0, p = i * n + j; j < n; j++, p++) heap[base + p] = data[p] * factor * col[j];
  }
  const rows = range(n);
  yield* eliminate({ start: base, size: n, candidates: n, rows, cols: symmetric ? rows : range(n) }, elimination);
}
