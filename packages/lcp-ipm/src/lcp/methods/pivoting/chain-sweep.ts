import { clampEntry, type Run } from '@orthant/core/internal';
import { SparseMatrix } from '@orthant/linalg';
import { dominantChain, type Chain } from '@orthant/linalg/internal';
import type { Lcp } from '../../setup';

/** The diagonals of M, if it is tridiagonal and dominant, as on a grid in one dimension. */
export function chainOf({ M }: Lcp, run: Run): Chain | undefined {
  return M instanceof SparseMatrix ? run.structure.derive(M, dominantChain, () => dominantChain(M)) : undefined;
}

/**
 * Eliminates from one end and substitutes back with a projection (M. J. Brennan and E. S. Schwartz, "The valuation of
 * American put options", 1977), then from the other end, and keeps for each entry the value that its bounds moved
 * further. That is exact if the variables at a bound form one run. Pivoting alone would move the end of that run by
 * one variable a step.
 */
export function sweepChain(lcp: Lcp, { below, diagonal, above }: Chain, x: Float64Array): void {
  const n = x.length;
  const [ratios, sides, moved] = Array.from({ length: 3 }, () => new Float64Array(n));
  for (const [behind, ahead, first, step] of [
    [below, above, 0, 1],
    [above, below, n - 1, -1],
  ] as const) {
    for (let k = 0, i = first, ratio = 0, side = 0; k < n; k++, i += step) {
      const pivot = diagonal[i] - behind[i] * ratio;
      ratios[i] = ratio = ahead[i] / pivot;
      sides[i] = side = (-lcp.q[i] - behind[i] * side) / pivot;
    }
    for (let k = 0, i = n - 1 - first, free = 0, held = 0; k < n; k++, i -= step) {
      free = sides[i] - ratios[i] * free;
      held = clampEntry(sides[i] - ratios[i] * held, i, lcp);
      if (!(Math.abs(held - free) >= moved[i])) continue;
      moved[i] = Math.abs(held - free);
      x[i] = held;
    }
  }
}
