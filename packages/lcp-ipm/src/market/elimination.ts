import type { Work } from '@orthant/core/internal';
import { shift, transpose, type Matrix, type SparseMatrix } from '@orthant/linalg';
import { axpy, formingGram, times, type LinearSolver } from '@orthant/linalg/internal';

/** The larger side is kept only if that leaves this many times fewer entries. */
const FULLER = 100;

/** The most entries of CᵀC, which is what eliminating the rows of C leaves. */
function fillOf({ rows, cols, rowStart }: SparseMatrix): number {
  let products = 0;
  for (let i = 0; i < rows; i++) products += (rowStart[i + 1] - rowStart[i]) ** 2;
  return Math.min(products, cols ** 2);
}

/** The smaller side is kept, unless long rows or columns would make it far fuller than the other. */
export function keepsGoods(U: SparseMatrix): boolean {
  const goods = fillOf(U);
  const buyers = fillOf(transpose(U));
  return U.cols <= U.rows ? goods <= FULLER * buyers : buyers > FULLER * goods;
}

/** Solves [diag(a), −Cᵀ; −C, diag(b)] (first, second) = side by eliminating the second block. */
export function* eliminate(
  a: Float64Array,
  b: Float64Array,
  C: Matrix,
  cholesky: LinearSolver,
): Work<((f: Float64Array, g: Float64Array) => Float64Array[]) | undefined> {
  const inverse = b.map((entry) => (entry > 0 ? 1 / entry : 0));
  const weights = inverse.map((entry) => -entry);
  if (!(yield* cholesky.factoring(shift(yield* formingGram(C, weights), a)))) return undefined;
  return (f, g) => {
    const first = cholesky.solve(axpy(1, f, C.applyTransposed(times(g, inverse))));
    return [first, times(axpy(1, g, C.apply(first)), inverse)];
  };
}
