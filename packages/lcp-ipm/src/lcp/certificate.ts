// Every solution has wᵢ ≥ 0 where upperᵢ = ∞, and wᵢ ≤ 0 where lowerᵢ = −∞. Weights y on those rows, with yᵀ(M x + q) < 0
// throughout the bounds, prove that there is none. For the standard bounds that reads y ≥ 0, Mᵀy ≤ 0, qᵀy < 0.
import { listPlaces, type Ending, type Run, type Work } from '@orthant/core/internal';
import { blockMatrix, identity, normInf, scale, submatrix, type Matrix } from '@orthant/linalg';
import { DATA_ROUNDING, dot, range, sum } from '@orthant/linalg/internal';
import { findConflict } from '@orthant/steps/internal';
import type { CheckedLcp } from './problem';
import type { Lcp } from './setup';

/** The weights y, the largest of size 1, if a search finds a conflict that is more than the rounding of the data. */
export function* conflictingRows(
  { M, q, lower, upper, sides = q }: CheckedLcp<Matrix>,
  run: Run,
): Work<Float64Array | undefined> {
  const n = q.length;
  const all = [...range(n)];
  const free = all.filter((i) => lower[i] === -Infinity && upper[i] === Infinity);
  const rows = [...free, ...all.filter((i) => Number.isFinite(lower[i]) !== Number.isFinite(upper[i]))];
  if (rows.length === 0) return undefined;
  const signs = rows.map((i) => (upper[i] === Infinity ? 1 : -1));
  const floors = all.filter((j) => lower[j] > -Infinity);
  const ceilings = all.filter((j) => upper[j] < Infinity);
  const constraints = blockMatrix([
    [scale(submatrix(M, rows, all), signs, -1)],
    [scale(submatrix(identity(n), floors, all), -1)],
    [submatrix(identity(n), ceilings, all)],
  ]);
  const limits = Float64Array.from([
    ...rows.map((i, k) => signs[k] * q[i]),
    ...floors.map((j) => -lower[j]),
    ...ceilings.map((j) => upper[j]),
  ]);
  const conflict = yield* findConflict(constraints, limits, free.length, run);
  if (!conflict) return undefined;
  const terms = conflict.w.map((weight, k) => Math.abs(weight * (k < rows.length ? sides[rows[k]] : limits[k])));
  if (!(-dot(limits, conflict.w) > DATA_ROUNDING * sum(terms))) return undefined;
  const y = new Float64Array(n);
  rows.forEach((i, k) => (y[i] = signs[k] * conflict.w[k] || 0));
  const largest = normInf(y);
  return y.map((weight) => weight / largest);
}

/** The indices of the nonzeros. */
export function supportOf(y: Float64Array): number[] {
  return [...range(y.length)].filter((i) => y[i] !== 0);
}

export function* findCertificate(lcp: Lcp<Matrix>, run: Run): Work<Ending | undefined> {
  const certificate = yield* conflictingRows(lcp, run);
  if (!certificate) return undefined;
  const rows = listPlaces(
    'row',
    supportOf(certificate).map((i) => lcp.places?.[i] ?? i),
  );
  return {
    status: 'infeasible',
    certificate,
    message: `No x within the bounds gives w = M x + q the signs it needs in ${rows}, as the certificate shows.`,
  };
}
