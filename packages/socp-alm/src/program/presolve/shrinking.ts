import { SparseBuilder } from '@orthant/linalg/internal';
import { submatrix } from '@orthant/linalg';
import { Lines } from '../lines';
import type { Ranged, RangedPoint } from '../ranged';
import { difference, fixedColumn, substitution, type Entries, type Undo } from './postsolve';

/** With `weight` 0, it maps a ray, and the duals that prove a conflict. */
export type Restore = (point: RangedPoint, weight?: number) => RangedPoint;

/** A smaller program, and the way from its points to those of the whole. */
export interface Presolved {
  readonly ranged: Ranged;
  readonly restore: Restore;
}

/** A program that loses rows and columns. Both are lines of one matrix, and have the numbers of their variables. */
export class Shrinking {
  readonly n: number;
  /** The first variable that is a row of a curved cone. */
  readonly firstCurved: number;
  readonly lines: Lines;
  readonly c: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Whether an unknown has a part in P or in a curved cone. Then it goes only if it is fixed. */
  readonly isCurved: Uint8Array;
  readonly isGone: Uint8Array;
  /** Whether a line has changed since it was last looked at. */
  readonly isDue: Uint8Array;
  readonly record: Undo[] = [];
  operations: number = 0;

  constructor(private readonly whole: Ranged) {
    const { P, A, c, lower, upper, curved } = whole;
    const n = (this.n = c.length);
    this.firstCurved = curved.reduce((first, size) => first - size, lower.length);
    this.c = c.slice();
    this.lower = lower.slice();
    this.upper = upper.slice();
    this.isGone = new Uint8Array(lower.length);
    this.isDue = new Uint8Array(lower.length).fill(1);
    this.lines = Lines.of(A, n);
    this.isCurved = new Uint8Array(n);
    for (let p = 0; p < P.col.length; p++) if (P.value[p] !== 0) this.isCurved[P.col[p]] = 1;
    for (let p = A.rowStart[this.firstCurved - n]; p < A.col.length; p++) this.isCurved[A.col[p]] = 1;
  }

  entriesOf(k: number): Entries {
    const { index, value, start, end } = this.lines;
    const entries: Entries = { index: [], value: [] };
    for (let p = start[k]; p < end[k]; p++) {
      entries.index.push(index[p]);
      entries.value.push(value[p]);
    }
    return entries;
  }

  /** Marks the lines that cross line k. */
  touch(k: number): void {
    const { index, start, end } = this.lines;
    for (let p = start[k]; p < end[k]; p++) this.isDue[index[p]] = 1;
  }

  remove(k: number): void {
    const { lines } = this;
    this.touch(k);
    for (let p = lines.start[k]; p < lines.end[k]; p++) {
      this.operations += lines.size(lines.index[p]);
      lines.remove(lines.index[p], k);
    }
    lines.empty(k);
    this.isGone[k] = 1;
  }

  fix(j: number, at: number): void {
    const { c, isGone } = this;
    const { rowStart, col, value } = this.whole.P;
    const column = this.entriesOf(j);
    const curvature: Entries = { index: [], value: [] };
    this.record.push(fixedColumn(j, at, c[j], column, curvature));
    for (let p = rowStart[j]; p < rowStart[j + 1]; p++) {
      if (isGone[col[p]]) continue;
      curvature.index.push(col[p]);
      curvature.value.push(value[p]);
      c[col[p]] = difference(c[col[p]], -value[p] * at);
    }
    column.index.forEach((row, k) => this.shift(row, column.value[k] * at));
    this.remove(j);
  }

  /** Solves an equality for x_j, and puts that in its place everywhere. The row is left to say the bounds of x_j. */
  substitute(row: number, j: number): void {
    const { lines, c, lower, upper } = this;
    const pivot = lines.remove(row, j);
    lines.remove(j, row);
    const side = lower[row];
    const rest = this.entriesOf(row);
    const column = this.entriesOf(j);
    this.record.push(substitution({ row, j, pivot, side, cost: c[j], bounds: [lower[j], upper[j]], rest, column }));
    this.remove(j);
    column.index.forEach((other, at) => {
      const t = column.value[at] / pivot;
      this.shift(other, t * side);
      rest.index.forEach((k, p) => this.subtract(other, k, t * rest.value[p]));
    });
    rest.index.forEach((k, p) => (c[k] = difference(c[k], (c[j] / pivot) * rest.value[p])));
    lower[row] = difference(side, pivot * (pivot > 0 ? upper[j] : lower[j]));
    upper[row] = difference(side, pivot * (pivot > 0 ? lower[j] : upper[j]));
    this.isDue[row] = 1;
    this.touch(row);
  }

  /** What is left. */
  finish(): Presolved {
    const { n, lines, record, isGone, whole } = this;
    const kept: number[] = [];
    const place = new Int32Array(isGone.length);
    for (let k = 0; k < isGone.length; k++) if (!isGone[k]) place[k] = kept.push(k) - 1;
    const columns = kept.filter((k) => k < n);
    const A = new SparseBuilder(kept.length - columns.length, columns.length, whole.A.value.length);
    for (const j of columns) {
      for (let p = lines.start[j]; p < lines.end[j]; p++)
        A.add(place[lines.index[p]] - columns.length, place[j], lines.value[p]);
    }
    const picked = (v: Float64Array, count: number): Float64Array => new Float64Array(count).map((_, k) => v[kept[k]]);
    return {
      ranged: {
        P: submatrix(whole.P, columns, columns),
        c: picked(this.c, columns.length),
        A: A.build(),
        lower: picked(this.lower, kept.length),
        upper: picked(this.upper, kept.length),
        curved: whole.curved,
      },
      restore({ x, duals }, weight = 1) {
        const point = { x: new Float64Array(n), duals: new Float64Array(isGone.length) };
        for (let k = 0; k < x.length; k++) point.x[kept[k]] = x[k];
        for (let k = 0; k < duals.length; k++) point.duals[kept[k]] = duals[k];
        for (let k = record.length - 1; k >= 0; k--) record[k](point, weight);
        return point;
      },
    };
  }

  private shift(row: number, by: number): void {
    this.lower[row] = difference(this.lower[row], by);
    this.upper[row] = difference(this.upper[row], by);
  }

  private subtract(row: number, j: number, amount: number): void {
    const { lines } = this;
    const p = lines.find(j, row);
    const entry = p < 0 ? -amount : difference(lines.remove(j, row), amount);
    if (p >= 0) lines.remove(row, j);
    this.operations += lines.size(j) + lines.size(row);
    if (entry === 0) return;
    lines.add(row, j, entry);
    lines.add(j, row, entry);
  }
}
