import type { Work } from '@orthant/core/internal';
import { PANEL, swap, type Elimination, type Front } from './front';

/** A pivot must be at least this fraction of the largest entry in its column, or the column waits for a later front. */
export const THRESHOLD: number = 0.02;

/** Below this length a loop is faster than a call of `copyWithin`. */
const SHORT = 32;

function copy(heap: Float64Array, to: number, from: number, length: number): void {
  if (length >= SHORT) heap.copyWithin(to, from, from + length);
  else for (let k = 0; k < length; k++) heap[to + k] = heap[from + k];
}

/** The position in [from, to) of the entry of greatest magnitude. */
function largestIn(heap: Float64Array, from: number, to: number): number {
  let position = from;
  for (let p = from + 1, largest = Math.abs(heap[from]); p < to; p++) {
    const size = Math.abs(heap[p]);
    if (size > largest) {
      largest = size;
      position = p;
    }
  }
  return position;
}

/**
 * L D U with row interchanges among the candidates. Each column is brought up to date in work space before its pivot
 * is chosen, so one without an acceptable pivot can be moved behind the others untouched. Panels are kept as L D and
 * (D U)ᵀ; the rest of the front is updated once per panel.
 */
export function* eliminateLu(
  { start, size, candidates, rows, cols }: Front,
  { kernels, factors }: Elimination,
): Work<number> {
  const { heap, indices: interchanges } = kernels;
  const upper = start + size * size;
  const work = upper + PANEL * size;
  const inverses = work + size;
  let k = 0;
  for (let last = candidates; k < last;) {
    const first = k;
    const panel = start + first * size;
    while (k < last && k - first < PANEL) {
      const column = start + k * size;
      copy(heap, work + first, column + first, size - first);
      for (let c = first; c < k; c++) swap(heap, work + c, work + interchanges[c - first]);
      for (let c = first; c < k; c++) {
        const entry = (heap[upper + (c - first) * size + k] = heap[work + c]) * heap[inverses + c - first];
        for (let i = c + 1, from = start + c * size; i < k; i++) heap[work + i] -= heap[from + i] * entry;
      }
      if (k > first)
        kernels.update(size - k, 1, k - first, panel + k, size, work + first, 1, inverses, work + k, size, false);

      const row = largestIn(heap, work + k, work + candidates) - work;
      const pivot = heap[work + row];
      const outside = candidates < size ? Math.abs(heap[largestIn(heap, work + candidates, work + size)]) : 0;
      if (Math.abs(pivot) < THRESHOLD * outside) {
        last--;
        for (let i = first; i < size; i++) swap(heap, column + i, start + last * size + i);
        swap(cols, k, last);
        continue;
      }
      const inverse = 1 / pivot;
      if (inverse === 0 || !Number.isFinite(inverse)) {
        factors.failure = { reason: 'singular', pivot: cols[k] };
        return k;
      }
      copy(heap, column + k, work + k, size - k);
      interchanges[k - first] = row;
      if (row !== k) {
        for (let c = panel; c <= column; c += size) swap(heap, c + k, c + row);
        swap(rows, k, row);
      }
      factors.addPivot(rows[k], cols[k], (heap[inverses + k - first] = inverse));
      k++;
    }

    const width = k - first;
    const rest = size - k;
    if (width === 0) break;
    kernels.gatherRows(first, width, rest, start + k * size, size, upper + k);
    for (let c = 1; c < width && rest > 0; c++) {
      kernels.update(rest, 1, c, upper + k, size, panel + first + c, size, inverses, upper + c * size + k, size, false);
    }
    factors.lower.append(width, rows, first, size, heap, panel + first, size, inverses);
    factors.upper.append(width, cols, first, size, heap, upper + first, size, inverses);
    if (rest > 0)
      kernels.update(rest, rest, width, panel + k, size, upper + k, size, inverses, start + k * size + k, size, false);
    if (rest > 4 * PANEL) yield;
  }
  return k;
}
