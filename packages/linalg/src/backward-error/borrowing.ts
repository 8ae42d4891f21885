import type { Entries } from '../matrix/blocks';
import { toSparse } from '../matrix/convert';
import { RowView } from '../matrix/row-view';
import type { SparseMatrix } from '../matrix/sparse-matrix';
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
  const byRows = matrices.map(sparseRows);
  const byColumns = byRows.map((A) => transpose(A));
  const sizes = new Float64Array(data.length);
  const lent = new Float64Array(x.length).fill(Infinity);
  const queue = new PriorityQueue();
  /** Unknowns that are fully present, and so need not wait in the queue. */
  const present: number[] = [];
  const lend = (i: number): void => {
    let terms = 0;
    for (const { rowStart, value } of byRows)
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) if (value[p] !== 0) terms++;
    // A term of average size, even where the terms cancel, counts as fully present.
    const typical = sizes[i] / (2 * terms);
    for (const { rowStart, col, value } of byRows) {
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
        const j = col[p];
        const magnitude = Math.abs(x[j]);
        if (lent[j] === magnitude || !(typical < lent[j] * Math.abs(value[p]))) continue;
        lent[j] = Math.max(magnitude, typical / Math.abs(value[p]));
        if (lent[j] === magnitude) present.push(j);
        else queue.push(j, -magnitude / lent[j]);
      }
    }
  };
  for (let i = 0; i < data.length; i++) {
    if (data[i] === 0) continue;
    sizes[i] = own[i];
    lend(i);
  }
  const isPassedOn = new Uint8Array(x.length);
  while (present.length + queue.size > 0) {
    const j = present.pop() ?? queue.pop();
    if (isPassedOn[j]) continue;
    isPassedOn[j] = 1;
    for (const { rowStart, col, value } of byColumns) {
      for (let p = rowStart[j]; p < rowStart[j + 1]; p++) {
        const i = col[p];
        if (sizes[i] > 0 || value[p] === 0) continue;
        sizes[i] = Math.max(own[i], offeredSize(byRows, i, x, lent, own[i]), Number.MIN_VALUE);
        lend(i);
      }
    }
  }
  return sizes;
}

function sparseRows(A: Entries): SparseMatrix {
  return toSparse(A instanceof RowView ? A.sorted() : A);
}

/** The row's own terms, magnified until its most present unknown matters, but not beyond what its unknowns were lent. */
function offeredSize(
  matrices: readonly SparseMatrix[],
  i: number,
  x: Float64Array,
  lent: Float64Array,
  own: number,
): number {
  let presence = 0;
  let atLentSizes = 0;
  for (const { rowStart, col, value } of matrices) {
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const size = lent[col[p]];
      if (size === Infinity || value[p] === 0) continue;
      presence = Math.max(presence, Math.abs(x[col[p]]) / size);
      atLentSizes += Math.abs(value[p]) * size;
    }
  }
  return presence > 0 ? Math.min(own / presence, atLentSizes) : atLentSizes;
}
