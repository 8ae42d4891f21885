import { accumulate } from '../matrix/assemble';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import type { AssemblyTree } from './assembly-tree';
import type { Nodes } from './graph';

/** Front f takes the entries from `entryStart[f]` on; each is (position in A's values, row and column in the front). */
export interface FrontEntries {
  readonly entryStart: Int32Array;
  readonly entries: Int32Array;
}

/** An entry of A enters the front that eliminates the earlier of its row and its column. */
export function distributeEntries(A: SparseMatrix, nodes: Nodes, tree: AssemblyTree, symmetric: boolean): FrontEntries {
  const { pivotStart, borderStart, border, placeOf } = tree;
  const fronts = pivotStart.length - 1;
  const frontAt = new Int32Array(nodes.count);
  for (let f = 0; f < fronts; f++) for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) frontAt[k] = f;
  const entryStart = new Int32Array(fronts + 2);
  let entries = new Int32Array(0);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < A.rows; i++) {
      if (nodes.ofRow[i] < 0) continue;
      const row = placeOf[nodes.ofRow[i]];
      for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
        const node = nodes.ofCol[A.col[p]];
        if (node < (symmetric ? i : 0)) continue;
        const col = placeOf[node];
        const earlier = row < col ? row : col;
        if (pass === 0) {
          entryStart[frontAt[earlier] + 2] += 3;
          continue;
        }
        const q = (entryStart[frontAt[earlier] + 1] += 3) - 3;
        entries[q] = p;
        entries[q + 1] = symmetric ? row + col - earlier : row;
        entries[q + 2] = symmetric ? earlier : col;
      }
    }
    if (pass === 0) entries = new Int32Array(accumulate(entryStart)[fronts + 1]);
  }
  const position = frontAt;
  for (let f = 0; f < fronts; f++) {
    let size = 0;
    for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) position[k] = size++;
    for (let q = borderStart[f]; q < borderStart[f + 1]; q++) position[border[q]] = size++;
    for (let q = entryStart[f]; q < entryStart[f + 1]; q += 3) {
      entries[q + 1] = position[entries[q + 1]];
      entries[q + 2] = position[entries[q + 2]];
    }
  }
  return { entryStart, entries };
}
