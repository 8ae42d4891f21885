import type { Work } from '@orthant/core/internal';
import { PANEL, swap, type Elimination, type Front } from './front';

/** (1 + √17) / 8, which balances the growth of two 1 by 1 pivots against that of one 2 by 2 pivot. */
const ALPHA = 0.6403882032022076;

/**
 * L D Lᵀ of a whole symmetric matrix with 1 by 1 and 2 by 2 pivots (J. R. Bunch and L. Kaufman, "Some stable methods
 * for calculating inertia and solving symmetric linear systems", 1977). A panel holds L in the front and L D beside it.
 */
export function* eliminateIndefinite({ start, size, rows }: Front, { kernels, factors }: Elimination): Work<number> {
  const { heap } = kernels;
  const products = start + size * size;
  const ones = products + (PANEL + 1) * size;
  heap.fill(1, ones, ones + PANEL + 1);
  const at = (i: number, j: number): number => start + (i > j ? i + j * size : j + i * size);
  let k = 0;
  let first = 0;

  /** Writes rows k… of the up-to-date column j to `target`, and returns the row of its largest entry off the diagonal. */
  const loadColumn = (j: number, target: number): number => {
    for (let i = k; i < size; i++) heap[target + i] = heap[at(i, j)];
    kernels.update(
      size - k,
      1,
      k - first,
      start + first * size + k,
      size,
      products + j,
      size,
      ones,
      target + k,
      size,
      false,
    );
    let row = j;
    for (let i = k; i < size; i++)
      if (i !== j && (row === j || Math.abs(heap[target + i]) > Math.abs(heap[target + row]))) row = i;
    return row;
  };
  const interchange = (p: number, q: number): void => {
    for (let i = first; i < size; i++) if (i !== p && i !== q) swap(heap, at(i, p), at(i, q));
    swap(heap, at(p, p), at(q, q));
    for (let c = 0; c <= k - first + 1; c++) swap(heap, products + c * size + p, products + c * size + q);
    swap(rows, p, q);
  };

  for (; k < size; first = k) {
    while (k < size && k - first < PANEL) {
      const u = products + (k - first) * size;
      const v = u + size;
      const r = loadColumn(k, u);
      const diagonal = Math.abs(heap[u + k]);
      const largest = Math.abs(heap[u + r]);
      let pair = false;
      if (diagonal < ALPHA * largest) {
        const rowLargest = Math.abs(heap[v + loadColumn(r, v)]);
        if (diagonal * rowLargest < ALPHA * largest * largest) {
          pair = Math.abs(heap[v + r]) < ALPHA * rowLargest;
          if (!pair) heap.copyWithin(u + k, v + k, v + size);
          interchange(pair ? k + 1 : k, r);
        }
      }
      const column = start + k * size;
      const [a, b, c] = pair ? [heap[u + k], heap[u + k + 1], heap[v + k + 1]] : [heap[u + k], 0, 1];
      const determinant = a * c - b * b;
      if (!Number.isFinite(1 / determinant)) {
        factors.failure = { reason: 'singular', pivot: rows[k] };
        return k;
      }
      if (determinant < 0) factors.negativePivots++;
      if (pair) factors.couplings.push(k, -b / determinant);
      factors.addPivot(rows[k], rows[k], c / determinant);
      if (pair) {
        factors.addPivot(rows[k + 1], rows[k + 1], a / determinant);
        heap[column + k + 1] = 0;
        for (let i = k + 2; i < size; i++) {
          heap[column + i] = (c * heap[u + i] - b * heap[v + i]) / determinant;
          heap[column + size + i] = (a * heap[v + i] - b * heap[u + i]) / determinant;
        }
      } else {
        for (let i = k + 1; i < size; i++) heap[column + i] = heap[u + i] / a;
      }
      k += pair ? 2 : 1;
    }
    const panel = start + first * size;
    factors.lower.append(k - first, rows, first, size, heap, panel + first, size, ones);
    if (k < size)
      kernels.update(size - k, size - k, k - first, panel + k, size, products + k, size, ones, at(k, k), size, true);
    yield;
  }
  return size;
}
