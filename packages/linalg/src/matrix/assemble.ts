import { SparseMatrix } from './sparse-matrix';
import type { Triplets } from './triplets';
import type { Matrix } from './types';

/** Rows longer than this are sorted in O(k log k); insertion is faster below it. */
const SHORT_ROW = 32;

function sortLongRow(col: Int32Array, value: Float64Array, start: number, end: number): void {
  let sorted = true;
  for (let p = start + 1; p < end && sorted; p++) sorted = col[p - 1] <= col[p];
  if (sorted) return;
  const columns = col.slice(start, end);
  const values = value.slice(start, end);
  // Column and position in one exact number, which sorts without a comparator.
  const keys = new Float64Array(end - start);
  for (let k = 0; k < keys.length; k++) keys[k] = columns[k] * keys.length + k;
  keys.sort();
  for (let k = 0; k < keys.length; k++) {
    const from = keys[k] - Math.floor(keys[k] / keys.length) * keys.length;
    col[start + k] = columns[from];
    value[start + k] = values[from];
  }
}

/** Makes a matrix of rows whose entries are in any order: sorts them in place, and adds duplicates. */
export function fromUnsortedRows(
  rows: number,
  cols: number,
  rowStart: Int32Array,
  col: Int32Array,
  value: Float64Array,
): SparseMatrix {
  let kept = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    const first = kept;
    const end = rowStart[i + 1];
    if (end - p > SHORT_ROW) sortLongRow(col, value, p, end);
    for (; p < end; p++) {
      const j = col[p];
      const entry = value[p];
      let place = kept;
      while (place > first && col[place - 1] > j) place--;
      if (place > first && col[place - 1] === j) {
        value[place - 1] += entry;
        continue;
      }
      for (let q = kept++; q > place; q--) {
        col[q] = col[q - 1];
        value[q] = value[q - 1];
      }
      col[place] = j;
      value[place] = entry;
    }
    rowStart[i + 1] = kept;
  }
  if (kept === col.length) return new SparseMatrix(rows, cols, rowStart, col, value);
  return new SparseMatrix(rows, cols, rowStart, col.slice(0, kept), value.slice(0, kept));
}

/** Turns counts held in `starts[k + 1]` into the start of each group k. */
export function accumulate(starts: Int32Array): Int32Array {
  for (let k = 1; k < starts.length; k++) starts[k] += starts[k - 1];
  return starts;
}

/** Compresses the first `count` of triplets that are known to be valid. */
export function fromTriplets({ rows, cols, row, col, value }: Triplets, count: number = value.length): SparseMatrix {
  const rowStart = new Int32Array(rows + 1);
  let byRows = count === value.length;
  for (let k = 0, previous = 0; k < count; k++) {
    const i = row[k];
    if (i < previous) byRows = false;
    rowStart[(previous = i) + 1]++;
  }
  accumulate(rowStart);
  if (byRows) return fromUnsortedRows(rows, cols, rowStart, new Int32Array(col), new Float64Array(value));
  const next = rowStart.slice();
  const columns = new Int32Array(count);
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const p = next[row[k]]++;
    columns[p] = col[k];
    values[p] = value[k];
  }
  return fromUnsortedRows(rows, cols, rowStart, columns, values);
}

/** Visits the stored entries of a sparse matrix, or the nonzeros of a dense one, row by row. */
export function forEachEntry(A: Matrix, visit: (i: number, j: number, value: number) => void): void {
  if (A instanceof SparseMatrix) {
    const { rowStart, col, value } = A;
    for (let i = 0; i < A.rows; i++) for (let p = rowStart[i]; p < rowStart[i + 1]; p++) visit(i, col[p], value[p]);
    return;
  }
  const { rows, cols, data } = A;
  for (let i = 0, p = 0; i < rows; i++) for (let j = 0; j < cols; j++, p++) if (data[p] !== 0) visit(i, j, data[p]);
}

/** Collects the entries of a sparse matrix in any order. Duplicates add, and zeros stay in the pattern. */
export class SparseBuilder {
  private row: Int32Array;
  private col: Int32Array;
  private value: Float64Array;
  count: number = 0;

  constructor(
    readonly rows: number,
    readonly cols: number,
    capacity: number = 16,
  ) {
    this.row = new Int32Array(capacity);
    this.col = new Int32Array(capacity);
    this.value = new Float64Array(capacity);
  }

  add(i: number, j: number, value: number): void {
    if (this.count === this.row.length) this.grow();
    this.row[this.count] = i;
    this.col[this.count] = j;
    this.value[this.count++] = value;
  }

  /** Adds factor × A with its first entry at (top, left). */
  addBlock(top: number, left: number, A: Matrix, factor: number = 1): void {
    forEachEntry(A, (i, j, value) => this.add(top + i, left + j, factor * value));
  }

  build(): SparseMatrix {
    const { rows, cols, row, col, value, count } = this;
    return fromTriplets({ rows, cols, row, col, value }, count);
  }

  private grow(): void {
    const { row, col, value } = this;
    const capacity = 2 * row.length + 16;
    (this.row = new Int32Array(capacity)).set(row);
    (this.col = new Int32Array(capacity)).set(col);
    (this.value = new Float64Array(capacity)).set(value);
  }
}
