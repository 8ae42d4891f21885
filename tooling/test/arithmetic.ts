// Plain arithmetic for tests. It shares no code with the packages.

export type Rows = number[][];
export interface Entries {
  rows: number;
  cols: number;
  row: ArrayLike<number>;
  col: ArrayLike<number>;
  value: ArrayLike<number>;
}
export type AnyMatrix = Rows | Entries | { toTriplets(): Entries };

/** Seeded uniform numbers in [-1, 1). */
export function uniform(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}

export const list = <Item>(n: number, entry: (i: number) => Item): Item[] =>
  Array.from({ length: n }, (_, i) => entry(i));
export const rowsOf = (m: number, n: number, entry: (i: number, j: number) => number): Rows =>
  list(m, (i) => list(n, (j) => entry(i, j)));
export const flip = (A: Rows): Rows => rowsOf(A[0].length, A.length, (i, j) => A[j][i]);
export const product = (A: Rows, B: Rows): Rows =>
  rowsOf(A.length, B[0].length, (i, j) => A[i].reduce((sum, entry, k) => sum + entry * B[k][j], 0));

/** R Rᵀ + shift I, for a random R with `rank` columns. */
export function gramRows(n: number, rank: number, shift: number, next: () => number): Rows {
  const R = rowsOf(n, rank, next);
  return product(R, flip(R)).map((line, i) => line.map((entry, j) => (i === j ? entry + shift : entry)));
}

export function entriesOf(A: AnyMatrix): Entries {
  if ('toTriplets' in A) return A.toTriplets();
  if (!Array.isArray(A)) return A;
  const found = A.flatMap((line, i) => line.map((entry, j) => [i, j, entry])).filter(([, , entry]) => entry !== 0);
  const [row, col, value] = list(3, (k) => found.map((item) => item[k]));
  return { rows: A.length, cols: A[0]?.length ?? 0, row, col, value };
}

export function image(A: AnyMatrix, x: ArrayLike<number>): number[] {
  if (Array.isArray(A)) return A.map((line) => line.reduce((sum, entry, j) => sum + entry * x[j], 0));
  const { rows, row, col, value } = entriesOf(A);
  const y = list(rows, () => 0);
  for (let k = 0; k < value.length; k++) y[row[k]] += value[k] * x[col[k]];
  return y;
}

export const largest = (x: ArrayLike<number>): number =>
  Array.from(x).reduce((max, entry) => Math.max(max, Math.abs(entry)), 0);
export const length = (x: ArrayLike<number>): number =>
  Math.sqrt(Array.from(x).reduce((sum, entry) => sum + entry * entry, 0));
export const minus = (x: ArrayLike<number>, y: ArrayLike<number>): number[] =>
  list(Math.max(x.length, y.length), (i) => x[i] - y[i]);
export const gap = (x: ArrayLike<number>, y: ArrayLike<number>): number => largest(minus(x, y));

/** The stencil (below, diagonal, above) along each axis of a grid with m points a side. */
export function stencil(m: number, axes: number, below: number, diagonal: number, above: number): Entries {
  const n = m ** axes;
  const [row, col, value] = [list(n, (i) => i), list(n, (i) => i), list(n, () => diagonal)];
  for (let axis = 0; axis < axes; axis++) {
    const step = m ** axis;
    for (let i = 0; i < n; i++) {
      if (Math.floor(i / step) % m === 0) continue;
      row.push(i, i - step);
      col.push(i - step, i);
      value.push(below, above);
    }
  }
  return { rows: n, cols: n, row, col, value };
}

export const inner = (x: ArrayLike<number>, y: ArrayLike<number>) =>
  Array.from(x).reduce((total, value, i) => total + value * y[i], 0);

/** The most by which a block of u lies outside its cone. */
export function outside(cones: ArrayLike<number>, u: ArrayLike<number>) {
  const rest = Array.from(u);
  return Array.from(cones).reduce((worst, size) => {
    const [t, ...v] = rest.splice(0, size);
    return Math.max(worst, Math.hypot(...v) - t);
  }, 0);
}
