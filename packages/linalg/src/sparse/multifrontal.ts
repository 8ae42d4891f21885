import { checkCapacity, type Work } from '@orthant/core/internal';
import { frontLength, type Eliminate, type Elimination, type Front } from '../factor/front';
import type { PanelAnalysis } from './analysis';
import { factorByColumns } from './left-looking';
import { eliminateSingletons } from './singletons';

/** Multiplications between two pauses, which take about a millisecond; and what a row of a front costs beside them. */
const PAUSE_EFFORT = 4e6;
const FRONT_OVERHEAD = 100;

/**
 * The multifrontal method (I. S. Duff and J. K. Reid, "The multifrontal solution of indefinite sparse symmetric
 * linear equations", 1983). Updates wait on a stack in the heap, and each front is built on top of it. A front is
 * laid out as its own pivots, then those that its children had to delay, then its border. With `mayGiveUp`, it returns
 * false once delayed pivots have made the fronts far larger than the analysis foresaw.
 */
export function* factorSparse(
  values: Float64Array,
  analysis: PanelAnalysis,
  eliminate: Eliminate,
  elimination: Elimination,
  mayGiveUp: boolean,
): Work<boolean> {
  if ('columns' in analysis) return (yield* factorByColumns(values, analysis.columns, elimination), true);
  const symmetric = analysis.kind !== 'general';
  const { singletons, tree, rowAt, colAt, entryStart, entries } = analysis;
  const { pivotStart, borderStart, border, inParent, childCount } = tree;
  const { kernels, factors } = elimination;
  factors.reset(symmetric, tree.entries);
  if (singletons) eliminateSingletons(singletons, values, factors);

  const n = rowAt.length;
  const rows = new Int32Array(n);
  const cols = symmetric ? rows : new Int32Array(n);
  const front: Front = { start: 0, size: 0, candidates: 0, rows, cols };
  // Per waiting update: its front, where it starts, and how many pivots it delayed. Those are (row, column) pairs.
  const waiting = new Int32Array(3 * childCount.length);
  const delayedPivots: number[] = [];
  let allowance = 10_000;
  let effort = 0;

  for (let f = 0, depth = 0, top = kernels.base; f < childCount.length && !factors.failure; f++) {
    const width = pivotStart[f + 1] - pivotStart[f];
    const firstChild = depth - 3 * childCount[f];
    let delayed = 0;
    for (let c = firstChild; c < depth; c += 3) delayed += waiting[c + 2];

    let size = 0;
    for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++, size++) {
      rows[size] = rowAt[k];
      cols[size] = colAt[k];
    }
    for (let k = delayed - 1; k >= 0; k--, size++) {
      cols[width + k] = delayedPivots.pop() as number;
      rows[width + k] = delayedPivots.pop() as number;
    }
    for (let q = borderStart[f]; q < borderStart[f + 1]; q++, size++) {
      rows[size] = rowAt[border[q]];
      cols[size] = colAt[border[q]];
    }
    allowance += 4 * (size - delayed) * (size - delayed) - size * size;
    if (mayGiveUp && allowance < 0) return false;
    front.start = top;
    front.size = size;
    front.candidates = width + delayed;
    if (top + frontLength(size) > kernels.heap.length) {
      checkCapacity(top + frontLength(size), 'The dense blocks of the sparse factorization');
      kernels.reserve(top + frontLength(size));
    }
    const { heap, indices: target } = kernels;
    heap.fill(0, top, top + size * size);

    for (let q = entryStart[f]; q < entryStart[f + 1]; q += 3) {
      const i = entries[q + 1];
      const j = entries[q + 2];
      heap[top + (i < width ? i : i + delayed) + (j < width ? j : j + delayed) * size] = values[entries[q]];
    }
    for (let c = firstChild, next = width; c < depth; c += 3) {
      let order = 0;
      while (order < waiting[c + 2]) target[order++] = next++;
      for (let q = borderStart[waiting[c]]; q < borderStart[waiting[c] + 1]; q++) {
        target[order++] = inParent[q] < width ? inParent[q] : inParent[q] + delayed;
      }
      kernels.extendAdd(order, waiting[c + 1], top, size, symmetric);
    }

    const done = yield* eliminate(front, elimination);
    for (let k = done; k < front.candidates; k++) delayedPivots.push(rows[k], cols[k]);
    const bottom = firstChild < depth ? waiting[firstChild + 1] : top;
    top = kernels.packRest(top, size, done, bottom, symmetric);
    waiting[firstChild] = f;
    waiting[firstChild + 1] = bottom;
    waiting[firstChild + 2] = front.candidates - done;
    depth = firstChild + 3;
    effort += (size + FRONT_OVERHEAD) * size * (done + 1);
    if (effort < PAUSE_EFFORT) continue;
    effort = 0;
    yield;
  }
  return true;
}
