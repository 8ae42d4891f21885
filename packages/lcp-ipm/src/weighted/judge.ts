import type { Candidate, Run, Verdict } from '@orthant/core/internal';
import { matrixNorm, normInf, type Matrix } from '@orthant/linalg';
import { addTerms, axpy, concatenate, judgeRows, ROUNDING_ERROR, times, type Rows } from '@orthant/linalg/internal';
import type { CheckedWeighted } from './problem';
import type { State, WeightedSystem } from './system';

/** The largest of the three errors, each relative to the size of its data. */
export function kktResidual({ A, b, c, weights }: CheckedWeighted, { x, y, s }: State, run: Run): number {
  run.countEvaluation();
  if (x.some((value, i) => value < 0 || s[i] < 0)) return 1 + normInf(times(x, s));
  const primal = normInf(axpy(-1, b, A.apply(x))) / (normInf(b) || matrixNorm(A, 'max') * Math.max(1, normInf(x)) || 1);
  const dual = normInf(axpy(-1, s, axpy(1, c, A.applyTransposed(y)))) / (Math.max(normInf(c), normInf(s)) || 1);
  const products =
    normInf(axpy(-1, weights, times(x, s))) /
    (normInf(weights) || (normInf(c) * normInf(b)) / (matrixNorm(A, 'max') || 1) || 1);
  return Math.max(primal, dual, products);
}

/** The problem with [A, 0; 0, Aᵀ; 0, 0], which holds the terms in (x, y) of its three kinds of rows. */
export interface Weighted extends CheckedWeighted {
  readonly stacked: Matrix;
}

/**
 * The rows of A x = b, of Aᵀy + c = s and of x ∘ s = weights, in that order. A pair with weight zero must have an exact
 * zero. One with a positive weight is set by it, so its terms count among the data.
 */
export function rowsAt({ A, b, c, weights, stacked }: Weighted, { x, y, s }: State): Rows {
  const m = b.length;
  const point = concatenate(x, y);
  const isWeighted = weights.map(Math.sign);
  const slacks = c.map((cost, j) => Math.abs(cost) + Math.abs(s[j]));
  const data = concatenate(addTerms(A, times(x, isWeighted), b.map(Math.abs)), slacks, weights);
  const terms = addTerms(stacked, point, concatenate(b.map(Math.abs), slacks, weights));
  const errors = concatenate(
    axpy(-1, b, A.apply(x)),
    axpy(-1, s, axpy(1, c, A.applyTransposed(y))),
    weights.map((weight, j) => (x[j] < 0 || s[j] < 0 ? Infinity : x[j] * s[j] - weight)),
  );
  for (let j = 0, i = m; j < x.length; j++, i++) {
    if (weights[j] === 0) terms[i + x.length] = Math.abs(x[j] * s[j]);
    const hasRoom = x[j] === 0 && s[j] > ROUNDING_ERROR * terms[i] && Math.abs(errors[i]) <= ROUNDING_ERROR * terms[i];
    if (!hasRoom) continue;
    data[i] = errors[i] = 0;
    terms[i] = Infinity;
  }
  return { matrices: [stacked], x: point, data, errors, terms };
}

export function judgeWeighted(
  system: WeightedSystem & Weighted,
  { x, companion }: Candidate,
  run: Run,
): Verdict<Pick<State, 's' | 'y'>> {
  const { rows: m, cols: n } = system.A;
  const { y, s } = companion ? { y: companion.slice(0, m), s: companion.slice(m) } : system.start();
  const nameOf = (row: number): string =>
    row < m
      ? `Row ${row} of A x = b`
      : row < m + n
        ? `Entry ${row - m} of s = Aᵀy + c`
        : `The product x[${row - m - n}] s[${row - m - n}]`;
  return judgeRows(kktResidual(system, { x, y, s }, run), () => rowsAt(system, { x, y, s }), run, { s, y }, nameOf);
}
