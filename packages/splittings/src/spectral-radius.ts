import { normInf } from '@orthant/linalg';
import { arnoldiRadius, combine, scaled, type Operator } from '@orthant/linalg/internal';
import type { Sweeper } from './sweeper';

/** What a sweep does to the error, I − M⁻¹A; with the memory beside it, if the sweep has one. */
export function iterationOperator(sweeper: Sweeper): Operator {
  const n = sweeper.A.rows;
  const order = sweeper.remembers ? 2 * n : n;
  const r = new Float64Array(n);
  const step = new Float64Array(n);
  const apply = (state: Float64Array, out: Float64Array): Float64Array => {
    out.set(state);
    const error = out.subarray(0, n);
    sweeper.correct(scaled(-1, sweeper.A.apply(error, r), r), step, sweeper.remembers ? out.subarray(n) : undefined);
    combine(1, error, 1, step, error);
    return out;
  };
  return { rows: order, cols: order, apply };
}

/** The power steps end once their ratios agree within this share, which leaves Arnoldi a balanced operator. */
const BALANCED = 0.01;
/** Under convection a step carries the balance one cell further, so this many serve a grid as wide. */
const MAX_POWER_STEPS = 4000;

/**
 * The spectral radius of T. Sweeps under convection are so far from normal that Ritz values mislead. But while T
 * keeps a vector v positive, diag(v)⁻¹ T diag(v) has the same spectrum, and is well balanced once v is near the
 * dominant eigenvector; so positive power steps come first, and Arnoldi works on that similar operator.
 */
export function spectralRadius(T: Operator, tolerance: number = 1e-6): number {
  const n = T.rows;
  let v: Float64Array = new Float64Array(n).fill(1);
  let image: Float64Array = new Float64Array(n);
  for (let step = 0; step < MAX_POWER_STEPS; step++) {
    T.apply(v, image);
    let low = Infinity;
    let high = 0;
    for (let i = 0; i < n; i++) {
      low = Math.min(low, image[i] > 1e-280 ? image[i] / v[i] : 0);
      high = Math.max(high, image[i] / v[i]);
    }
    if (!(low > 0)) break;
    // For a nonnegative T the radius lies between these ratios.
    if (high - low < BALANCED * high) break;
    [v, image] = [scaled(1 / normInf(image), image, image), v];
  }
  const apply = (x: Float64Array, out: Float64Array): Float64Array => {
    for (let i = 0; i < n; i++) image[i] = x[i] * v[i];
    T.apply(image, out);
    for (let i = 0; i < n; i++) out[i] /= v[i];
    return out;
  };
  return arnoldiRadius({ rows: n, cols: n, apply }, tolerance);
}
