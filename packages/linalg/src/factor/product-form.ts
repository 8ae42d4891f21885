import { checkCapacity } from '@orthant/core/internal';
import type { Matrix } from '../matrix/types';
import { times } from '../vector';
import type { Factors } from './factors';
import type { LinearSolver } from './linear-solver';

/** The unit triangular matrix whose part below the diagonal is that of p βᵀ. */
type Step = readonly [p: Float64Array, beta: Float64Array];

/** Stands in for a pivot that was dropped. It must be small, since a row of V may yet fill it. */
const LOST_PIVOT = 1e-10;

function forward(steps: readonly Step[], x: Float64Array): Float64Array {
  for (const [p, beta] of steps) for (let i = 0, sum = 0; i < x.length; i++) sum += beta[i] * (x[i] -= p[i] * sum);
  return x;
}

function backward(steps: readonly Step[], x: Float64Array): Float64Array {
  for (const [p, beta] of [...steps].reverse())
    for (let i = x.length - 1, sum = 0; i >= 0; i--) sum += p[i] * (x[i] -= beta[i] * sum);
  return x;
}

/**
 * Applies (A + Vᵀ diag(weights) V)⁻¹, in place, from Cholesky factors L D Lᵀ of A in which vanishing pivots were made
 * huge. Each row of V updates D alone, in O(n) storage. Unlike the Sherman–Morrison formula it stays accurate where A
 * is nearly singular (D. Goldfarb and K. Scheinberg, "A product-form Cholesky factorization method for handling dense
 * columns in interior point methods for linear programming", 2004).
 */
export function productForm(solver: LinearSolver, V: Matrix, weights: Float64Array): (b: Float64Array) => Float64Array {
  const { scaling } = solver;
  // Regularized factors are always stored as panels.
  const factors = solver.factors as Factors;
  const n = V.cols;
  checkCapacity(2 * V.rows * n, `An update of rank ${V.rows}`);
  const inverse = new Float64Array(n);
  const unit = new Float64Array(V.rows);
  const steps = [] as Step[];
  for (let k = 0; k < n; k++)
    inverse[factors.pivotRow[k]] = factors.inverse[k] > Number.EPSILON ? factors.inverse[k] : 1 / LOST_PIVOT;
  const half = (b: Float64Array): Float64Array => {
    factors.lower.forward(times(b, scaling.row, b));
    return forward(steps, b);
  };
  for (let k = 0; k < V.rows; k++) {
    const p = half(V.applyTransposed(unit.fill(0).fill(1, k, k + 1)));
    const beta = new Float64Array(n);
    // tᵢ = tᵢ₋₁ + pᵢ²/Dᵢ only adds positive terms, and the new Dᵢ is Dᵢ tᵢ/tᵢ₋₁.
    for (let i = 0, t = 1 / weights[k]; i < n; i++) {
      const next = t + p[i] * p[i] * inverse[i];
      beta[i] = (p[i] * inverse[i]) / next;
      inverse[i] *= t / next;
      t = next;
    }
    steps.push([p, beta]);
  }
  return (b) => {
    factors.lower.backward(backward(steps, times(half(b), inverse, b)));
    return times(b, scaling.row, b);
  };
}
