import { blockMatrix, multiply, submatrix } from '@orthant/linalg';
import { addTerms, DATA_ROUNDING, dot, range, ROUNDING_ERROR, scaled } from '@orthant/linalg/internal';
import { ON_BOUNDARY, tangentsAt, type Claim } from '@orthant/steps/internal';
import { violations } from '../optimality';
import type { Data } from '../problem';

/** The claim that x is a direction of endless descent: P x = 0, A x = 0, −G x in the cones, and cᵀx < 0. */
export function descentClaim(data: Data): Claim {
  const { P, c, M, d, cones } = data;
  const termsOf = (x: Float64Array): Float64Array => cones.spreadLargest(addTerms(M, x, new Float64Array(d.length)));
  return {
    faceAt(x) {
      const s = scaled(-1, M.apply(x));
      const terms = termsOf(x);
      const heads = cones.heads();
      const isTight = (i: number): boolean => i < cones.free || s[heads[i]] <= ON_BOUNDARY * terms[i];
      const tight = submatrix(M, range(d.length).filter(isTight), range(c.length));
      const tangents = multiply(
        tangentsAt(
          cones,
          s.map((value, i) => (isTight(i) ? 0 : value)),
        ),
        M,
      );
      return { K: blockMatrix([[P], [tight], [tangents]]), weights: x.map(Math.abs) };
    },
    holds(x) {
      const vanish = (errors: Float64Array, terms: Float64Array): boolean =>
        errors.every((error, i) => Math.abs(error) <= ROUNDING_ERROR * terms[i]);
      return (
        -dot(c, x) > DATA_ROUNDING * dot(c.map(Math.abs), x.map(Math.abs)) &&
        vanish(P.apply(x), addTerms(P, x, new Float64Array(c.length))) &&
        vanish(violations(data, scaled(-1, M.apply(x))), termsOf(x))
      );
    },
  };
}
