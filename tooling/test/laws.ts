// Restatements of a problem that must not change its answer, and the componentwise error, in plain arithmetic.
import { entriesOf, list, type AnyMatrix, type Rows } from './arithmetic';

/** Units of up to 1e±9 for each row and each unknown, and a common factor of up to 1e±20 for the rows. */
export function randomUnits(m: number, n: number, next: () => number) {
  const size = 10 ** (20 * next());
  const row = list(m, () => size * 10 ** (9 * next()));
  const col = list(n, () => 10 ** (9 * next()));
  return {
    matrix: (M: Rows): Rows => M.map((line, i) => line.map((entry, j) => (row[i] * entry) / col[j])),
    side: (b: number[]): number[] => b.map((entry, i) => row[i] * entry),
    point: (x: number[]): number[] => x.map((entry, j) => col[j] * entry),
  };
}

/** M with one more row and column, which meet in `corner`. The new unknown enters no other row. */
export const bordered = (M: Rows, corner: number): Rows => [
  ...M.map((line) => [...line, 0]),
  [...M[0].map(() => 0), corner],
];

/** The largest error of an entry, relative to that entry of the truth. */
export const relativeGap = (x: ArrayLike<number>, truth: number[]): number =>
  truth.reduce((worst, entry, j) => Math.max(worst, x[j] === entry ? 0 : Math.abs(x[j] / entry - 1)), 0);

/** The largest error of a row of A x − B|x| = b, relative to that row's terms. Terms near underflow do not count. */
export function rowError(
  { A, B, b }: { A: AnyMatrix; B?: AnyMatrix; b: ArrayLike<number> },
  x: ArrayLike<number>,
): number {
  const errors = Array.from(b);
  const terms = errors.map((side) => Math.abs(side) + 1e-280);
  const subtract = (M: AnyMatrix, v: ArrayLike<number>): void => {
    const { row, col, value } = entriesOf(M);
    for (let k = 0; k < value.length; k++) {
      errors[row[k]] -= value[k] * v[col[k]];
      terms[row[k]] += Math.abs(value[k] * v[col[k]]);
    }
  };
  subtract(A, x);
  if (B)
    subtract(
      B,
      Array.from(x, (entry) => -Math.abs(entry)),
    );
  return errors.reduce((worst, error, i) => Math.max(worst, Math.abs(error) / terms[i]), 0);
}
