import { InputError } from '@orthant/core';
import type { Method } from '@orthant/core/internal';
import { diagonalOf, identity, isSymmetric, toSparse, type SparseMatrix } from '@orthant/linalg';
import { isMatrix, RowKernels } from '@orthant/linalg/internal';
import { measure, pointOf } from '../judge';
import type { RowOperator } from '../problem';
import type { Lcp } from '../setup';

/** Sweeps between two revisions of ω. */
const WINDOW = 10;
const LARGEST_OMEGA = 1.995;

/** The rows of M: stored, or by the caller's function. */
interface Rows {
  readonly diagonal: Float64Array;
  readonly stored?: SparseMatrix;
  readonly apply?: RowOperator['applyRow'];
}

function rowsOf({ M, rows }: Lcp): Rows {
  if (rows) return rows;
  if (isMatrix(M)) return { stored: toSparse(M), diagonal: diagonalOf(M) };
  throw new InputError('projected-sor works row by row, so an operator M needs applyRow(i, x) and diagonal.');
}

const NO_ROWS: SparseMatrix = /* @__PURE__ */ identity(0);

/** One sweep. It returns the sum of the scaled squares of the changes, the largest plain one and the largest square. */
function sweep(
  { q, lower, upper, scale }: Lcp,
  { stored = NO_ROWS, apply, diagonal }: Rows,
  omega: number,
  x: Float64Array,
): ArrayLike<number> {
  const { rowStart, col, value } = stored;
  const unit = 1 / scale;
  let squares = 0;
  let plain = 0;
  let scaled = 0;
  for (let i = 0, p = 0; i < x.length; i++) {
    let w = q[i];
    if (apply) w += apply(i, x);
    else for (const end = rowStart[i + 1]; p < end; p++) w += value[p] * x[col[p]];
    const old = x[i];
    const pivot = diagonal[i];
    let next = old - (omega / pivot) * w;
    if (next < lower[i]) next = lower[i];
    else if (next > upper[i]) next = upper[i];
    x[i] = next;
    const change = Math.abs(next - old);
    const square = change * unit * (change * pivot * unit);
    squares += square;
    if (square > scaled) scaled = square;
    if (change * pivot > plain) plain = change * pivot;
  }
  return [squares, plain, scaled];
}

/** Each change of xᵢ is ω / mᵢᵢ times a violation, so the changes estimate the test at no cost. */
function progressOf({ size }: Lcp, omega: number, sums: ArrayLike<number>): { residual: number; move: number } {
  const squares = sums[0];
  const plain = sums[1];
  const scaled = sums[2];
  return {
    residual: squares < Infinity ? Math.max(plain / size, Math.sqrt(scaled)) / omega : squares,
    move: Math.sqrt(squares),
  };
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
  reference:
    'C. W. Cryer, "The solution of a quadratic programming problem using systematic overrelaxation", 1971, doi:10.1137/0309028',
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
    const rows = rowsOf(lcp);
    const kernels = rows.stored && new RowKernels(rows.stored, 2);
    const x = kernels?.floats(lcp.x0.length) ?? new Float64Array(lcp.x0.length);
    x.set(lcp.x0);
    yield measure(lcp, x, run);
    const weak = rows.diagonal.findIndex((entry) => !(entry > 0));
    if (weak >= 0)
      return {
        status: 'singular',
        message: `The sweeps need a positive diagonal, but M[${weak}][${weak}] is ${rows.diagonal[weak]}.`,
        advice: 'Use another method.',
      };
    const quick = rows.stored && kernels?.projection(rows.stored, [lcp.q, lcp.lower, lcp.upper, rows.diagonal], x);
    const adapts = parameters.omega === undefined && isMatrix(lcp.M) && isSymmetric(lcp.M, 1e-12);
    for (let omega = parameters.omega ?? 1, age = 1, earlier = NaN; ; age++) {
      run.countEvaluation();
      const { residual, move } = progressOf(lcp, omega, quick?.(omega, 1 / lcp.scale) ?? sweep(lcp, rows, omega, x));
      yield pointOf(lcp, x, residual);
      if (!adapts || age % WINDOW > 0) continue;
      // After a change of ω the moves first grow for about 1 / (2 − ω) sweeps, which says nothing of the rate.
      const next = age * (2 - omega) > 3 ? revised(omega, (move / earlier) ** (1 / WINDOW)) : omega;
      [earlier, age, omega] = next > omega ? [NaN, 0, next] : [move, age, omega];
    }
  },
};
