import { accumulate } from '../matrix/assemble';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import type { Graph } from './quotient-graph';

/** The node of the graph for each row and each column of A, or -1 for a singleton's. */
export interface Nodes {
  readonly count: number;
  readonly ofRow: Int32Array;
  readonly ofCol: Int32Array;
  /** The block of each node, if entries that join two blocks are to be left out. */
  readonly block?: Int32Array;
}

/** The graph of A + Aᵀ on the nodes; with `upperOnly`, of the upper triangle and its mirror image. */
export function graphOf(
  { rows, rowStart, col }: SparseMatrix,
  { count, ofRow, ofCol, block }: Nodes,
  upperOnly: boolean,
): Graph {
  const start = new Int32Array(count + 2);
  let neighbours = new Int32Array(0);
  // The first pass counts, two places ahead; the second fills, which moves each start into place.
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < rows; i++) {
      const u = ofRow[i];
      for (let p = rowStart[i]; p < rowStart[i + 1] && u >= 0; p++) {
        const v = ofCol[col[p]];
        if (v === u || v < (upperOnly ? u : 0) || (block && block[u] !== block[v])) continue;
        if (pass === 0) {
          start[u + 2]++;
          start[v + 2]++;
        } else {
          neighbours[start[u + 1]++] = v;
          neighbours[start[v + 1]++] = u;
        }
      }
    }
    if (pass === 0) neighbours = new Int32Array(accumulate(start)[count + 1]);
  }
  const seen = new Int32Array(count).fill(-1);
  for (let u = 0, p = 0, kept = 0; u < count && !upperOnly; start[++u] = kept) {
    for (; p < start[u + 1]; p++) if (seen[neighbours[p]] !== u) seen[(neighbours[kept++] = neighbours[p])] = u;
  }
  return { start: start.subarray(0, count + 1), neighbours };
}
