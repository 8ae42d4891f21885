import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { matrixNorm, normInf } from '@orthant/linalg';
import { combine, judgeRows, type Rows } from '@orthant/linalg/internal';
import { OptimalityRows } from '../program/rows';
import { valuesAt, type Values } from './kkt-test';
import { linearizedAt } from './linearized';
import type { Inequality } from './problem';
import type { StartedInequality } from './setup';

/** What is left of a row after its linear terms is no datum of its own below this share of them: it is their error. */
const LINEARIZATION_ERROR = 1e-6;

/** The part of F + Gyᵀp that the normal cone of Ω does not balance, and the size of the terms that this adds. */
function unbalanced(
  { domain }: Inequality,
  { x, f }: Values,
  gradient: Float64Array,
  slope: number,
): [errors: Float64Array, terms: number] {
  const { box } = domain;
  if (box) return [gradient.map((value, j) => ((value > 0 ? box.lower : box.upper)[j] === x[j] ? 0 : value)), 0];
  const stiffness = Math.max(slope, normInf(f) / normInf(x)) || 1;
  const projected = domain.project(combine(1, x, -1 / stiffness, gradient));
  return [combine(stiffness, x, -stiffness, projected), stiffness * normInf(x)];
}

/** The rows of the cone program that agrees with the inequality at x. */
function rowsAt(problem: Inequality, values: Values, p: Float64Array): Rows {
  const { x, f, g, Gy } = values;
  const linear = linearizedAt(problem, values);
  const { P, M } = linear;
  const rows = new OptimalityRows({ ...linear, c: combine(1, f, -1, P.apply(x)), d: combine(1, M.apply(x), -1, g) }).at(
    { x, w: p },
  );
  const [errors, added] = unbalanced(problem, values, combine(1, f, 1, Gy.applyTransposed(p)), matrixNorm(P, 'max'));
  rows.errors.set(errors);
  errors.forEach((_, j) => (rows.terms[j] += added));
  rows.data.forEach((value, i) => value <= LINEARIZATION_ERROR * rows.terms[i] && (rows.data[i] = 0));
  return rows;
}

export function judgeInequality(
  problem: StartedInequality,
  { x, companion: p = problem.p0 }: Candidate,
  run: Run,
): Verdict<{ multipliers: Float64Array }> {
  const fields = { multipliers: p.slice() };
  if (!problem.start) return byResidual(NaN, run, fields);
  const values = valuesAt(problem, x);
  const { residual } = problem.start.test.at(values, p);
  const nameOf = (row: number): string => (row < x.length ? `Entry ${row} of F` : `Entry ${row - x.length} of g`);
  return (
    run.ifAffordable(() => judgeRows(residual, () => rowsAt(problem, values, p), run, fields, nameOf)) ?? {
      residual,
      accepted: false,
      fields,
    }
  );
}
