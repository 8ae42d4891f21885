import type { Matrix } from '@orthant/linalg';
import { eachEntry, type Vector } from '../verify/arithmetic';
import type { Instance } from './instances';

/** x ≥ lower ⟂ M x + q ≥ 0, for a tridiagonal M. */
export interface PricingStep {
  readonly M: Matrix;
  readonly q: Vector;
  readonly lower: Vector;
}

/**
 * Factors M = UL once. A step eliminates from the last row up, then substitutes from the first row down and raises each
 * value to its bound. That is exact only where the unknowns at their bounds come first, as those of a put do.
 */
export function brennanSchwartz(M: Matrix): (step: PricingStep) => Vector {
  const n = M.rows;
  const bands = [0, 1, 2].map(() => new Float64Array(n));
  eachEntry(M, (i, j, value) => (bands[j - i + 1][i] = value));
  const [below, pivots, above] = bands;
  for (let i = n - 2; i >= 0; i--) {
    above[i] /= pivots[i + 1];
    pivots[i] -= above[i] * below[i + 1];
  }
  const reciprocals = pivots.map((pivot) => 1 / pivot);
  return ({ q, lower }) => {
    const x = new Float64Array(n);
    for (let i = n - 1, next = 0; i >= 0; i--) x[i] = next = -q[i] - above[i] * next;
    for (let i = 0, last = 0; i < n; i++) x[i] = last = Math.max(lower[i], (x[i] - below[i] * last) * reciprocals[i]);
    return x;
  };
}

/** All steps, which share their matrix. */
export function priceByElimination(instances: readonly Instance[]): object[] {
  const stepBack = brennanSchwartz((instances[0].problem as PricingStep).M);
  return instances.map(({ problem }) => ({ x: stepBack(problem as PricingStep) }));
}
