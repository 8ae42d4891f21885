// Finds narrow bands, whose elimination costs less than any search for a better order would.
import type { SparseMatrix } from '../matrix/sparse-matrix';
import { inverseOf } from '../matrix/structure';
import type { Graph } from './quotient-graph';

/** The numbers of diagonals below and above the main one. Of a symmetric matrix only the upper ones count. */
export interface Band {
  readonly lower: number;
  readonly upper: number;
  /** If it was reordered: the row and column of A at each place, and the inverse of that. */
  readonly nodeAt?: Int32Array;
  readonly placeOf?: Int32Array;
}

/** Beyond this many diagonals on a side, the dense kernels of the multifrontal method are faster. */
const WIDEST = 16;
/** A band may hold this many times the entries of A, which is about the fill of a good ordering on a thin mesh. */
const MOST_FILL = 4;
/** A band that covers more than this share of a row is no structure. */
const MOST_SHARE = 0.25;

export function bandEntries(n: number, lower: number, upper: number): number {
  return n * (lower + upper + 1) - (lower * (lower + 1) + upper * (upper + 1)) / 2;
}

/** The most diagonals that a band for A may have beside the main one. */
function mostDiagonals({ rows, col }: SparseMatrix): number {
  return Math.min((MOST_FILL * col.length) / rows, MOST_SHARE * rows) - 1;
}

/** The band of A as it is numbered, if that is narrow. */
export function naturalBand(A: SparseMatrix, symmetric: boolean): Band | undefined {
  const { rows, rowStart, col } = A;
  let lower = 0;
  let upper = 0;
  for (let i = 0; i < rows; i++) {
    if (rowStart[i] === rowStart[i + 1]) continue;
    lower = Math.max(lower, i - col[rowStart[i]]);
    upper = Math.max(upper, col[rowStart[i + 1] - 1] - i);
    if (lower > WIDEST || upper > WIDEST) return undefined;
  }
  if (!(lower + upper <= mostDiagonals(A))) return undefined;
  // Interchanges would only spoil a lower triangular matrix, which substitution solves to rounding in every row.
  return symmetric ? { lower: 0, upper } : upper > 0 || lower === 0 ? { lower, upper } : undefined;
}

/**
 * A narrow band after numbering the graph of A breadth first from a far end (E. Cuthill and J. McKee, "Reducing the
 * bandwidth of sparse symmetric matrices", 1969), in reverse. It stops as soon as the band is too wide, so on other
 * graphs it costs next to nothing.
 */
export function reorderedBand(A: SparseMatrix, { start, neighbours }: Graph, symmetric: boolean): Band | undefined {
  const n = A.rows;
  const widest = Math.min(WIDEST, mostDiagonals(A) / 2);
  const nodeAt = new Int32Array(n);
  const visits = new Uint8Array(n);
  let count = 0;
  const degree = (v: number): number => start[v + 1] - start[v];
  /** Numbers a component from `first` on, and returns its bandwidth, or more than `limit`. */
  const search = (root: number, first: number, visit: number, limit: number): number => {
    let width = 0;
    count = first;
    visits[(nodeAt[count++] = root)] = visit;
    for (let k = first; k < count && width <= limit; k++) {
      if (degree(nodeAt[k]) > 2 * limit) return Infinity;
      for (let p = start[nodeAt[k]], from = count; p < start[nodeAt[k] + 1]; p++) {
        const v = neighbours[p];
        if (visits[v] === visit) continue;
        visits[v] = visit;
        let place = count++;
        for (; place > from && degree(nodeAt[place - 1]) > degree(v); place--) nodeAt[place] = nodeAt[place - 1];
        nodeAt[place] = v;
      }
      width = Math.max(width, count - 1 - k);
    }
    return width;
  };
  let upper = 0;
  for (let root = 0; root < n; root++) {
    if (visits[root] > 0) continue;
    const first = count;
    // The search for a far end may start in the middle, and so run both ways.
    if (search(root, first, 1, 3 * widest) > 3 * widest) return undefined;
    upper = Math.max(upper, search(nodeAt[count - 1], first, 2, widest));
    if (upper > widest) return undefined;
  }
  return { lower: symmetric ? 0 : upper, upper, nodeAt: nodeAt.reverse(), placeOf: inverseOf(nodeAt, n) };
}
