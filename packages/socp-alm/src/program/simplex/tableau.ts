import type { Monitor, Work } from '@orthant/core/internal';
import { SparseMatrix, transpose } from '@orthant/linalg';
import { range } from '@orthant/linalg/internal';
import { SLICE } from '../lines';
import type { Ranged } from '../ranged';
import { Factors } from './factors';
import { Listed } from './listed';

/** The way in which a nonbasic variable may move: 1 up, −1 down, 0 not at all, or, off its bounds, either way. */
export const EITHER: number = 2;
/** Smaller entries of the tableau are taken for zeros in the ratio tests. */
export const LEAST_PIVOT: number = 1e-9;
/** A pivot is found from its row and from its column. If the two differ by this share, the factors have decayed. */
const DECAY = 1e-7;
/** What a step costs however small the program, in operations. */
const OVERHEAD = 500;

function withSlacks(A: SparseMatrix): SparseMatrix {
  const rowStart = A.rowStart.map((start, i) => start + i);
  const col = new Int32Array(rowStart[A.rows]);
  const value = new Float64Array(col.length).fill(-1);
  for (let i = 0; i < A.rows; i++) {
    for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
      col[p + i] = A.col[p];
      value[p + i] = A.value[p];
    }
    col[rowStart[i + 1] - 1] = A.cols + i;
  }
  return new SparseMatrix(A.rows, A.cols + A.rows, rowStart, col, value);
}

/** A basis of K x = 0 with K = [A −I], its point, and the rows and columns of B⁻¹K on demand. */
export class Tableau {
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
  readonly factors: Factors;
  readonly basic: Int32Array;
  readonly isBasic: Uint8Array;
  /** The data as the methods have shifted them for the time being. */
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly x: Float64Array;
  /** The reduced costs. Between two calls of `computeDuals`, only those of variables that may move are kept up. */
  readonly duals: Float64Array;
  readonly way: Int8Array;
  /** Row r of B⁻¹, row r of B⁻¹K for the variables that may move, and column q of B⁻¹K. */
  readonly inverseRow: Listed;
  readonly row: Listed;
  readonly column: Listed;
  readonly spare: Listed;
  /** By how much a bound, or the sign of a dual, may be violated. */
  tolerance: number = 1e-9;
  /** A rough count of the operations so far. */
  work: number = 0;
  private pause: number = SLICE;

  constructor(
    readonly program: Ranged,
    private readonly run: Monitor,
  ) {
    const { rows: m, cols: count } = (this.rows = withSlacks(program.A));
    this.columns = transpose(this.rows);
    this.factors = new Factors(this.columns);
    this.basic = this.factors.basic;
    this.basic.set(range(count).subarray(count - m));
    this.isBasic = new Uint8Array(count);
    (this.cost = new Float64Array(count)).set(program.c);
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.x = new Float64Array(count);
    this.duals = new Float64Array(count);
    this.way = new Int8Array(count);
    this.row = new Listed(count);
    this.inverseRow = this.factors.newVector();
    this.column = this.factors.newVector();
    this.spare = this.factors.newVector();
  }

  /** Whether it is time to let the driver breathe. */
  isPauseDue(): boolean {
    if (this.work < this.pause) return false;
    this.pause = this.work + SLICE;
    return true;
  }

  /** Makes a basis of the chosen variables, as far as they are independent. The others stay where they are. */
  *factor(chosen: Int32Array = this.basic.slice()): Work<void> {
    const { basic, isBasic, way } = this;
    this.run.stats.factorizations++;
    yield* this.factors.factor(chosen);
    isBasic.fill(0);
    for (let i = 0; i < basic.length; i++) isBasic[basic[i]] = 1;
    for (let j = 0; j < way.length; j++) this.rest(j, this.x[j]);
    this.work += this.rows.value.length;
  }

  /** Puts a nonbasic variable at a value, or at the bound that this passes. */
  rest(j: number, value: number): void {
    const low = this.lower[j];
    const high = this.upper[j];
    if (this.isBasic[j]) this.way[j] = 0;
    else {
      this.x[j] = value <= low ? low : value >= high ? high : value;
      this.way[j] = low === high ? 0 : value <= low ? 1 : value >= high ? -1 : EITHER;
    }
  }

  /** How far a variable is outside its bounds. Negative below them. */
  excess(j: number): number {
    const value = this.x[j];
    return value < this.lower[j] ? value - this.lower[j] : value > this.upper[j] ? value - this.upper[j] : 0;
  }

  /** How fast the objective falls as a nonbasic variable moves off. */
  gain(j: number): number {
    return this.way[j] === EITHER ? Math.abs(this.duals[j]) : -this.way[j] * this.duals[j];
  }

  /** B⁻¹ or B⁻ᵀ times the values in `spare`, whatever their size. */
  solveSpare(transposed: boolean): Float64Array {
    const { spare, factors } = this;
    const { value } = spare;
    let size = 0;
    for (let i = 0; i < value.length; i++) size = Math.max(size, Math.abs(value[i]));
    // The solves drop what is tiny beside 1. At this scale that is only what is far below the rounding of the largest entry.
    const scale = size > 1e-200 ? 2 ** (20 - Math.ceil(Math.log2(Math.min(size, 1)))) : 1;
    for (let i = 0; i < value.length; i++) value[i] *= scale;
    // A full count tells the solve to ignore the list.
    spare.count = value.length;
    if (transposed) factors.solveTransposed(spare);
    else factors.solve(spare);
    for (let k = 0; k < spare.count; k++) value[spare.index[k]] /= scale;
    return value;
  }

  /** Corrects the basic entries of x, so that K x = 0. */
  correct(x: Float64Array): void {
    const { basic, spare } = this;
    this.rows.apply(x, spare.value.subarray(0, basic.length));
    const change = this.solveSpare(false);
    for (let i = 0; i < basic.length; i++) x[basic[i]] -= change[i];
  }

  /** The costs, less the combination of rows that makes the basic ones zero. */
  computeDuals(): void {
    const { basic, spare, duals } = this;
    duals.set(this.cost);
    const { rowStart, col, value } = this.rows;
    for (let i = 0; i < basic.length; i++) spare.value[i] = duals[basic[i]];
    const y = this.solveSpare(true);
    for (let k = 0; k < spare.count; k++) {
      const i = spare.index[k];
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) duals[col[p]] -= y[i] * value[p];
    }
    for (let i = 0; i < basic.length; i++) duals[basic[i]] = 0;
  }

  computeValues(): void {
    for (let i = 0; i < this.basic.length; i++) this.x[this.basic[i]] = 0;
    this.correct(this.x);
  }

  /** v ← v + t × column j of K. */
  addColumn(j: number, t: number, v: Listed): void {
    const { rowStart, col, value } = this.columns;
    for (let p = rowStart[j]; p < rowStart[j + 1]; p++) v.add(col[p], t * value[p]);
  }

  computeColumn(q: number): void {
    this.column.clear();
    this.addColumn(q, 1, this.column);
    this.factors.solve(this.column, true);
  }

  computeRow(r: number): void {
    const { inverseRow, row, way } = this;
    inverseRow.clear();
    inverseRow.add(r, 1);
    this.factors.solveTransposed(inverseRow, true);
    this.work += row.combine(this.rows, inverseRow, way);
  }

  /** Whether the row and the column disagree on their pivot, and fresh factors could mend that. */
  hasDecayed(r: number, q: number): boolean {
    const pivot = this.column.value[r];
    return this.factors.updates > 0 && !(Math.abs(pivot - this.row.value[q]) <= DECAY * Math.abs(pivot));
  }

  /** The basic variables move by −t v. */
  moveBasic(t: number, { index, value, count }: Listed): void {
    const { x, basic } = this;
    for (let k = 0; k < count; k++) x[basic[index[k]]] -= t * value[index[k]];
  }

  /** Variable q enters, by the step that takes the variable of row r to `bound`. Its row and column are at hand. */
  exchange(r: number, q: number, bound: number): void {
    const { x, duals, row, column, factors } = this;
    const { index, value } = row;
    const leaving = this.basic[r];
    const step = (x[leaving] - bound) / column.value[r];
    this.moveBasic(step, column);
    x[q] += step;
    const dualStep = duals[q] / value[q];
    for (let k = 0; dualStep !== 0 && k < row.count; k++) duals[index[k]] -= dualStep * value[index[k]];
    duals[leaving] = -dualStep;
    duals[q] = this.way[q] = this.isBasic[leaving] = 0;
    this.isBasic[q] = 1;
    this.rest(leaving, bound);
    factors.replace(r, q, column.value[r]);
    const filled = (column.count + this.inverseRow.count) / this.basic.length;
    this.work +=
      OVERHEAD +
      this.basic.length / 2 +
      Math.min(1, filled) * (4 * this.basic.length + 2 * factors.entries) +
      row.count;
    this.run.stats.innerIterations++;
  }
}
