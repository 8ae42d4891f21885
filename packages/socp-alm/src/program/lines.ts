import type { SparseMatrix } from '@orthant/linalg';

/** Operations on lines between two pauses: a few milliseconds. */
export const SLICE: number = 1e6;
/** The room that a line gets beyond its entries, so that the first few additions do not move it. */
const SLACK = 4;

/** The rows, or the columns, of a sparse matrix that changes. A line that outgrows its room moves to the end. */
export class Lines {
  readonly start: Int32Array;
  readonly end: Int32Array;
  index: Int32Array;
  value: Float64Array;
  private readonly limit: Int32Array;
  private used: number = 0;

  constructor(count: number, room: number = 256) {
    this.index = new Int32Array(room);
    this.value = new Float64Array(room);
    this.start = new Int32Array(count);
    this.end = new Int32Array(count);
    this.limit = new Int32Array(count);
  }

  /** The n columns of A and then its rows, each with the numbers of the lines that cross it. */
  static of({ rows, rowStart, col, value }: SparseMatrix, n: number): Lines {
    const lines = new Lines(n + rows, 2 * col.length + SLACK * (n + rows));
    const sizes = new Int32Array(n + rows);
    for (let p = 0; p < col.length; p++) sizes[col[p]]++;
    for (let k = 0; k < sizes.length; k++) lines.reserve(k, k < n ? sizes[k] : rowStart[k - n + 1] - rowStart[k - n]);
    for (let i = 0; i < rows; i++) {
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
        if (value[p] === 0) continue;
        lines.add(n + i, col[p], value[p]);
        lines.add(col[p], n + i, value[p]);
      }
    }
    return lines;
  }

  clear(): void {
    this.used = 0;
    this.start.fill(0);
    this.end.fill(0);
    this.limit.fill(0);
  }

  size(line: number): number {
    return this.end[line] - this.start[line];
  }

  /** Makes room for `more` entries in a line. This may replace `index` and `value`. */
  reserve(line: number, more: number): void {
    if (this.end[line] + more <= this.limit[line]) return;
    const size = this.size(line);
    const from = this.start[line];
    const to = this.used;
    this.limit[line] = this.used += 2 * size + more + SLACK;
    if (this.used > this.index.length) this.grow();
    const { index, value } = this;
    for (let k = 0; k < size; k++) {
      index[to + k] = index[from + k];
      value[to + k] = value[from + k];
    }
    this.start[line] = to;
    this.end[line] = to + size;
  }

  add(line: number, index: number, value: number): void {
    if (this.end[line] === this.limit[line]) this.reserve(line, 1);
    const p = this.end[line]++;
    this.index[p] = index;
    this.value[p] = value;
  }

  /** The place of an entry, or −1. */
  find(line: number, wanted: number): number {
    const { index } = this;
    for (let p = this.start[line], end = this.end[line]; p < end; p++) if (index[p] === wanted) return p;
    return -1;
  }

  /** Removes an entry that is there, and returns its value. */
  remove(line: number, index: number): number {
    const p = this.find(line, index);
    const removed = this.value[p];
    const last = --this.end[line];
    this.index[p] = this.index[last];
    this.value[p] = this.value[last];
    return removed;
  }

  empty(line: number): void {
    this.end[line] = this.start[line];
  }

  /** v ← v − t × line. */
  subtract(line: number, t: number, v: Float64Array): void {
    const { index, value } = this;
    for (let p = this.start[line], end = this.end[line]; p < end; p++) v[index[p]] -= t * value[p];
  }

  dot(line: number, v: Float64Array): number {
    const { index, value } = this;
    let total = 0;
    for (let p = this.start[line], end = this.end[line]; p < end; p++) total += value[p] * v[index[p]];
    return total;
  }

  private grow(): void {
    const { index, value } = this;
    (this.index = new Int32Array(2 * this.used)).set(index);
    (this.value = new Float64Array(2 * this.used)).set(value);
  }
}
