import type { Ending, Run, Work } from '@orthant/core/internal';
import { identity, normInf, scale, transpose, type Matrix } from '@orthant/linalg';
import { concatenate, forEachEntry, scaled, scaleRowsAndColumns, times } from '@orthant/linalg/internal';
import { certify } from '@orthant/steps/internal';
import { blocksLike } from './forms';
import { interiorSteps } from './methods/interior-point';
import { polish } from './methods/pivoting/polish';
import { loadLcp, type Lcp } from './setup';

/** A sum this small beside its terms is zero but for rounding. */
const ROUNDING = 1e-13;
/**
 * Every solution has yᵀw ≥ 0 if yᵢ > 0 only where upperᵢ = ∞, and yᵢ < 0 only where lowerᵢ = −∞. So such a y with
 * yᵀ(M x + q) < 0 throughout the bounds proves that there is none. For the standard bounds that reads y ≥ 0,
 * Mᵀy ≤ 0, qᵀy < 0. The margin must exceed the tolerance, so that no point could pass the test either.
 */
function refutation(lcp: Lcp<Matrix>, equilibrated: Float64Array, tolerance: number): Ending | undefined {
  const { M, q, lower, upper, units } = lcp;
  const weights = equilibrated.map((value, i) =>
    Number.isFinite(value > 0 ? upper[i] : lower[i]) ? 0 : value * units[i],
  );
  const y = scaled(1 / normInf(weights), weights);
  const slopes = M.applyTransposed(y);
  const terms = new Float64Array(y.length);
  forEachEntry(M, (i, j, value) => (terms[j] += Math.abs(value * y[i])));
  let highest = 0;
  let margin = 0;
  y.forEach((weight, j) => {
    const bound = slopes[j] > 0 ? upper[j] : lower[j];
    const atBound = !Number.isFinite(bound) && Math.abs(slopes[j]) <= ROUNDING * terms[j] ? 0 : slopes[j] * bound;
    highest += weight * q[j] + atBound;
    margin +=
      Math.abs(weight) * tolerance * Math.min(lcp.size, lcp.scale / units[j]) +
      ROUNDING * (Math.abs(weight * q[j]) + Math.abs(atBound));
  });
  if (!(highest < -margin)) return undefined;
  return {
    status: 'infeasible',
    certificate: y,
    message: 'No x within the bounds gives w = M x + q the signs it needs, as the certificate shows.',
  };
}

/** The proof that a candidate for that y gives, if it gives one. */
export function refuteBy(lcp: Lcp<Matrix>, candidate: Float64Array, tolerance: number): Ending | undefined {
  return certify(
    candidate.map((value, i) => value / lcp.units[i]),
    (cleaned) => refutation(lcp, cleaned, tolerance),
  );
}

/**
 * Looks for a certificate by minimizing the squared sign errors y of w over the bounds. The optimality conditions,
 * x ⟂ −Mᵀy and y ⟂ y + M x + q, are a monotone problem that always has a solution, and a nonzero y is a certificate.
 */
export function* findCertificate(lcp: Lcp<Matrix>, run: Run): Work<Ending | undefined> {
  const { q, lower, upper } = lcp;
  const { row } = scaleRowsAndColumns(scale(lcp.M, 1, lcp.units));
  const n = q.length;
  const M = scale(lcp.M, row);
  const unlimited = (bounds: Float64Array): Float64Array => bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound));
  const optimality = loadLcp({
    M: blocksLike(M, [
      [null, scale(transpose(M), -1)],
      [M, identity(n)],
    ]),
    q: concatenate(new Float64Array(n), times(q, row)),
    lower: concatenate(lower, unlimited(lower)),
    upper: concatenate(upper, unlimited(upper)),
  });
  for (const point of interiorSteps(optimality, run)) {
    run.stats.innerIterations++;
    yield;
    if (!point || !(point.residual < 1e-6)) continue;
    const exact = yield* polish(optimality, point.x, run);
    const ending = refuteBy(lcp, times((exact ?? point).x.subarray(n), row), run.tolerance);
    if (ending || (exact && exact.residual < 1e-14)) return ending;
  }
  return undefined;
}
