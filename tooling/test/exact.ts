// Decisions in exact rational arithmetic, as a reference for the solvers' answers and proofs. Any finite doubles will do.
import type { Rows } from './arithmetic';

/** The rows as integers, after each is multiplied by a power of two of its own. */
function integerRows(rows: Rows): bigint[][] {
  return rows.map((row) => {
    const parts = row.map((given) => {
      if (!Number.isFinite(given)) throw new Error(`${given} is not a rational number.`);
      let value = given;
      let doublings = 0;
      for (; !Number.isInteger(value); doublings++) value *= 2;
      return { value, doublings };
    });
    const most = Math.max(...parts.map(({ doublings }) => doublings));
    return parts.map(({ value, doublings }) => BigInt(value) << BigInt(most - doublings));
  });
}

/** The quotient, to the rounding of a double. */
function quotient(top: bigint, bottom: bigint): number {
  const shift = 80 + bottom.toString(2).length - top.toString(2).length;
  const half = Math.floor(shift / 2);
  return Number((top << BigInt(shift)) / bottom) / 2 ** half / 2 ** (shift - half);
}

/** The weights y ≥ 0 with which the chosen columns combine to the last, if they are independent and do. */
function nonnegativeWeights(table: bigint[][], chosen: number[]): number[] | undefined {
  let rows = table.map((row) => [...chosen.map((j) => row[j]), row[row.length - 1]]);
  const k = chosen.length;
  let last = 1n;
  for (let j = 0; j < k; j++) {
    const found = rows.findIndex((row, i) => i >= j && row[j] !== 0n);
    if (found < 0) return undefined;
    [rows[j], rows[found]] = [rows[found], rows[j]];
    const pivot = rows[j];
    rows = rows.map((row, i) => (i === j ? row : row.map((entry, c) => (entry * pivot[j] - pivot[c] * row[j]) / last)));
    last = pivot[j];
  }
  if (!rows.every((row, i) => (i < k ? row[k] * last >= 0n : row[k] === 0n))) return undefined;
  return chosen.map((_, i) => quotient(rows[i][k], last));
}

/**
 * The basic solutions of [first, second, b] with complementary columns, as first's weights minus second's. By
 * Carathéodory's theorem there is one if there is any solution.
 */
function* basicSolutions(table: bigint[][], chosen: number[] = [], j: number = 0): Generator<number[]> {
  const n = table.length;
  if (j < n) {
    for (const more of [[], [j], [n + j]]) yield* basicSolutions(table, [...chosen, ...more], j + 1);
    return;
  }
  const weights = nonnegativeWeights(table, chosen);
  if (!weights || weights.includes(0)) return;
  const signed = table.map(() => 0);
  chosen.forEach((column, k) => (signed[column % n] = column < n ? weights[k] : -weights[k]));
  yield signed;
}

const tableOf = (first: Rows, second: Rows, b: number[]): bigint[][] =>
  integerRows(b.map((side, i) => [...first[i], ...second[i], side]));

/** Whether some choice of column j from `first` or `second` gives C y = b with y ≥ 0. */
export function complementarySolutionExists(first: Rows, second: Rows, b: number[]): boolean {
  return !basicSolutions(tableOf(first, second, b)).next().done;
}

/** The basic solutions of that problem, rounded. Entry j is yⱼ if its column is from `first`, and otherwise −yⱼ. */
export function complementarySolutions(first: Rows, second: Rows, b: number[]): number[][] {
  return [...basicSolutions(tableOf(first, second, b))];
}

/** The basic solutions of A x − B|x| = b, rounded. */
export function absoluteSolutions(A: Rows, B: Rows, b: number[]): number[][] {
  const n = b.length;
  const table = tableOf(A, B, b).map((row) =>
    row.map((entry, j) => (j < n ? entry - row[n + j] : j < 2 * n ? -row[j - n] - entry : entry)),
  );
  return [...basicSolutions(table)];
}
