import type { SparseMatrix } from '../matrix/sparse-matrix';
import { PriorityQueue } from '../priority-queue';

/**
 * For each row a column of its own, such that the product of the chosen magnitudes is greatest: the assignment problem
 * with costs −log|aᵢⱼ|, by shortest augmenting paths (the idea is in I. S. Duff and J. Koster, "On algorithms for
 * permuting large entries to the diagonal of a sparse matrix", 2001). Rows that cannot be matched get the leftover columns.
 */
export function heaviestMatching({ rows: n, rowStart, col, value }: SparseMatrix): Int32Array {
  const cost = new Float64Array(value.length);
  for (let p = 0; p < cost.length; p++) cost[p] = -Math.log(Math.abs(value[p]));
  const colOf = new Int32Array(n).fill(-1);
  const rowOf = new Int32Array(n).fill(-1);
  // Reduced costs, cost − rowPrice − colPrice, stay nonnegative, and are zero on matched entries.
  const rowPrice = new Float64Array(n).fill(Infinity);
  const colPrice = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) rowPrice[i] = Math.min(rowPrice[i], cost[p]);
    for (let p = rowStart[i]; p < rowStart[i + 1] && colOf[i] < 0; p++) {
      if (cost[p] === rowPrice[i] && value[p] !== 0 && rowOf[col[p]] < 0) rowOf[(colOf[i] = col[p])] = i;
    }
  }

  const distance = new Float64Array(n);
  const via = new Int32Array(n);
  const reached = new Int32Array(n).fill(-1);
  const settled = new Int32Array(n).fill(-1);
  const deadEnd = new Uint8Array(n);
  const queue = new PriorityQueue();
  for (let root = 0; root < n; root++) {
    if (colOf[root] >= 0) continue;
    const passed: number[] = [];
    let free = -1;
    let shortest = Infinity;
    queue.clear();
    for (let i = root, base = 0; i >= 0;) {
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
        const j = col[p];
        const length = base + Math.max(0, cost[p] - rowPrice[i] - colPrice[j]);
        if (!(length < shortest) || deadEnd[j] || (reached[j] === root && length >= distance[j])) continue;
        reached[j] = root;
        distance[j] = length;
        via[j] = i;
        if (rowOf[j] < 0) [free, shortest] = [j, length];
        else queue.push(j, length);
      }
      for (i = -1; i < 0 && queue.size > 0;) {
        const j = queue.pop();
        if (distance[j] >= shortest) break;
        if (settled[j] === root) continue;
        settled[j] = root;
        base = distance[j];
        i = rowOf[j];
        passed.push(j);
      }
    }
    if (free < 0) {
      for (const j of passed) deadEnd[j] = 1;
      continue;
    }
    rowPrice[root] += shortest;
    for (const j of passed) {
      rowPrice[rowOf[j]] += shortest - distance[j];
      colPrice[j] -= shortest - distance[j];
    }
    for (let j = free; j >= 0;) {
      const released = colOf[via[j]];
      colOf[(rowOf[j] = via[j])] = j;
      j = released;
    }
  }
  for (let i = 0, j = 0; i < n; i++) {
    if (colOf[i] >= 0) continue;
    while (rowOf[j] >= 0) j++;
    colOf[i] = j++;
  }
  return colOf;
}

/**
 * For each column a row of its own that has an entry in it, if that can be done. The depth-first searches of one round
 * share their marks, look ahead for a free column, and turn the other way in the next round (I. S. Duff, K. Kaya and
 * B. Uçar, "Design, implementation, and analysis of maximum transversal algorithms", 2011).
 */
export function anyMatching({ rows: n, rowStart, col }: SparseMatrix): Int32Array | undefined {
  const rowOf = new Int32Array(n).fill(-1);
  const isMatched = new Uint8Array(n);
  const seen = new Int32Array(n);
  const ahead = rowStart.slice();
  // At each depth: the row, how many of its entries were tried, and the column that led on.
  const path = new Int32Array(n + 1);
  const tried = new Int32Array(n + 1);
  const via = new Int32Array(n + 1);
  for (let round = 1, matched = 0; matched < n; round++) {
    const before = matched;
    for (let root = 0; root < n; root++) {
      if (isMatched[root]) continue;
      path[0] = root;
      tried[0] = 0;
      for (let depth = 0; depth >= 0;) {
        const i = path[depth];
        const end = rowStart[i + 1];
        while (ahead[i] < end && rowOf[col[ahead[i]]] >= 0) ahead[i]++;
        if (ahead[i] < end) {
          for (via[depth] = col[ahead[i]]; depth >= 0; depth--) rowOf[via[depth]] = path[depth];
          isMatched[root] = 1;
          matched++;
        } else if (tried[depth] === end - rowStart[i]) depth--;
        else {
          const j = col[round % 2 ? rowStart[i] + tried[depth]++ : end - ++tried[depth]];
          if (seen[j] === round) continue;
          seen[(via[depth++] = j)] = round;
          path[depth] = rowOf[j];
          tried[depth] = 0;
        }
      }
    }
    if (matched === before) return undefined;
  }
  return rowOf;
}
