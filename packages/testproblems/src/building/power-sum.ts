import { toDense } from '@orthant/linalg';
import { SparseBuilder } from '@orthant/linalg/internal';
import type { Objective } from '../types';

/** One term weight × rᵖᵒʷᵉʳ of an objective, with the derivatives of r in the unknowns that it involves. */
export interface PowerTerm {
  readonly r: number;
  /** Indices of the unknowns. They may repeat. */
  readonly at: readonly number[];
  readonly slopes: readonly number[];
  /** Nonzero second derivatives, as [a, b, value] with a ≤ b positions in `at`. */
  readonly curvature?: readonly (readonly [number, number, number])[];
  /** @defaultValue 1 */
  readonly weight?: number;
  /** @defaultValue 2 */
  readonly power?: number;
}

/** Passes each term of the objective at x to `add`. */
export type Terms = (x: Float64Array, add: (term: PowerTerm) => void) => void;

/** Hessians up to this order are stored dense. */
const SMALL_ORDER = 4;

/** The sum of the terms, with its gradient and Hessian by the chain rule. */
export function powerSum(terms: Terms): Objective {
  return {
    f: (x) => {
      let total = 0;
      terms(x, ({ r, weight = 1, power = 2 }) => (total += weight * r ** power));
      return total;
    },
    gradient: (x) => {
      const g = new Float64Array(x.length);
      terms(x, ({ r, at, slopes, weight = 1, power = 2 }) => {
        at.forEach((i, a) => (g[i] += weight * power * r ** (power - 1) * slopes[a]));
      });
      return g;
    },
    hessian: (x) => {
      const H = new SparseBuilder(x.length, x.length);
      terms(x, ({ r, at, slopes, curvature = [], weight = 1, power = 2 }) => {
        const first = weight * power * r ** (power - 1);
        const second = weight * power * (power - 1) * r ** (power - 2);
        at.forEach((i, a) => at.forEach((j, b) => H.add(i, j, second * (slopes[a] * slopes[b]))));
        for (const [a, b, value] of curvature) {
          H.add(at[a], at[b], first * value);
          if (a !== b) H.add(at[b], at[a], first * value);
        }
      });
      return x.length <= SMALL_ORDER ? toDense(H.build()) : H.build();
    },
  };
}
