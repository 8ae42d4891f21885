import { TriangularFactor } from './triangular-factor';

/** Why a factorization cannot be used, and the index in A (of a row or a column) of the pivot that showed it. */
export interface FactorizationFailure {
  readonly reason: 'singular' | 'not-definite';
  readonly pivot: number;
}

/** A = L D U with unit triangular L and U, and U = Lᵀ if A is symmetric. D may have symmetric 2 by 2 blocks. */
export class Factors {
  readonly lower: TriangularFactor = new TriangularFactor();
  upper: TriangularFactor = this.lower;
  /** The row and the column of A that hold each pivot. */
  readonly pivotRow: Int32Array;
  readonly pivotCol: Int32Array;
  /** The diagonal of D⁻¹. */
  readonly inverse: Float64Array;
  /** For each 2 by 2 block: its first position, then the off-diagonal entry of its inverse. */
  couplings: number[] = [];
  count: number = 0;
  negativePivots: number = 0;
  regularizedPivots: number = 0;
  failure: FactorizationFailure | undefined = undefined;
  private work: Float64Array | undefined = undefined;

  constructor(readonly order: number) {
    this.pivotRow = new Int32Array(order);
    this.pivotCol = new Int32Array(order);
    this.inverse = new Float64Array(order);
  }

  /** Two vectors of work space for a factorization. */
  get scratch(): Float64Array {
    return (this.work ??= new Float64Array(2 * this.order));
  }

  /** Empties the factors but keeps their storage. `entries` is the expected size of L. */
  reset(symmetric: boolean, entries: number): void {
    if (symmetric) this.upper = this.lower;
    else if (this.upper === this.lower) this.upper = new TriangularFactor();
    this.lower.reset(entries);
    this.upper.reset(entries);
    this.count = this.negativePivots = this.regularizedPivots = this.couplings.length = 0;
    this.failure = undefined;
  }

  addPivot(row: number, col: number, inverse: number): void {
    this.pivotRow[this.count] = row;
    this.pivotCol[this.count] = col;
    this.inverse[this.count++] = inverse;
  }

  /** The position of the pivot of least magnitude. */
  weakestPivot(): number {
    const { inverse } = this;
    let weakest = 0;
    for (let k = 1; k < this.count; k++) if (Math.abs(inverse[k]) > Math.abs(inverse[weakest])) weakest = k;
    return weakest;
  }

  /** bᵀA⁻¹b for a definite A, from half a solve. It overwrites b. */
  energy(b: Float64Array): number {
    this.lower.forward(b);
    let total = 0;
    for (let k = 0; k < this.count; k++) total += b[this.pivotRow[k]] * this.inverse[k] * b[this.pivotRow[k]];
    return total;
  }

  /** x ← A⁻¹ b or A⁻ᵀ b. It overwrites b, which must not be x. */
  solve(b: Float64Array, x: Float64Array, transposed: boolean): void {
    const { inverse, couplings } = this;
    const from = transposed ? this.pivotCol : this.pivotRow;
    const to = transposed ? this.pivotRow : this.pivotCol;
    (transposed ? this.upper : this.lower).forward(b);
    for (let k = 0; k < this.count; k++) x[to[k]] = b[from[k]] * inverse[k];
    for (let c = 0; c < couplings.length; c += 2) {
      const k = couplings[c];
      x[to[k]] += couplings[c + 1] * b[from[k + 1]];
      x[to[k + 1]] += couplings[c + 1] * b[from[k]];
    }
    (transposed ? this.lower : this.upper).backward(x);
  }
}
