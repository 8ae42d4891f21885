// Certificates are checked on the equilibrated data, which are the caller's numbers times powers of two.
import { normInf } from '@orthant/linalg';
import { dot, scaled } from '@orthant/linalg/internal';
import { certify } from '@orthant/steps/internal';
import { violations } from './optimality';
import type { Data } from './problem';
import { magnitudes } from './units';

/** An equation of a certificate holds if a relative change of this size in its coefficients makes it exact. */
const BACKWARD_ERROR = 1e-9;
/** The errors must also be this small beside the gain, so that no point of moderate size can offset it. */
const ERROR_PER_GAIN = 1e-7;
/** What should vanish for a candidate; or, with `terms`, the sum of the magnitudes behind each such error. */
type Errors = (candidate: Float64Array, terms: boolean) => Float64Array[];

/** The candidate, cleared of noise, if its errors vanish and costᵀcandidate < 0. */
function cleared(
  candidate: Float64Array,
  cost: Float64Array,
  errorsOf: Errors,
  repair: (v: Float64Array) => Float64Array,
): Float64Array | undefined {
  const largest = normInf(candidate);
  const roughGain = -dot(cost, candidate);
  const promising = 1e-3 * Math.min(roughGain, 10 * largest);
  if (!(promising > 0 && errorsOf(candidate, false).every((error) => normInf(error) <= promising))) return;
  return certify(candidate, (cleaned) => {
    const v = repair(cleaned);
    const gain = -dot(cost, v);
    const absolute = v.map(Math.abs);
    if (!(gain > BACKWARD_ERROR * dot(cost.map(Math.abs), absolute))) return undefined;
    const terms = errorsOf(absolute, true);
    const vanishes = (error: number, size: number): boolean =>
      error <= BACKWARD_ERROR * size && error + Number.EPSILON * size <= ERROR_PER_GAIN * gain;
    const holds = errorsOf(v, false).every((errors, k) => errors.every((e, i) => vanishes(Math.abs(e), terms[k][i])));
    return holds ? v : undefined;
  });
}

/** Multipliers near w that prove infeasibility, if there are any: w in the cones, Mᵀw = 0 and dᵀw < 0. */
export function infeasibilityCertificate({ M, d, cones }: Data, w: Float64Array): Float64Array | undefined {
  const errorsOf: Errors = (v, terms) => [(terms ? magnitudes(M) : M).applyTransposed(v)];
  return cleared(w, d, errorsOf, (v) => cones.project(v, v));
}

/** A direction near x of endless descent, if there is one: P x = 0, A x = 0, −G x in the cones and cᵀx < 0. */
export function descentRay(data: Data, x: Float64Array): Float64Array | undefined {
  const { P, c, M, cones } = data;
  const errorsOf: Errors = (v, terms) =>
    terms
      ? [magnitudes(P).apply(v), cones.spreadLargest(magnitudes(M).apply(v))]
      : [P.apply(v), violations(data, scaled(-1, M.apply(v)))];
  return cleared(x, c, errorsOf, (v) => v);
}
