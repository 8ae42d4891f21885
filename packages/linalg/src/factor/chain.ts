import type { SparseMatrix } from '../matrix/sparse-matrix';

/** A tridiagonal matrix by its diagonals. Entry i of each belongs to row i. */
export interface Chain {
  readonly below: Float64Array;
  readonly diagonal: Float64Array;
  readonly above: Float64Array;
}

/** The diagonals of a tridiagonal matrix that is diagonally dominant by rows; of any other, nothing. */
export function dominantChain({ rows: n, rowStart, col, value }: SparseMatrix): Chain | undefined {
  if (col.length > 3 * n) return undefined;
  const all = new Float64Array(3 * n);
  for (let i = 0, p = 0; i < n; i++) {
    for (; p < rowStart[i + 1]; p++) {
      if (Math.abs(col[p] - i) > 1) return undefined;
      all[(col[p] - i + 1) * n + i] = value[p];
    }
    if (!(Math.abs(all[n + i]) >= Math.abs(all[i]) + Math.abs(all[2 * n + i]))) return undefined;
  }
  return { below: all.subarray(0, n), diagonal: all.subarray(n, 2 * n), above: all.subarray(2 * n) };
}

/**
 * Solves the rows from `first` up to `end` of M x + q = 0 for those entries of x, with its other entries given. Dominance
 * makes interchanges needless. It returns false at a pivot below `floor` times the diagonal. `ratios` is work space.
 */
export function solveChain(
  { below, diagonal, above }: Chain,
  q: Float64Array,
  x: Float64Array,
  first: number,
  end: number,
  ratios: Float64Array,
  floor: number,
): boolean {
  let ratio = 0;
  let value = first > 0 ? x[first - 1] : 0;
  for (let i = first; i < end; i++) {
    const pivot = diagonal[i] - below[i] * ratio;
    if (!(Math.abs(pivot) > floor * Math.abs(diagonal[i]))) return false;
    ratios[i] = ratio = above[i] / pivot;
    x[i] = value = (-q[i] - below[i] * value) * (1 / pivot);
  }
  value = end < x.length ? x[end] : 0;
  for (let i = end - 1; i >= first; i--) x[i] = value = x[i] - ratios[i] * value;
  return true;
}
