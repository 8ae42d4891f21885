// The factors of a basis, kept up by the method of J. Forrest and J. Tomlin, "Updated triangular factors of the basis to
// maintain sparsity in the product form simplex method", 1972.
import type { Work } from '@orthant/core/internal';
import type { SparseMatrix } from '@orthant/linalg';
import { Elimination } from './elimination';
import { Lines } from '../lines';
import { Listed } from './listed';
import { sweepBusy, Triangle } from './triangle';

/** A solve is expected to be sparse if the like of it have filled less than this share of the rows. */
const SPARSE = 0.15;
/** About this many solves count as recent. */
const MEMORY = 16;
/** Rounding builds up over the updates, so there are no more than this between two factorizations. */
const MAX_UPDATES = 200;
/** An entry costs about this many times as much to factor as to use in the solves of one step. */
const FACTORING_COST = 8;

/** B = L R⁻¹ U, where R holds the row operations of the updates. A basic variable stands in the row of its pivot. */
export class Factors {
  /** The basic variable of each row. */
  readonly basic: Int32Array;
  updates: number = 0;
  /** The entries of the factors now. */
  entries: number = 0;
  private readonly elimination: Elimination;
  private readonly lowerRows: Lines;
  private readonly upperRows: Lines;
  private readonly upperColumns: Lines;
  private readonly operations: Lines = new Lines(MAX_UPDATES);
  private readonly L: Triangle;
  /** The pivots whose columns, and whose rows, have entries in L. */
  private readonly busyColumns: Listed;
  private readonly busyRows: Listed;
  /** The pivots of U. An update moves one to the end, and leaves in its place the spare row m, which is always zero. */
  private readonly U: Triangle;
  private readonly rowOf: Int32Array;
  /** The entering column before U, and the leaving row after it. */
  private readonly spike: Listed;
  private readonly leaving: Listed;
  private freshEntries: number = 0;
  /** What the growth of the factors has cost since they were fresh. */
  private waste: number = 0;

  /** The rows of `columns` are the columns of [A −I]. */
  constructor(private readonly columns: SparseMatrix) {
    const m = columns.cols;
    this.elimination = new Elimination(columns);
    this.basic = this.elimination.columnOf;
    this.lowerRows = new Lines(m);
    this.upperRows = new Lines(m);
    this.upperColumns = new Lines(m);
    this.busyColumns = new Listed(m);
    this.busyRows = new Listed(m);
    this.spike = new Listed(m);
    this.leaving = new Listed(m);
    this.L = new Triangle(this.elimination.order, new Float64Array(m).fill(1));
    this.U = new Triangle(new Int32Array(m + MAX_UPDATES), this.elimination.diagonal);
    this.rowOf = new Int32Array(columns.rows);
  }

  /** A vector with room for the solves. */
  newVector(): Listed {
    return new Listed(this.basic.length + 1, this.basic.length + MAX_UPDATES);
  }

  /** Whether fresh factors would pay. */
  get isStale(): boolean {
    const cost = FACTORING_COST * (this.freshEntries + 2 * this.basic.length) + this.elimination.operations;
    return this.updates === MAX_UPDATES || this.waste > cost;
  }

  /** Factors as many of the chosen columns as are independent. A row that they leave without a pivot gets its slack. */
  *factor(chosen: Int32Array): Work<void> {
    yield* this.elimination.run(chosen);
    this.arrange();
  }

  private arrange(): void {
    const { elimination, basic, rowOf, lowerRows, upperRows, upperColumns, L, U } = this;
    const { lower, upper, order, diagonal } = elimination;
    const m = basic.length;
    rowOf.fill(-1);
    for (let i = 0, rank = elimination.rank; i < m; i++) {
      if (basic[i] >= 0) rowOf[basic[i]] = i;
      else [basic[i], diagonal[i], order[rank++]] = [this.columns.rows - m + i, -1, i];
    }
    for (const lines of [lowerRows, upperRows, upperColumns, this.operations]) lines.clear();
    this.entries = this.updates = this.waste = 0;
    U.length = m;
    this.busyColumns.clear();
    this.busyRows.clear();
    for (let k = 0; k < m; k++) {
      const r = (U.order[k] = order[k]);
      L.place[r] = U.place[r] = k;
      if (lower.size(r) > 0) this.busyColumns.add(r, 1);
      if (lowerRows.size(r) > 0) this.busyRows.add(r, 1);
      for (let p = lower.start[r]; p < lower.end[r]; p++) lowerRows.add(lower.index[p], r, lower.value[p]);
      for (let p = upper.start[r]; p < upper.end[r]; p++) {
        const column = rowOf[upper.index[p]];
        if (column < 0) continue;
        upperRows.add(r, column, upper.value[p]);
        upperColumns.add(column, r, upper.value[p]);
      }
      this.entries += lower.size(r) + upper.size(r);
    }
    this.freshEntries = this.entries;
  }

  /** v ← B⁻¹v. The column that is to enter must be solved as such. */
  solve(v: Listed, isEntering: boolean = false): void {
    const { operations } = this;
    const isSparse = this.isSparse(v);
    if (isSparse) this.L.hop(this.elimination.lower, 1, v);
    else sweepBusy(this.elimination.lower, this.busyColumns, 1, v);
    for (let k = 0; k < this.updates; k++) {
      const change = operations.dot(k, v.value);
      const r = operations.index[operations.start[k]];
      if (!isSparse) v.value[r] += change;
      else if (change !== 0) v.add(r, change);
    }
    if (isEntering && !isSparse) v.relist();
    if (isEntering) this.spike.copy(v);
    this.substitute(this.upperColumns, -1, v, isSparse);
    v.usualCount += (v.count - v.usualCount) / MEMORY;
  }

  /** v ← B⁻ᵀv. The unit vector of the row that is to leave must be solved as such. */
  solveTransposed(v: Listed, isLeaving: boolean = false): void {
    const { operations } = this;
    const { start, end, index, value } = operations;
    const isSparse = this.isSparse(v);
    this.substitute(this.upperRows, 1, v, isSparse);
    if (isLeaving) this.leaving.copy(v);
    for (let k = this.updates - 1; k >= 0; k--) {
      const t = v.value[index[start[k]]];
      if (t === 0) continue;
      if (isSparse) for (let p = start[k] + 1; p < end[k]; p++) v.add(index[p], t * value[p]);
      else operations.subtract(k, -t, v.value);
    }
    if (isSparse) this.L.hop(this.lowerRows, -1, v);
    else {
      sweepBusy(this.lowerRows, this.busyRows, -1, v);
      v.relist();
    }
    v.usualCount += (v.count - v.usualCount) / MEMORY;
  }

  private isSparse({ count, usualCount }: Listed): boolean {
    return Math.max(count, usualCount) < SPARSE * this.basic.length;
  }

  private substitute(lines: Lines, by: number, v: Listed, isSparse: boolean): void {
    if (isSparse) this.U.hop(lines, by, v);
    else this.U.sweep(lines, by, v);
  }

  /** Variable q takes row r, after the solves for both. `pivot` is entry r of B⁻¹a_q. */
  replace(r: number, q: number, pivot: number): void {
    const { upperRows, upperColumns, operations, spike, leaving, U } = this;
    const { diagonal } = U;
    const m = this.basic.length;
    this.entries += spike.count + leaving.count - upperRows.size(r) - upperColumns.size(r);
    for (let p = upperRows.start[r]; p < upperRows.end[r]; p++) upperColumns.remove(upperRows.index[p], r);
    for (let p = upperColumns.start[r]; p < upperColumns.end[r]; p++) upperRows.remove(upperColumns.index[p], r);
    upperRows.empty(r);
    upperColumns.empty(r);
    upperColumns.reserve(r, spike.count);
    for (let k = 0; k < spike.count; k++) {
      const i = spike.index[k];
      if (i === r) continue;
      upperColumns.add(r, i, spike.value[i]);
      upperRows.add(i, r, spike.value[i]);
    }
    // Row r of U⁻¹ holds the multiples of the later rows that clear row r. The first entry names the row, and adds nothing.
    operations.reserve(this.updates, leaving.count + 1);
    operations.add(this.updates, r, 0);
    for (let k = 0; k < leaving.count; k++) {
      const i = leaving.index[k];
      if (i !== r) operations.add(this.updates, i, leaving.value[i] * diagonal[r]);
    }
    diagonal[r] *= pivot;
    U.order[U.place[r]] = m;
    U.order[(U.place[r] = U.length++)] = r;
    this.updates++;
    this.basic[r] = q;
    this.waste += this.entries - this.freshEntries;
  }
}
