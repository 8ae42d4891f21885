import type { Work } from '@orthant/core/internal';
import { PANEL, type Elimination, type Front } from './front';

/** Adds a diagonal pivot to the factors, regularized if need be, and returns its inverse. 0 means their `failure`. */
export function takePivot(value: number, row: number, { factors, signs, regularization }: Elimination): number {
  let pivot = value;
  const sign = (typeof signs === 'number' ? signs : signs[row]) || (pivot < 0 ? -1 : 1);
  if (regularization && sign * pivot <= regularization.threshold) {
    pivot = sign * regularization.replacement;
    factors.regularizedPivots++;
  }
  const inverse = 1 / pivot;
  if (!(sign * inverse > 0 && sign * inverse < Infinity)) {
    factors.failure = { reason: signs === 0 ? 'singular' : 'not-definite', pivot: row };
    return 0;
  }
  if (pivot < 0) factors.negativePivots++;
  factors.addPivot(row, row, inverse);
  return inverse;
}

/** L D Lᵀ on the lower triangle without interchanges, which is stable for definite and quasi-definite matrices. */
export function* eliminateSymmetric({ start, size, candidates, rows }: Front, elimination: Elimination): Work<number> {
  const { kernels, factors } = elimination;
  const { heap } = kernels;
  const inverses = start + size * size;
  for (let first = 0; first < candidates; first += PANEL) {
    const end = Math.min(candidates, first + PANEL);
    const panel = start + first * size;
    // The panel's columns are kept as L D, so column k loses (L D) D⁻¹ (row k of L D)ᵀ.
    for (let k = first; k < end; k++) {
      const diagonal = start + k * size + k;
      if (k > first)
        kernels.update(size - k, 1, k - first, panel + k, size, panel + k, size, inverses, diagonal, size, false);
      if ((heap[inverses + k - first] = takePivot(heap[diagonal], rows[k], elimination)) === 0) return k;
    }
    factors.lower.append(end - first, rows, first, size, heap, panel + first, size, inverses);
    const rest = size - end;
    if (rest > 0)
      kernels.update(
        rest,
        rest,
        end - first,
        panel + end,
        size,
        panel + end,
        size,
        inverses,
        start + end * size + end,
        size,
        true,
      );
    if (rest > 4 * PANEL) yield;
  }
  return candidates;
}
