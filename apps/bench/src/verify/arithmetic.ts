// Plain loops that share no code with the solvers, so that a fault in a kernel cannot hide itself. NaN spreads.
import type { Matrix } from '@orthant/linalg';

export type Vector = Float64Array;

export function eachEntry(A: Matrix, visit: (i: number, j: number, value: number) => void): void {
  for (let i = 0; i < A.rows; i++) {
    if ('rowStart' in A) for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) visit(i, A.col[p], A.value[p]);
    else for (let j = 0; j < A.cols; j++) visit(i, j, A.data[i * A.cols + j]);
  }
}

export function product(A: Matrix, x: Vector): Vector {
  const y = new Float64Array(A.rows);
  eachEntry(A, (i, j, value) => (y[i] += value * x[j]));
  return y;
}

export function transposedProduct(A: Matrix, y: Vector): Vector {
  const x = new Float64Array(A.cols);
  eachEntry(A, (i, j, value) => (x[j] += value * y[i]));
  return x;
}

/** An absent term counts as zero. */
export function plus(u: Vector, v?: Vector | null, factor: number = 1): Vector {
  return v ? u.map((value, i) => value + factor * v[i]) : u;
}

export function inner(u: Vector, v: Vector): number {
  return u.reduce((total, value, i) => total + value * v[i], 0);
}

/** The largest magnitude in any of the vectors. */
export function largest(...vectors: (Vector | null | undefined)[]): number {
  return Math.max(0, ...vectors.map((v) => v?.reduce((most, value) => Math.max(most, Math.abs(value)), 0) ?? 0));
}

export function euclidean(v: Vector): number {
  const size = largest(v) || 1;
  return size * Math.sqrt(v.reduce((total, value) => total + (value / size) ** 2, 0));
}

export interface Box {
  readonly lower?: Vector | number | null;
  readonly upper?: Vector | number | null;
}

export function boundAt(side: Box['lower'], i: number): number | undefined {
  return typeof side === 'number' ? side : side?.[i];
}

/** x − clamp(x − w), in a form in which a large x cannot absorb w. A missing lower bound is `floor`. */
export function naturalResidual(x: Vector, w: Vector, { lower, upper }: Box, floor: number): Vector {
  return x.map((value, i) =>
    Math.max(value - (boundAt(upper, i) ?? Infinity), Math.min(w[i], value - (boundAt(lower, i) ?? floor))),
  );
}

/** The most by which a block (t, v) misses ‖v‖ ≤ t. */
export function coneViolation(s: Vector, cones: ArrayLike<number>): number {
  let worst = 0;
  let start = 0;
  for (const size of Array.from(cones)) {
    worst = Math.max(worst, euclidean(s.subarray(start + 1, start + size)) - s[start]);
    start += size;
  }
  return worst;
}
