/** Most columns of A and B in one call of `update`. */
export const MAX_DEPTH: number = 128;

/** Room in `indices`: more than the order of any front that fits in memory. */
export const MAX_INDICES: number = 2 ** 15;

/** The cubic work, on column-major matrices in one shared heap. Matrix arguments are offsets into `heap`. */
export interface Kernels {
  readonly backend: 'simd' | 'portable';
  /** The first offset that callers may use. */
  readonly base: number;
  /** Replaced when it grows, so read it after `reserve`. */
  heap: Float64Array;
  /** The list that `extendAdd` and `gatherRows` read. It is replaced with the heap. */
  indices: Int32Array;
  /** Makes the heap at least this long, keeping its contents. */
  reserve(length: number): void;
  /**
   * C ← C − A diag(d) Bᵀ, with A m by k and B n by k. With `lower`, only the lower triangle of C is needed,
   * and what lies above it is left undefined.
   */
  update(
    m: number,
    n: number,
    k: number,
    a: number,
    lda: number,
    b: number,
    ldb: number,
    d: number,
    c: number,
    ldc: number,
    lower: boolean,
  ): void;
  /** C ← (I − τ v vᵀ) C, with C m by n. */
  reflect(m: number, n: number, v: number, tau: number, c: number, ldc: number): void;
  /** Adds a packed square (its lower triangle, if symmetric) to the rows and columns `indices` of the front at `start`. */
  extendAdd(order: number, from: number, start: number, size: number, symmetric: boolean): void;
  /** Packs what is left of a front after `done` pivots at `to`, which is not above it, and returns where it ends. */
  packRest(start: number, size: number, done: number, to: number, symmetric: boolean): number;
  /**
   * In n columns from c on, exchanges row first + k with row indices[k], for each k below `count` in turn. Those first
   * rows are written as the columns of the matrix at `to`, with the same stride, and are left undefined in place.
   */
  gatherRows(first: number, count: number, n: number, c: number, stride: number, to: number): void;
}
