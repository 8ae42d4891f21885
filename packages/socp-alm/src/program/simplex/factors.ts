// The factors of a basis, kept up by the method of J. Forrest and J. Tomlin, "Updated triangular factors of the basis to
// maintain sparsity in the product form simplex method", 1972.
import type { Work } from '@orthant/core/internal';
import type { SparseMatrix } from '@orthant/linalg';
import { Elimination } from './elimination';
import { Lines } from '../lines';

/** Beside a right side of order 1, an entry this small is what cancellation has left of a zero. */
const TINY = 1e-14;
/** Rounding builds up over the updates, so there are no more than this between two factorizations. */
const MAX_UPDATES = 200;
/** An entry costs about this many times as much to factor as to use in the solves of one step. */
const FACTORING_COST = 10;

/** A dense vector with a list of its nonzeros. */
export class Listed {
  readonly value: Float64Array;
  readonly index: Int32Array;
  count: number = 0;

  constructor(length: number) {
    this.value = new Float64Array(length);
    this.index = new Int32Array(length);
  }

  clear(): void {
    const { value, index, count } = this;
    for (let k = 0; k < count; k++) value[index[k]] = 0;
    this.count = 0;
  }

  put(i: number, entry: number): void {
    this.value[(this.index[this.count++] = i)] = entry;
  }
}

/** The pivots from `first` up to `last`, in either direction, each eliminated from v by its line. Zeros cost one test. */
function sweep(lines: Lines, order: Int32Array, first: number, last: number, by: number, v: Float64Array): void {
  for (let k = first; k !== last; k += by) {
    const t = v[order[k]];
    if (Math.abs(t) > TINY) lines.subtract(order[k], t, v);
  }
}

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
  /** The pivots whose columns, and whose rows, have entries in L. */
  private readonly busyColumns: Listed;
  private readonly busyRows: Listed;
  /** The pivots of U. An update moves one to the end, and leaves in its place the spare row m, which is always zero. */
  private readonly order: Int32Array;
  private readonly place: Int32Array;
  private readonly rowOf: Int32Array;
  /** The entering column before U, and the leaving row after it. */
  private readonly spike: Listed;
  private readonly leaving: Listed;
  private freshEntries: number = 0;
  /** What the growth of the factors has cost since they were fresh. */
  private waste: number = 0;

  /** The rows of `columns` are the columns of [A −I]. Vectors for the solves need m + 1 entries. */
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
    this.order = new Int32Array(m + MAX_UPDATES);
    this.place = new Int32Array(m);
    this.rowOf = new Int32Array(columns.rows);
  }

  /** Whether fresh factors would pay. */
  get isStale(): boolean {
    const cost = FACTORING_COST * (this.freshEntries + 2 * this.basic.length) + this.elimination.operations;
    return this.updates === MAX_UPDATES || this.waste > 2 * cost;
  }

  /** Factors as many of the chosen columns as are independent. A row that they leave without a pivot gets its slack. */
  *factor(chosen: Int32Array): Work<void> {
    yield* this.elimination.run(chosen);
    this.arrange();
  }

  private arrange(): void {
    const { elimination, basic, rowOf, lowerRows, upperRows, upperColumns, busyColumns, busyRows } = this;
    const { lower, upper, order, diagonal } = elimination;
    const m = basic.length;
    rowOf.fill(-1);
    for (let i = 0, rank = elimination.rank; i < m; i++) {
      if (basic[i] >= 0) rowOf[basic[i]] = i;
      else [basic[i], diagonal[i], order[rank++]] = [this.columns.rows - m + i, -1, i];
    }
    for (const lines of [lowerRows, upperRows, upperColumns, this.operations]) lines.clear();
    this.entries = this.updates = this.waste = busyColumns.count = busyRows.count = 0;
    for (let k = 0; k < m; k++) {
      const r = (this.order[k] = order[k]);
      this.place[r] = k;
      if (lower.size(r) > 0) busyColumns.put(r, 1);
      if (lowerRows.size(r) > 0) busyRows.put(r, 1);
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

  /** v ← B⁻¹v. Only the values of v are read. The column that is to enter must be solved as such. */
  solve(v: Listed, isEntering: boolean = false): void {
    const { operations, order, busyColumns, spike } = this;
    const { value } = v;
    const m = this.basic.length;
    sweep(this.elimination.lower, busyColumns.index, 0, busyColumns.count, 1, value);
    for (let k = 0; k < this.updates; k++) value[operations.index[operations.start[k]]] += operations.dot(k, value);
    if (isEntering) {
      spike.count = 0;
      for (let i = 0; i < m; i++) if (Math.abs(value[i]) > TINY) spike.put(i, value[i]);
    }
    this.substitute(this.upperColumns, order, m + this.updates - 1, -1, -1, v);
  }

  /** v ← B⁻ᵀv. If v is the unit vector of the row that is to leave, that row must be named. */
  solveTransposed(v: Listed, leavingRow: number = -1): void {
    const { operations, order, busyRows, leaving } = this;
    const { value, index } = v;
    const m = this.basic.length;
    this.substitute(this.upperRows, order, leavingRow < 0 ? 0 : this.place[leavingRow], m + this.updates, 1, v);
    leaving.count = 0;
    for (let k = 0; leavingRow >= 0 && k < v.count; k++) leaving.put(index[k], value[index[k]]);
    for (let k = this.updates - 1; k >= 0; k--) {
      const t = value[operations.index[operations.start[k]]];
      if (t !== 0) operations.subtract(k, -t, value);
    }
    sweep(this.lowerRows, busyRows.index, busyRows.count - 1, -1, -1, value);
    let count = 0;
    for (let i = 0; i < m; i++) {
      if (Math.abs(value[i]) > TINY) index[count++] = i;
      else value[i] = 0;
    }
    v.count = count;
  }

  private substitute(lines: Lines, order: Int32Array, first: number, last: number, by: number, v: Listed): void {
    const { diagonal } = this.elimination;
    const { value, index } = v;
    let count = 0;
    for (let k = first; k !== last; k += by) {
      const i = order[k];
      const entry = value[i];
      if (entry === 0) continue;
      if (Math.abs(entry) > TINY) lines.subtract((index[count++] = i), (value[i] = entry / diagonal[i]), value);
      else value[i] = 0;
    }
    v.count = count;
  }

  /** Variable q takes row r, after the solves for both. `pivot` is entry r of B⁻¹a_q. */
  replace(r: number, q: number, pivot: number): void {
    const { upperRows, upperColumns, operations, spike, leaving } = this;
    const { diagonal } = this.elimination;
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
    this.order[this.place[r]] = m;
    this.order[(this.place[r] = m + this.updates++)] = r;
    this.basic[r] = q;
    this.waste += this.entries - this.freshEntries;
  }
}
