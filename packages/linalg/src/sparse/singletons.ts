import { withValues, type SparseMatrix } from '../matrix/sparse-matrix';
import { transpose } from '../matrix/structure';
import type { Factors } from '../factor/factors';

/** Pivots that are alone in their row or their column. They update nothing, so triangular parts cause no fill. */
export interface Singletons {
  /** Per pivot, its column and then its row: a count, then that many (index, position in A's values), the pivot first. */
  readonly script: number[];
  /** The rows and columns that are left. */
  readonly rows: Int32Array;
  readonly cols: Int32Array;
}

function hasSingleton({ rows, rowStart, col }: SparseMatrix): boolean {
  const counts = new Int32Array(rows);
  for (let p = 0; p < col.length; p++) counts[col[p]]++;
  return counts.some((count, i) => count === 1 || rowStart[i + 1] - rowStart[i] === 1);
}

/** Removes singletons until none is left. Returns nothing if there was none. */
export function peelSingletons(A: SparseMatrix): Singletons | undefined {
  if (!hasSingleton(A)) return undefined;
  const n = A.rows;
  const byRows = withValues(
    A,
    A.value.map((_, p) => p),
  );
  // Side 0 is the rows and side 1 the columns. A count of -1 marks a removed line.
  const sides = [byRows, transpose(byRows)];
  const counts = sides.map(({ rowStart }) => rowStart.slice(1).map((end, i) => end - rowStart[i]));
  const pending: number[] = [];
  for (let k = 0; k < 2 * n; k++) if (counts[k & 1][k >> 1] === 1) pending.push(k);
  const script: number[] = [];

  const removeLine = (side: number, line: number, partner: number, position: number): void => {
    const { rowStart, col, value } = sides[side];
    const head = script.push(1, partner, position) - 3;
    for (let p = rowStart[line]; p < rowStart[line + 1]; p++) {
      if (counts[1 - side][col[p]] < 0) continue;
      script[head]++;
      script.push(col[p], value[p]);
      if (--counts[1 - side][col[p]] === 1) pending.push(2 * col[p] + 1 - side);
    }
  };
  for (const key of pending) {
    const side = key & 1;
    const line = key >> 1;
    if (counts[side][line] !== 1) continue;
    const { rowStart, col, value } = sides[side];
    let p = rowStart[line];
    while (counts[1 - side][col[p]] < 0) p++;
    const [i, j] = side === 0 ? [line, col[p]] : [col[p], line];
    counts[0][i] = counts[1][j] = -1;
    removeLine(1, j, i, value[p]);
    removeLine(0, i, j, value[p]);
  }
  const [rows, cols] = counts.map((count) => count.map((left, i) => (left < 0 ? -1 : i)).filter((i) => i >= 0));
  return { script, rows, cols };
}

/** Writes the singletons' columns of L and rows of U, which are those of A divided by the pivot. */
export function eliminateSingletons({ script }: Singletons, values: Float64Array, factors: Factors): void {
  const ids = new Int32Array(factors.order);
  const line = new Float64Array(factors.order + 1);
  for (let s = 0; s < script.length;) {
    const row = script[s + 1];
    line[0] = 1 / values[script[s + 2]];
    for (const factor of [factors.lower, factors.upper]) {
      const height = script[s++];
      for (let k = 0; k < height; k++) {
        ids[k] = script[s++];
        line[k + 1] = values[script[s++]];
      }
      if (height > 1) factor.append(1, ids, 0, height, line, 1, 0, 0);
    }
    if (!Number.isFinite(line[0])) {
      factors.failure = { reason: 'singular', pivot: ids[0] };
      return;
    }
    factors.addPivot(row, ids[0], line[0]);
  }
}
