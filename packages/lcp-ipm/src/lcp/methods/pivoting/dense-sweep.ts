import type { DenseMatrix } from '@orthant/linalg';
import type { Lcp } from '../../setup';

/** Sweeps that take an equilibrated entry beyond this are diverging. */
const RUNAWAY = 1e6;

/** One projected Gauss–Seidel sweep, for a matrix whose equilibrated diagonal is near 1. `w` is work space. */
export function sweepDense(lcp: Lcp, { data }: DenseMatrix, x: Float64Array, w: Float64Array): void {
  const { q, lower, upper, units, scale } = lcp;
  const n = x.length;
  // Four rows share each load of x. Past the end, the last row stands in.
  for (let first = 0; first < n; first += 4) {
    const second = Math.min(first + 1, n - 1);
    const third = Math.min(first + 2, n - 1);
    const last = Math.min(first + 3, n - 1);
    let s0 = 0,
      s1 = 0,
      s2 = 0,
      s3 = 0;
    for (let j = 0, p0 = first * n, p1 = second * n, p2 = third * n, p3 = last * n; j < n; j++) {
      const t = x[j];
      s0 += data[p0 + j] * t;
      s1 += data[p1 + j] * t;
      s2 += data[p2 + j] * t;
      s3 += data[p3 + j] * t;
    }
    w[first] = s0;
    w[second] = s1;
    w[third] = s2;
    w[last] = s3;
    for (let i = first; i <= last; i++) {
      const target = x[i] - (w[i] + q[i]) * units[i] * units[i];
      if (!(Math.abs(target) < RUNAWAY * scale * units[i])) continue;
      const moved = target < lower[i] ? lower[i] : target > upper[i] ? upper[i] : target;
      for (let k = i + 1; k <= last; k++) w[k] += data[k * n + i] * (moved - x[i]);
      x[i] = moved;
    }
  }
}
