/** Most columns of A and B in one call of `update`. */
export const MAX_DEPTH: number = 128;

/** The cubic work, on column-major matrices in one shared heap. Matrix arguments are offsets into `heap`. */
export interface Kernels {
  readonly backend: 'simd' | 'portable';
  /** The first offset that callers may use. */
  readonly base: number;
  /** Replaced when it grows, so read it after `reserve`. */
  heap: Float64Array;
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
}
