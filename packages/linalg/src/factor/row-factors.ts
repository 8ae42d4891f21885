import { checkCapacity, type Work } from '@orthant/core/internal';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import { transpose } from '../matrix/structure';
import { IndexQueue } from '../sparse/index-queue';
import { FactoredMatrix } from './factored-matrix';
import { THRESHOLD } from './lu-front';
import { grown } from './triangular-factor';

/** For Aᵀ: the order in which rows are eliminated, the column that each should pivot on, and where the diagonal blocks start. */
export interface RowPlan {
  readonly rowAt: Int32Array;
  readonly colAt: Int32Array;
  readonly blockStart: Int32Array;
  /** Whether the order suits any pivots, so that the planned columns mean nothing. */
  readonly isFree: boolean;
}

/** With a free choice, a pivot is at least this share of the largest entry. */
const FREE_THRESHOLD = 0.1;

/** Multiplications between two pauses, which take about a millisecond; and what an entry costs beside them. */
const PAUSE_EFFORT = 5e5;
const ENTRY_OVERHEAD = 20;

/**
 * The left-looking method with threshold pivoting (J. R. Gilbert and T. Peierls, "Sparse partial pivoting in time
 * proportional to arithmetic operations", 1988), with a queue in place of their search. It takes A column by column, so
 * in here rows and columns are those of Aᵀ = L U, which is block lower triangular. Only the diagonal blocks are factored:
 * what lies left of them stays as it is. U has a unit diagonal, and the indices of both factors are columns.
 */
export class RowFactors extends FactoredMatrix {
  private plan!: RowPlan;
  private values: Float64Array = new Float64Array(0);
  private indices: Int32Array = new Int32Array(0);
  /** Row k of L starts at `starts[2k]`, and row k of U at `starts[2k + 1]`. */
  private readonly starts: Int32Array = new Int32Array(2 * this.order + 1);
  /** The pivot columns so far and then the planned ones, and the inverse of that. */
  private readonly colAt: Int32Array = new Int32Array(this.order);
  private readonly placeOf: Int32Array = new Int32Array(this.order);
  /** The row at hand, the last step at which each column was in it, and its columns that hold no pivot yet. */
  private readonly row: Float64Array = new Float64Array(this.order);
  private readonly seen: Int32Array = new Int32Array(this.order);
  private readonly open: Int32Array = new Int32Array(this.order);
  private readonly pending: IndexQueue = new IndexQueue(this.order);
  /** With a free choice, estimates of the columns' lengths. */
  private lengths: Int32Array | undefined;
  private block: number = 0;

  get entries(): number {
    return this.count + this.starts[2 * this.count];
  }

  columnOf(k: number): number {
    return this.plan.rowAt[k];
  }

  /** It gives up, and returns false, once interchanges have led to more than `mostEntries`. */
  *factor(A: SparseMatrix, plan: RowPlan, expected: number, mostEntries: number): Work<boolean> {
    this.clearPivots();
    this.plan = plan;
    this.block = 0;
    this.colAt.set(plan.colAt);
    for (let k = 0; k < this.order; k++) this.placeOf[plan.colAt[k]] = k;
    this.seen.fill(-1);
    this.lengths = plan.isFree ? plan.colAt.map((_, i) => A.rowStart[i + 1] - A.rowStart[i]) : undefined;
    this.reserve(expected + this.order);
    const flipped = transpose(A);
    for (;;) {
      for (let effort = 0; effort < PAUSE_EFFORT; effort += this.eliminateRow(flipped)) {
        if (this.count === this.order || this.failure) return true;
        if (this.entries > mostEntries) return false;
      }
      yield;
    }
  }

  solve(b: Float64Array, x: Float64Array, transposed: boolean): void {
    if (!transposed) return this.solveByColumns(b, x);
    const { values, indices, starts, colAt, inverse } = this;
    const { rowAt, blockStart } = this.plan;
    for (let block = 1; block < blockStart.length; block++) {
      for (let k = blockStart[block - 1]; k < blockStart[block]; k++) {
        let t = b[rowAt[k]];
        for (let p = starts[2 * k], end = starts[2 * k + 1]; p < end; p++) t -= values[p] * x[indices[p]];
        x[colAt[k]] = t * inverse[k];
      }
      for (let k = blockStart[block] - 2; k >= blockStart[block - 1]; k--) {
        let t = x[colAt[k]];
        for (let p = starts[2 * k + 1], end = starts[2 * k + 2]; p < end; p++) t -= values[p] * x[indices[p]];
        x[colAt[k]] = t;
      }
    }
  }

  private solveByColumns(b: Float64Array, x: Float64Array): void {
    const { values, indices, starts, colAt, inverse } = this;
    const { rowAt, blockStart } = this.plan;
    for (let block = blockStart.length - 1; block > 0; block--) {
      for (let k = blockStart[block - 1]; k < blockStart[block]; k++) {
        const t = b[colAt[k]];
        for (let p = starts[2 * k + 1], end = starts[2 * k + 2]; p < end; p++) b[indices[p]] -= values[p] * t;
      }
      for (let k = blockStart[block] - 1; k >= blockStart[block - 1]; k--) {
        const t = (x[rowAt[k]] = b[colAt[k]] * inverse[k]);
        for (let p = starts[2 * k], end = starts[2 * k + 1]; p < end; p++) b[indices[p]] -= values[p] * t;
      }
    }
  }

  private reserve(length: number): void {
    if (length <= this.values.length) return;
    checkCapacity(1.5 * length, `The factors of the sparse matrix of order ${this.order}`);
    this.values = grown(this.values, length);
    this.indices = grown(this.indices, length);
  }

  /** Subtracts from the next row the rows of U that it meets, earliest first. It returns the effort. */
  private eliminateRow({ rowStart, col, value }: SparseMatrix): number {
    const { count: k, starts, row, seen, open, placeOf, colAt, pending, plan } = this;
    if (k === plan.blockStart[this.block + 1]) this.block++;
    const first = plan.blockStart[this.block];
    let used = starts[2 * k];
    this.reserve(used + this.order);
    const { values, indices } = this;
    let openCount = 0;
    let effort = 0;
    for (let p = rowStart[plan.rowAt[k]], end = rowStart[plan.rowAt[k] + 1]; p < end; p++) {
      const j = col[p];
      if (value[p] === 0) continue;
      seen[j] = k;
      row[j] = value[p];
      if (placeOf[j] >= k) open[openCount++] = j;
      else if (placeOf[j] >= first) pending.push(placeOf[j]);
      else {
        indices[used] = j;
        values[used++] = value[p];
      }
    }
    while (!pending.isEmpty) {
      const earlier = pending.pop();
      const t = row[colAt[earlier]];
      if (t === 0) continue;
      indices[used] = colAt[earlier];
      values[used++] = t;
      const end = starts[2 * earlier + 2];
      effort += end - starts[2 * earlier + 1];
      for (let p = starts[2 * earlier + 1]; p < end; p++) {
        const j = indices[p];
        if (seen[j] === k) {
          row[j] -= t * values[p];
          continue;
        }
        seen[j] = k;
        row[j] = -t * values[p];
        if (placeOf[j] >= k) open[openCount++] = j;
        else pending.push(placeOf[j]);
      }
    }
    starts[2 * k + 1] = used;
    this.takePivot(openCount);
    return effort + ENTRY_OVERHEAD * (used - starts[2 * k] + openCount);
  }

  /** Of the entries that are large enough, the pivot is the one whose column is shortest, or planned soonest. The rest go to U. */
  private takePivot(openCount: number): void {
    const { count: k, starts, row, open, placeOf, colAt, values, indices, lengths } = this;
    let largest = 0;
    for (let q = 0; q < openCount; q++) largest = Math.max(largest, Math.abs(row[open[q]]));
    const floor = (lengths ? FREE_THRESHOLD : THRESHOLD) * largest;
    const rank = lengths ?? placeOf;
    let pivot = -1;
    for (let q = 0; q < openCount; q++)
      if (Math.abs(row[open[q]]) >= floor && (pivot < 0 || rank[open[q]] < rank[pivot])) pivot = open[q];
    const inverse = pivot < 0 ? 0 : 1 / row[pivot];
    if (inverse === 0 || !Number.isFinite(inverse)) {
      this.failure = { reason: 'singular', pivot: this.plan.rowAt[k] };
      return;
    }
    const place = placeOf[pivot];
    placeOf[(colAt[place] = colAt[k])] = place;
    placeOf[(colAt[k] = pivot)] = k;
    let used = starts[2 * k + 1];
    for (let q = 0; q < openCount; q++) {
      if (open[q] === pivot || row[open[q]] === 0) continue;
      // The pivot's column joins this one. They mostly overlap.
      if (lengths)
        lengths[open[q]] = Math.min(this.order, Math.max(lengths[open[q]], lengths[pivot]) + (lengths[pivot] >> 2));
      indices[used] = open[q];
      values[used++] = row[open[q]] * inverse;
    }
    starts[2 * k + 2] = used;
    this.inverse[this.count++] = inverse;
  }
}
