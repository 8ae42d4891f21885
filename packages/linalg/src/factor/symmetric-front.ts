import type { Work } from '@orthant/core/internal';
import { PANEL, type Elimination, type Front } from './front';

/** L D Lᵀ on the lower triangle without interchanges, which is stable for definite and quasi-definite matrices. */
export function* eliminateSymmetric({ start, size, candidates, rows }: Front, elimination: Elimination): Work<number> {
  const { kernels, factors, signs, regularization } = elimination;
  const { heap } = kernels;
  const inverses = start + size * size;
  const threshold = regularization?.threshold ?? 0;
  for (let first = 0; first < candidates; first += PANEL) {
    const end = Math.min(candidates, first + PANEL);
    const panel = start + first * size;
    // The panel's columns are kept as L D, so column k loses (L D) D⁻¹ (row k of L D)ᵀ.
    for (let k = first; k < end; k++) {
      const diagonal = start + k * size + k;
      if (k > first)
        kernels.update(size - k, 1, k - first, panel + k, size, panel + k, size, inverses, diagonal, size, false);
      let pivot = heap[diagonal];
      const sign = (typeof signs === 'number' ? signs : signs[rows[k]]) || (pivot < 0 ? -1 : 1);
      if (regularization && sign * pivot <= threshold) {
        pivot = sign * regularization.replacement;
        factors.regularizedPivots++;
      }
      const inverse = 1 / pivot;
      if (!(sign * inverse > 0 && sign * inverse < Infinity)) {
        factors.failure = { reason: signs === 0 ? 'singular' : 'not-definite', pivot: rows[k] };
        return k;
      }
      if (pivot < 0) factors.negativePivots++;
      factors.addPivot(rows[k], rows[k], (heap[inverses + k - first] = inverse));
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
