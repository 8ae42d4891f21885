// Decisions in exact integer arithmetic, as a reference for the solvers' proofs.
import type { Rows } from './arithmetic';

/** Whether the chosen columns are independent, and combine to b with nonnegative weights. */
function spansNonnegatively(columns: bigint[][], b: bigint[]): boolean {
  let rows = b.map((side, i) => [...columns.map((column) => column[i]), side]);
  const k = columns.length;
  for (let j = 0; j < k; j++) {
    const found = rows.findIndex((row, i) => i >= j && row[j] !== 0n);
    if (found < 0) return false;
    [rows[j], rows[found]] = [rows[found], rows[j]];
    const pivot = rows[j];
    rows = rows.map((row, i) => (i === j ? row : row.map((entry, c) => entry * pivot[j] - pivot[c] * row[j])));
  }
  return rows.every((row, i) => (i < k ? row[k] * row[i] >= 0n : row[k] === 0n));
}

/**
 * Whether some choice of column j from `first` or `second` gives C y = b with y ≥ 0. By Carathéodory's theorem it is
 * enough to try the independent subsets of each choice.
 */
export function complementarySolutionExists(first: Rows, second: Rows, b: number[]): boolean {
  const extend = (j: number, columns: bigint[][]): boolean =>
    j === b.length
      ? spansNonnegatively(columns, b.map(BigInt))
      : extend(j + 1, columns) ||
        [first, second].some((source) => extend(j + 1, [...columns, source.map((row) => BigInt(row[j]))]));
  return extend(0, []);
}
