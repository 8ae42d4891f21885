import { transpose, type SparseMatrix } from '@orthant/linalg';
import { accumulate, range } from '@orthant/linalg/internal';

export function longestRow({ rows, rowStart }: SparseMatrix): number {
  let longest = 0;
  for (let i = 0; i < rows; i++) longest = Math.max(longest, rowStart[i + 1] - rowStart[i]);
  return longest;
}

/** Gives each column in turn the least colour that no column sharing a row with it has. */
export function greedyColours(pattern: SparseMatrix, columns: SparseMatrix = transpose(pattern)): Int32Array {
  const { cols, rowStart, col } = pattern;
  // A nearly full row leaves nothing to save, and would make the search quadratic.
  if (longestRow(pattern) > Math.max(1000, cols / 2)) return range(cols);
  const colours = new Int32Array(cols);
  const takenFor = new Int32Array(cols).fill(-1);
  for (let j = 0; j < cols; j++) {
    for (let q = columns.rowStart[j]; q < columns.rowStart[j + 1]; q++) {
      const i = columns.col[q];
      for (let p = rowStart[i]; col[p] < j; p++) takenFor[colours[col[p]]] = j;
    }
    while (takenFor[colours[j]] === j) colours[j]++;
  }
  return colours;
}

/** The columns of each colour. */
export function groupsOf(colours: Int32Array): Int32Array[] {
  const count = colours.reduce((most, colour) => Math.max(most, colour + 1), 0);
  const start = new Int32Array(count + 2);
  const members = new Int32Array(colours.length);
  for (let j = 0; j < colours.length; j++) start[colours[j] + 2]++;
  accumulate(start);
  for (let j = 0; j < colours.length; j++) members[start[colours[j] + 1]++] = j;
  return Array.from({ length: count }, (_, colour) => members.subarray(start[colour], start[colour + 1]));
}
