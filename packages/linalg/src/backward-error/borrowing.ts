import { forEachInRow, type Entries } from '../matrix/blocks';
import { RowView } from '../matrix/row-view';
import { transpose } from '../matrix/structure';
import { PriorityQueue } from '../priority-queue';

/**
 * A size for each row without data of its own, borrowed from the rows coupled to it (after M. Arioli, J. W. Demmel and
 * I. S. Duff, "Solving sparse linear systems with sparse backward error", 1989). Where the solution is zero, or decays,
 * such a row holds only noise, and can never be right relative to its own terms.
 *
 * A row of size s lends to each of its unknowns the size u = s / |a| at which that would matter there. The share |x| / u
 * is the unknown's presence. A row without data takes its size from its unknown of greatest presence, and lends it on,
 * so one unknown that matters somewhere keeps the whole row strict. No step depends on the units of a row or an unknown.
 */
export function borrowedSizes(
  matrices: readonly Entries[],
  x: Float64Array,
  data: Float64Array,
  own: Float64Array,
): Float64Array {
  const byColumns = matrices.map((A) => transpose(A instanceof RowView ? A.sorted() : A));
  const sizes = new Float64Array(data.length);
  const lent = new Float64Array(x.length).fill(Infinity);
  const queue = new PriorityQueue();
  const lend = (i: number): void => {
    let terms = 0;
    for (const A of matrices) forEachInRow(A, i, () => terms++);
    // A term of average size, even where the terms cancel, counts as fully present.
    const typical = sizes[i] / (2 * terms);
    for (const A of matrices) {
      forEachInRow(A, i, (j, value) => {
        const size = Math.max(Math.abs(x[j]), typical / Math.abs(value));
        if (!(size < lent[j])) return;
        lent[j] = size;
        queue.push(j, -Math.abs(x[j]) / size);
      });
    }
  };
  for (let i = 0; i < data.length; i++) {
    if (data[i] === 0) continue;
    sizes[i] = own[i];
    lend(i);
  }
  while (queue.size > 0) {
    const j = queue.pop();
    for (const columns of byColumns) {
      forEachInRow(columns, j, (i) => {
        if (sizes[i] > 0) return;
        sizes[i] = Math.max(own[i], offeredSize(matrices, i, x, lent, own[i]), Number.MIN_VALUE);
        lend(i);
      });
    }
  }
  return sizes;
}

/** The row's own terms, magnified until its most present unknown matters, but not beyond what its unknowns were lent. */
function offeredSize(
  matrices: readonly Entries[],
  i: number,
  x: Float64Array,
  lent: Float64Array,
  own: number,
): number {
  let presence = 0;
  let atLentSizes = 0;
  for (const A of matrices) {
    forEachInRow(A, i, (j, value) => {
      if (lent[j] === Infinity) return;
      presence = Math.max(presence, Math.abs(x[j]) / lent[j]);
      atLentSizes += Math.abs(value) * lent[j];
    });
  }
  return presence > 0 ? Math.min(own / presence, atLentSizes) : atLentSizes;
}
