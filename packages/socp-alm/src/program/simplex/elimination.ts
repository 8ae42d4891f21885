// Gaussian elimination with the pivots of H. Markowitz, "The elimination form of the inverse and its application to
// linear programming", 1957. The columns may be dependent, and more or fewer than the rows.
import type { Work } from '@orthant/core/internal';
import type { SparseMatrix } from '@orthant/linalg';
import { Lines, SLICE } from '../lines';

/** A pivot is at least this share of the largest entry of its column. */
const THRESHOLD = 0.1;
/** A column with nothing larger than this left in it depends on the others. The matrix is equilibrated. */
const LEAST_PIVOT = 1e-10;
/** The search ends once this many lines have offered a pivot. */
const SEARCHED = 4;

/** Lines, in doubly linked lists by their number of entries. */
class BySize {
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** The line before, or ~size for the first of a list. */
  private readonly previous: Int32Array;

  constructor(lines: number, largest: number) {
    this.first = new Int32Array(largest + 1);
    this.next = new Int32Array(lines);
    this.previous = new Int32Array(lines);
  }

  insert(line: number, size: number): void {
    const after = (this.next[line] = this.first[size]);
    if (after >= 0) this.previous[after] = line;
    this.previous[line] = ~size;
    this.first[size] = line;
  }

  remove(line: number): void {
    const before = this.previous[line];
    const after = this.next[line];
    if (before < 0) this.first[~before] = after;
    else this.next[before] = after;
    if (after >= 0) this.previous[after] = before;
  }
}

export class Elimination {
  /** The rows of the pivots in their order, and how many there are. */
  readonly order: Int32Array;
  rank: number = 0;
  /** By the row of the pivot: its value, its column (or −1), its multipliers, and the rest of its row. */
  readonly diagonal: Float64Array;
  readonly columnOf: Int32Array;
  readonly lower: Lines;
  readonly upper: Lines;
  operations: number = 0;
  /** What is left to eliminate. The rows hold only the pattern. */
  private readonly columns: Lines;
  private readonly rows: Lines;
  private readonly columnsBySize: BySize;
  private readonly rowsBySize: BySize;
  private readonly place: Int32Array;
  private pivotRow: number = 0;
  private pivotColumn: number = 0;
  private leastFill: number = 0;

  /** The rows of `source` are the columns to choose from. */
  constructor(private readonly source: SparseMatrix) {
    const { rows: count, cols: m } = source;
    this.order = new Int32Array(m);
    this.diagonal = new Float64Array(m);
    this.columnOf = new Int32Array(m);
    this.place = new Int32Array(m).fill(-1);
    this.lower = new Lines(m);
    this.upper = new Lines(m);
    this.rows = new Lines(m);
    this.columns = new Lines(count);
    this.columnsBySize = new BySize(count, count);
    this.rowsBySize = new BySize(m, count);
  }

  *run(chosen: Int32Array): Work<void> {
    this.load(chosen);
    while (this.advance(this.operations + SLICE)) yield;
  }

  private advance(pause: number): boolean {
    while (this.operations < pause) {
      if (this.rank === this.order.length || !this.findPivot()) return false;
      this.eliminate(this.pivotRow, this.pivotColumn);
    }
    return true;
  }

  private load(chosen: Int32Array): void {
    const { columns, rows, columnsBySize, rowsBySize } = this;
    const { rowStart, col, value } = this.source;
    for (const lines of [columns, rows, this.lower, this.upper]) lines.clear();
    columnsBySize.first.fill(-1);
    rowsBySize.first.fill(-1);
    this.columnOf.fill(-1);
    this.rank = this.operations = 0;
    // Slacks and their like need no search, and their rows never enter what is left.
    const { columnOf, upper } = this;
    for (let k = 0; k < chosen.length; k++) {
      const p = rowStart[chosen[k]];
      if (rowStart[chosen[k] + 1] !== p + 1 || columnOf[col[p]] >= 0 || Math.abs(value[p]) < LEAST_PIVOT) continue;
      columnOf[(this.order[this.rank++] = col[p])] = chosen[k];
      this.diagonal[col[p]] = value[p];
    }
    for (let k = 0; k < chosen.length; k++) {
      const j = chosen[k];
      if (rowStart[j + 1] === rowStart[j] + 1 && columnOf[col[rowStart[j]]] === j) continue;
      for (let p = rowStart[j]; p < rowStart[j + 1]; p++) {
        if (columnOf[col[p]] >= 0) upper.add(col[p], j, value[p]);
        else {
          columns.add(j, col[p], value[p]);
          rows.add(col[p], j, 0);
        }
      }
      columnsBySize.insert(j, columns.size(j));
    }
    for (let i = 0; i < columnOf.length; i++) if (columnOf[i] < 0) rowsBySize.insert(i, rows.size(i));
  }

  /** Takes the entry of column j, in the given row or in any, that is large enough and promises less fill. */
  private consider(j: number, row: number): void {
    const { index, value, start, end } = this.columns;
    let least = LEAST_PIVOT;
    for (let p = start[j]; p < end[j]; p++) least = Math.max(least, THRESHOLD * Math.abs(value[p]));
    for (let p = start[j]; p < end[j]; p++) {
      if ((row >= 0 && index[p] !== row) || Math.abs(value[p]) < least) continue;
      const fill = (end[j] - start[j] - 1) * (this.rows.size(index[p]) - 1);
      if (fill >= this.leastFill) continue;
      this.leastFill = fill;
      this.pivotRow = index[p];
      this.pivotColumn = j;
    }
  }

  private findPivot(): boolean {
    const { columnsBySize, rowsBySize, rows, columns } = this;
    this.leastFill = Infinity;
    for (let size = 1, searched = 0; size < rowsBySize.first.length; size++) {
      const ideal = (size - 1) * (size - 1);
      for (let j = columnsBySize.first[size]; j >= 0; j = columnsBySize.next[j]) {
        this.consider(j, -1);
        if (this.leastFill <= ideal || (this.leastFill < Infinity && ++searched >= SEARCHED)) return true;
      }
      for (let i = rowsBySize.first[size]; i >= 0; i = rowsBySize.next[i]) {
        for (let p = rows.start[i]; p < rows.end[i]; p++) {
          if ((size - 1) * (columns.size(rows.index[p]) - 1) < this.leastFill) this.consider(rows.index[p], i);
        }
        if (this.leastFill <= ideal || (this.leastFill < Infinity && ++searched >= SEARCHED)) return true;
      }
      if (this.leastFill <= size * size) return true;
    }
    return this.leastFill < Infinity;
  }

  private eliminate(r: number, q: number): void {
    const { columns, rows, lower, upper, columnsBySize, rowsBySize } = this;
    const pivot = (this.diagonal[r] = columns.remove(q, r));
    this.order[this.rank++] = r;
    this.columnOf[r] = q;
    columnsBySize.remove(q);
    rowsBySize.remove(r);
    for (let p = columns.start[q]; p < columns.end[q]; p++) {
      const i = columns.index[p];
      if (columns.value[p] !== 0) lower.add(r, i, columns.value[p] / pivot);
      rows.remove(i, q);
    }
    for (let p = rows.start[r]; p < rows.end[r]; p++) {
      const j = rows.index[p];
      if (j === q) continue;
      const entry = columns.remove(j, r);
      if (entry !== 0) upper.add(r, j, entry);
      if (entry !== 0 && lower.size(r) > 0) this.subtractMultipliers(r, entry, j);
      columnsBySize.remove(j);
      columnsBySize.insert(j, columns.size(j));
      this.operations += 1 + columns.size(j);
    }
    for (let p = columns.start[q]; p < columns.end[q]; p++) {
      rowsBySize.remove(columns.index[p]);
      rowsBySize.insert(columns.index[p], rows.size(columns.index[p]));
    }
  }

  /** Column j loses `entry` times the multipliers of the pivot in row r. */
  private subtractMultipliers(r: number, entry: number, j: number): void {
    const { columns, lower, place } = this;
    const { index, value } = columns;
    for (let p = lower.start[r]; p < lower.end[r]; p++) place[lower.index[p]] = p;
    for (let p = columns.start[j], end = columns.end[j]; p < end; p++) {
      const at = place[index[p]];
      if (at < 0) continue;
      value[p] -= entry * lower.value[at];
      place[index[p]] = -1;
    }
    for (let p = lower.start[r]; p < lower.end[r]; p++) {
      const i = lower.index[p];
      if (place[i] < 0) continue;
      place[i] = -1;
      columns.add(j, i, -entry * lower.value[p]);
      this.rows.add(i, j, 0);
    }
  }
}
