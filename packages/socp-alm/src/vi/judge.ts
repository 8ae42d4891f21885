import { byResidual, clamp, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { runawayColumn } from '@orthant/derivatives/internal';
import { matrixNorm, normInf } from '@orthant/linalg';
import {
  addTerms,
  combine,
  concatenate,
  judgeRows,
  ROUNDING_ERROR,
  scaled,
  times,
  type Rows,
} from '@orthant/linalg/internal';
import type { Data } from '../program/problem';
import { OptimalityRows } from '../program/rows';
import { valuesAt, type Values } from './kkt-test';
import { linearizedAt } from './linearized';
import { aboveNoise } from './noise';
import type { Inequality } from './problem';
import type { StartedInequality } from './setup';

/** What is left of a row after its linear terms is no datum of its own below this share of them: it is their error. */
const LINEARIZATION_ERROR = 1e-6;
const AT_NOISE = 'That is the limit of precision: every condition holds to within its rounding or noise.';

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
function rowsAt(problem: Inequality, values: Values, linear: Data, p: Float64Array): Rows {
  const { x, f, g, Gy } = values;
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

/** An unknown that has run so far that its terms drown F, though no function and no bound holds it there; or −1. */
function runaway(problem: Inequality, start: Values, values: Values, { P, M }: Data): number {
  const { box } = problem.domain;
  if (!box) return -1;
  const { x, f, g } = values;
  const isBound = x.map((value, j) => Number(value === box.lower[j] || value === box.upper[j]));
  const stacked = (y: Float64Array, F: Float64Array, G: Float64Array): Float64Array =>
    concatenate(concatenate(F, G), times(isBound, y));
  const terms = stacked(
    x.map(() => 0),
    addTerms(P, x, f.map(Math.abs)),
    addTerms(M, x, g.map(Math.abs)),
  );
  const all = (y: Float64Array): Float64Array => stacked(y, problem.f(clamp(y, box)), problem.g(y));
  return runawayColumn(all, P, { x: start.x, F: start.f }, { x, F: stacked(x, f, g) }, scaled(ROUNDING_ERROR, terms));
}

export function judgeInequality(
  problem: StartedInequality,
  { x, companion: p = problem.p0 }: Candidate,
  run: Run,
): Verdict<{ multipliers: Float64Array }> {
  const fields = { multipliers: p.slice() };
  const { start } = problem;
  if (!start) return byResidual(NaN, run, fields);
  const values = valuesAt(problem, x);
  const { residual } = start.test.at(values, p);
  const nameOf = (row: number): string => (row < x.length ? `Entry ${row} of F` : `Entry ${row - x.length} of g`);
  const judge = (): Verdict<typeof fields> => {
    let linear: Data | undefined;
    let rows: Rows | undefined;
    const rowsOf = (): Rows => (rows = rowsAt(problem, values, (linear = linearizedAt(problem, values)), p));
    const plain = judgeRows(residual, rowsOf, run, fields, nameOf);
    // A solve that was told to stop has no time to measure noise.
    const isStopped = run.ending?.status === 'aborted' || run.ending?.status === 'time-limit';
    if (!linear || !rows || (isStopped && !plain.accepted)) return plain;
    const cleared = plain.accepted ? undefined : aboveNoise(problem, values, p, rows, run.tolerance);
    if (cleared && !judgeRows(residual, () => cleared, run, fields).accepted) return plain;
    const column = runaway(problem, start.values, values, linear);
    if (column < 0) return cleared ? { residual, accepted: true, reason: AT_NOISE, fields } : plain;
    const reason = `x[${column}] has run so far that rounding drowns F: there may be no solution.`;
    return { residual, accepted: false, reason, fields };
  };
  return run.ifAffordable(judge) ?? { residual, accepted: false, fields };
}
