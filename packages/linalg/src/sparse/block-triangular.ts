import type { SparseMatrix } from '../matrix/sparse-matrix';

/** Block b has the rows `rowAt[blockStart[b]…blockStart[b + 1])`, and they meet no column of a later block. */
export interface Blocks {
  readonly rowAt: Int32Array;
  readonly blockStart: Int32Array;
  /** The block of each row. */
  readonly blockOf: Int32Array;
}

/**
 * The finest block lower triangular form of A, given the row that each column is paired with. The blocks are the strong
 * components of the graph that leads from a row to the rows of its columns (R. Tarjan, "Depth-first search and linear
 * graph algorithms", 1972).
 */
export function triangularBlocks({ rows: n, rowStart, col }: SparseMatrix, rowOf: Int32Array): Blocks {
  const blockOf = new Int32Array(n);
  const blockStart = new Int32Array(n + 1);
  // Finished rows fill `rowAt` from the front. Open ones are stacked from its back, and known by their height there.
  const rowAt = new Int32Array(n);
  /** The least height that a row is known to reach: 0 before its visit, and above n once it is in a block. */
  const low = new Int32Array(n);
  const path = new Int32Array(n);
  const next = rowStart.slice();
  let blocks = 0;
  for (let root = 0, height = 0, done = 0; root < n; root++) {
    if (low[root] > 0) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0;) {
      const i = path[depth];
      if (low[i] === 0) rowAt[n - (low[i] = ++height)] = i;
      let p = next[i];
      for (; p < rowStart[i + 1] && low[rowOf[col[p]]] > 0; p++) low[i] = Math.min(low[i], low[rowOf[col[p]]]);
      next[i] = p;
      if (p < rowStart[i + 1]) {
        path[++depth] = rowOf[col[p]];
        continue;
      }
      depth--;
      if (rowAt[n - low[i]] !== i) continue;
      for (const floor = low[i]; height >= floor; height--) {
        const member = (rowAt[done++] = rowAt[n - height]);
        blockOf[member] = blocks;
        low[member] = n + 1;
      }
      blockStart[++blocks] = done;
    }
  }
  return { rowAt, blockOf, blockStart: blockStart.subarray(0, blocks + 1) };
}
