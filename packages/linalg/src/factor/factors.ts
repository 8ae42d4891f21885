import { FactoredMatrix } from './factored-matrix';
import { TriangularFactor } from './triangular-factor';

/** A = L D U with unit triangular L and U, and U = Lᵀ if A is symmetric. D may have symmetric 2 by 2 blocks. */
export class Factors extends FactoredMatrix {
  readonly lower: TriangularFactor = new TriangularFactor();
  upper: TriangularFactor = this.lower;
  /** The row and the column of A that hold each pivot. */
  readonly pivotRow: Int32Array;
  readonly pivotCol: Int32Array;
  /** For each 2 by 2 block: its first position, then the off-diagonal entry of its inverse. */
  couplings: number[] = [];
  private work: Float64Array | undefined = undefined;

  constructor(order: number) {
    super(order);
    this.pivotRow = new Int32Array(order);
    this.pivotCol = new Int32Array(order);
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
    this.couplings.length = 0;
    this.clearPivots();
  }

  addPivot(row: number, col: number, inverse: number): void {
    this.pivotRow[this.count] = row;
    this.pivotCol[this.count] = col;
    this.inverse[this.count++] = inverse;
  }

  get entries(): number {
    return this.count + this.lower.entries + (this.upper === this.lower ? 0 : this.upper.entries);
  }

  columnOf(k: number): number {
    return this.pivotCol[k];
  }

  override energy(b: Float64Array): number {
    this.lower.forward(b);
    let total = 0;
    for (let k = 0; k < this.count; k++) total += b[this.pivotRow[k]] * this.inverse[k] * b[this.pivotRow[k]];
    return total;
  }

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
