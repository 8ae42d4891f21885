// Orders for the left-looking LU. Its plans are for Aᵀ.
import type { Work } from '@orthant/core/internal';
import type { RowPlan } from '../factor/row-factors';
import { accumulate } from '../matrix/assemble';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import { gather, inverseOf, range } from '../matrix/structure';
import { frontOf } from './assembly-tree';
import { triangularBlocks, type Blocks } from './block-triangular';
import { anyMatching } from './matching';
import { denseDegree, minimumDegree, type Ordering } from './minimum-degree';
import { operations } from './ordering';
import type { Graph } from './quotient-graph';

/** Operations per row up to which any pivots will do. The bound from AᵀA is several times the actual work. */
const FREE_COST = 5000;

/** `size` bounds the entries of the factors, but for interchanges and postponed dense rows. */
interface Planned {
  readonly rows: RowPlan;
  readonly size: number;
}

/**
 * Puts the rows of each block in the order of their fronts. Node v of the ordering is row `rows[v]`, and row i is paired
 * with column `colOf[i]`. Rows that are alone in their blocks need no node.
 */
export function planRows(
  A: SparseMatrix,
  blocks: Blocks,
  colOf: Int32Array,
  rows: Int32Array,
  ordering: Ordering,
): Planned {
  const { fronts, width, border } = ordering;
  const nextInFront = new Int32Array(rows.length);
  let place = 0;
  let size = A.rows;
  const colBlock = gather(blocks.blockOf, inverseOf(colOf, A.rows));
  for (let i = 0, p = 0; i < A.rows; i++)
    for (; p < A.rowStart[i + 1]; p++) if (colBlock[A.col[p]] !== blocks.blockOf[i]) size++;
  for (const v of fronts) {
    nextInFront[v] = place;
    place += width[v];
    size += width[v] * (2 * border[v] + width[v] - 1);
  }
  const ordered = new Int32Array(rows.length);
  for (let v = 0; v < rows.length; v++) ordered[nextInFront[frontOf(v, ordering)]++] = rows[v];
  // Transposing exchanges rows and columns, and reverses the order of the blocks.
  const blockStart = blocks.blockStart.slice().reverse();
  for (let b = 0; b < blockStart.length; b++) blockStart[b] = A.rows - blockStart[b];
  const colAt = blocks.rowAt.slice().reverse();
  const nextInBlock = blockStart.slice(0, -1).reverse();
  for (let k = 0; k < ordered.length; k++) colAt[nextInBlock[blocks.blockOf[ordered[k]]]++] = ordered[k];
  return { rows: { rowAt: gather(colOf, colAt), colAt, blockStart, isFree: false }, size };
}

/** The graph of AᵀA on the diagonal blocks, in which each row is a clique. Column j is node `rowOf[j]`. */
function cliquesOf({ rows: n, rowStart, col, value }: SparseMatrix, rowOf: Int32Array, blockOf: Int32Array): Graph {
  const start = new Int32Array(2 * n + 2);
  let neighbours = new Int32Array(0);
  // The first pass counts, two places ahead; the second fills, which moves each start into place.
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0, p = 0; i < n; i++) {
      for (; p < rowStart[i + 1]; p++) {
        const v = rowOf[col[p]];
        if (value[p] === 0 || blockOf[v] !== blockOf[i]) continue;
        if (pass === 0) {
          start[v + 2]++;
          start[n + i + 2]++;
        } else {
          neighbours[start[v + 1]++] = n + i;
          neighbours[start[n + i + 1]++] = v;
        }
      }
    }
    if (pass === 0) neighbours = new Int32Array(accumulate(start)[2 * n + 1]);
  }
  return { start: start.subarray(0, 2 * n + 1), neighbours, variables: n };
}

/**
 * Orders the columns alone, for a matrix whose pivots cannot be foreseen. Whatever rows are chosen, the factors lie within
 * those of AᵀA (A. George and E. Ng, "An implementation of Gaussian elimination with partial pivoting for sparse
 * systems", 1985). Nothing if those are not sparse.
 */
export function* planFreeRows(A: SparseMatrix): Work<Planned | undefined> {
  const n = A.rows;
  for (let i = 0; i < n; i++) if (A.rowStart[i + 1] - A.rowStart[i] > denseDegree(n)) return undefined;
  // The blocks are the same for any pairing.
  const rowOf = anyMatching(A);
  if (!rowOf) return undefined;
  const blocks = triangularBlocks(A, rowOf);
  const graph = cliquesOf(A, rowOf, blocks.blockOf);
  yield;
  const ordering = yield* minimumDegree(graph, new Uint8Array(2 * n), () => {});
  if (operations(ordering, graph) > FREE_COST * n) return undefined;
  const { rows, size } = planRows(A, blocks, inverseOf(rowOf, n), range(n), ordering);
  return { rows: { ...rows, isFree: true }, size };
}
