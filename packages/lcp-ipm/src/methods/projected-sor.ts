import { InputError } from '@orthant/core';
import type { Method } from '@orthant/core/internal';
import { diagonalOf, isSymmetric, toSparse } from '@orthant/linalg';
import { isMatrix } from '@orthant/linalg/internal';
import { pointOf, test, violation, type Lcp } from '../lcp';

type Rows = NonNullable<Lcp['rows']>;

/** Sweeps between two revisions of ω. */
const WINDOW = 10;
const LARGEST_OMEGA = 1.995;

function rowsOf({ M, rows }: Lcp): Rows {
  if (rows) return rows;
  if (!isMatrix(M))
    throw new InputError('projected-sor works row by row, so an operator M needs applyRow(i, x) and diagonal.');
  const { rowStart, col, value } = toSparse(M);
  const apply = (i: number, x: Float64Array): number => {
    let sum = 0;
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) sum += value[p] * x[col[p]];
    return sum;
  };
  return { apply, diagonal: diagonalOf(M) };
}

/** One sweep, which returns the length of its move. `w` gets M x + q as met on the way, which estimates the test. */
function sweep(
  { q, lower, upper, units, scale }: Lcp,
  { apply, diagonal }: Rows,
  omega: number,
  x: Float64Array,
  w: Float64Array,
): number {
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    const old = x[i];
    const target = old - (omega / diagonal[i]) * (w[i] = apply(i, x) + q[i]);
    const next = target < lower[i] ? lower[i] : target > upper[i] ? upper[i] : target;
    const change = (next - old) / (units[i] * scale);
    x[i] = next;
    squares += change * change;
  }
  return Math.sqrt(squares);
}

/**
 * A rate λ well above ω − 1 shows that ω is too small. Young's relation (λ + ω − 1)² = λ ω² μ² then gives the Jacobi
 * radius μ, and from it the best ω (L. A. Hageman and D. M. Young, "Applied iterative methods", 1981).
 */
function revised(omega: number, rate: number): number {
  if (!(rate < 1 && rate > (omega - 1) ** 0.65)) return omega;
  const jacobi = (rate + omega - 1) ** 2 / (rate * omega * omega);
  return Math.min(LARGEST_OMEGA, 2 / (1 + Math.sqrt(1 - jacobi)));
}

export const projectedSor: Method<Lcp, { readonly omega?: number }> = {
  summary: 'Successive overrelaxation, with each entry moved into its bounds. It needs no factorization.',
  recurrence: String.raw`x_i \leftarrow \mathrm{clamp}(x_i - \omega\,(Mx + q)_i / m_{ii})`,
  converges:
    'M is symmetric semidefinite with a positive diagonal and a solution exists; or M is an H-matrix and ω ≤ 1.',
  reference: 'C. W. Cryer, "The solution of a quadratic programming problem using systematic overrelaxation", 1971',
  parameters: {
    omega: {
      type: 'number',
      above: 0,
      below: 2,
      automatic: 'from the observed rate if M is a symmetric matrix; otherwise 1',
      description: 'The relaxation factor ω.',
    },
  },
  maxIterations: 100_000,
  patience: 2000,
  *iterate(lcp, parameters, run) {
    const [rows, x, w, before] = [rowsOf(lcp), lcp.x0.slice(), lcp.q.slice(), lcp.x0.slice()];
    yield test(lcp, x, run);
    const weak = rows.diagonal.findIndex((entry) => !(entry > 0));
    if (weak >= 0)
      return {
        status: 'singular',
        message: `The sweeps need a positive diagonal, but M[${weak}][${weak}] is ${rows.diagonal[weak]}.`,
        advice: 'Use another method.',
      };
    const adapts = parameters.omega === undefined && isMatrix(lcp.M) && isSymmetric(lcp.M, 1e-12);
    for (let omega = parameters.omega ?? 1, age = 1, earlier = NaN; ; age++) {
      run.countEvaluation();
      before.set(x);
      const move = sweep(lcp, rows, omega, x, w);
      yield pointOf(lcp, x, violation(lcp, before, w));
      if (!adapts || age % WINDOW > 0) continue;
      // After a change of ω the moves first grow for about 1 / (2 − ω) sweeps, which says nothing of the rate.
      const next = age * (2 - omega) > 3 ? revised(omega, (move / earlier) ** (1 / WINDOW)) : omega;
      [earlier, age, omega] = next > omega ? [NaN, 0, next] : [move, age, omega];
    }
  },
};
