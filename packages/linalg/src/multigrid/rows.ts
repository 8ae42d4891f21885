// The sparse algebra of the set-up. Rows stay unsorted, and every pass over them can pause.
import type { Work } from '@orthant/core/internal';
import { accumulate } from '../matrix/assemble';
import type { CompressedRows } from '../matrix/sparse-matrix';
import type { RowKernels } from './kernels';

/** The entries of a block of rows, which take a few milliseconds in the costliest pass. */
const BLOCK = 50_000;

/** Visits the rows in blocks, with a pause between two. */
export function* inBlocks({ rows, rowStart }: CompressedRows, visit: (from: number, to: number) => void): Work<void> {
  for (let from = 0, to = 0; from < rows; from = to) {
    while (to < rows && rowStart[to] - rowStart[from] < BLOCK) to++;
    visit(from, to);
    if (to < rows) yield;
  }
}

export const entriesOf = ({ rows, rowStart }: CompressedRows): number => rowStart[rows];

export function* transposing(A: CompressedRows, cols: number, kernels: RowKernels): Work<CompressedRows> {
  const count = entriesOf(A);
  const T = kernels.rows(cols, count);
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

/** The most entries that R A P may have, for each one of A. */
const MOST_GROWTH = 1.5;
/** The most multiplications that R A may take, for each entry of A. Meshes need under ten; a hub needs far more. */
const MOST_WORK = 30;

/** R A P, or nothing if it would cost too much. */
export function* projecting(
  R: CompressedRows,
  A: CompressedRows,
  P: CompressedRows,
  kernels: RowKernels,
): Work<CompressedRows | undefined> {
  let work = 0;
  for (let i = 0; i < A.rows; i++) work += (P.rowStart[i + 1] - P.rowStart[i]) * (A.rowStart[i + 1] - A.rowStart[i]);
  if (work > MOST_WORK * entriesOf(A)) return undefined;
  const most = Math.ceil(MOST_GROWTH * entriesOf(A));
  const C = kernels.rows(R.rows, most + R.rows);
  const append = kernels.product([R, A, P], C, most);
  let fits = true;
  yield* inBlocks(R, (from, to) => (fits &&= append(from, to)));
  return fits ? C : undefined;
}
