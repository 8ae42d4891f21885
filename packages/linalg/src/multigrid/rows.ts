// The sparse algebra of the set-up. Rows stay unsorted, and every pass over them can pause.
import type { Work } from '@orthant/core/internal';
import { accumulate } from '../matrix/assemble';
import type { CompressedRows } from '../matrix/sparse-matrix';

/** The entries of a block of rows, which take a few milliseconds in the costliest pass. */
const BLOCK = 100_000;

/** Visits the rows in blocks, with a pause between two. */
export function* inBlocks({ rows, rowStart }: CompressedRows, visit: (from: number, to: number) => void): Work<void> {
  for (let from = 0, to = 0; from < rows; from = to) {
    while (to < rows && rowStart[to] - rowStart[from] < BLOCK) to++;
    visit(from, to);
    if (to < rows) yield;
  }
}

export function emptyRows(rows: number, capacity: number): CompressedRows {
  return { rows, rowStart: new Int32Array(rows + 1), col: new Int32Array(capacity), value: new Float64Array(capacity) };
}

export const entriesOf = ({ rows, rowStart }: CompressedRows): number => rowStart[rows];

export function* transposing(A: CompressedRows, cols: number): Work<CompressedRows> {
  const count = entriesOf(A);
  const T = emptyRows(cols, count);
  for (let p = 0; p < count; p++) T.rowStart[A.col[p] + 1]++;
  const next = accumulate(T.rowStart).slice();
  yield* inBlocks(A, (from, to) => scatterRows(A, T, next, from, to));
  return T;
}

function scatterRows(A: CompressedRows, T: CompressedRows, next: Int32Array, from: number, to: number): void {
  const { rowStart, col, value } = A;
  const { col: places, value: entries } = T;
  for (let i = from, p = rowStart[from]; i < to; i++) {
    for (const end = rowStart[i + 1]; p < end; p++) {
      const q = next[col[p]]++;
      places[q] = i;
      entries[q] = value[p];
    }
  }
}

/** The multiplications in A B. */
function workOf(A: CompressedRows, { rowStart }: CompressedRows): number {
  const { col } = A;
  let work = 0;
  for (let p = 0, count = entriesOf(A); p < count; p++) work += rowStart[col[p] + 1] - rowStart[col[p]];
  return work;
}

/** A B, for a B with `cols` columns; or nothing if that takes more than `budget` multiplications. */
export function* multiplying(
  A: CompressedRows,
  B: CompressedRows,
  cols: number,
  budget: number,
): Work<CompressedRows | undefined> {
  const work = workOf(A, B);
  if (work > budget) return undefined;
  let C = emptyRows(A.rows, Math.ceil(work / 2) + cols);
  const place = new Int32Array(cols).fill(-1);
  yield* inBlocks(A, (from, to) => {
    while ((from = productRows(A, B, C, place, from, to)) < to) {
      const larger = { ...emptyRows(0, work + cols), rows: C.rows, rowStart: C.rowStart };
      larger.col.set(C.col);
      larger.value.set(C.value);
      C = larger;
    }
  });
  return C;
}

/** Appends rows of A B to C while a full one would fit, and returns the first that it has not. */
function productRows(
  A: CompressedRows,
  B: CompressedRows,
  C: CompressedRows,
  place: Int32Array,
  from: number,
  to: number,
): number {
  const { rowStart: startA, col: colA, value: valueA } = A;
  const { rowStart: startB, col: colB, value: valueB } = B;
  const { rowStart, col, value } = C;
  const room = col.length - place.length;
  let i = from;
  for (let count = rowStart[i], p = startA[i]; i < to && count <= room; rowStart[++i] = count) {
    for (const first = count, end = startA[i + 1]; p < end; p++) {
      const factor = valueA[p];
      for (let q = startB[colA[p]], last = startB[colA[p] + 1]; q < last; q++) {
        const j = colB[q];
        const at = place[j];
        if (at >= first) value[at] += factor * valueB[q];
        else {
          place[j] = count;
          col[count] = j;
          value[count++] = factor * valueB[q];
        }
      }
    }
  }
  return i;
}
