/** Why a factorization cannot be used, and the index in A (of a row or a column) of the pivot that showed it. */
export interface FactorizationFailure {
  readonly reason: 'singular' | 'not-definite';
  readonly pivot: number;
}

/** The pivots of an elimination, and solves with its factors. Each subclass stores those in its own way. */
export abstract class FactoredMatrix {
  /** The reciprocals of the pivots. */
  readonly inverse: Float64Array;
  count: number = 0;
  negativePivots: number = 0;
  regularizedPivots: number = 0;
  failure: FactorizationFailure | undefined = undefined;

  constructor(readonly order: number) {
    this.inverse = new Float64Array(order);
  }

  /** Stored entries, pivots included. */
  abstract get entries(): number;

  /** The column of A that holds pivot k. */
  abstract columnOf(k: number): number;

  /** x ← A⁻¹ b or A⁻ᵀ b. It overwrites b, which must not be x. */
  abstract solve(b: Float64Array, x: Float64Array, transposed: boolean): void;

  /** For a definite A, bᵀA⁻¹b from half a solve, if the storage offers that. It overwrites b. */
  energy?(b: Float64Array): number;

  /** The position of the pivot of least magnitude. */
  weakestPivot(): number {
    const { inverse } = this;
    let weakest = 0;
    for (let k = 1; k < this.count; k++) if (Math.abs(inverse[k]) > Math.abs(inverse[weakest])) weakest = k;
    return weakest;
  }

  protected clearPivots(): void {
    this.count = this.negativePivots = this.regularizedPivots = 0;
    this.failure = undefined;
  }
}
