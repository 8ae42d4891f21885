import {
  byResidual,
  HUGE_BOUND,
  restsOnHugeBound,
  type Candidate,
  type Iterate,
  type Run,
  type Verdict,
} from '@orthant/core/internal';
import { SparseMatrix } from '@orthant/linalg';
import { addTerms, isMatrix, judgeRows, LARGEST_ENTRY, ROUNDING_ERROR, type Rows } from '@orthant/linalg/internal';
import { slackOf } from './problem';
import type { Lcp } from './setup';

/** The residual: ‖x − clamp(x − w)‖∞ as given and after equilibration, in a form free of cancellation. */
export function violation({ lower, upper, units, size, scale }: Lcp, x: Float64Array, w: Float64Array): number {
  let plain = 0;
  let scaled = 0;
  for (let i = 0; i < x.length; i++) {
    const value = x[i];
    if (value - value !== w[i] - w[i]) return NaN;
    const room = Math.abs(value - (w[i] > 0 ? lower[i] : upper[i]));
    if (room === 0) continue;
    const outside = value < lower[i] ? lower[i] - value : value - upper[i];
    const force = Math.abs(w[i]);
    const unit = units[i];
    if (outside > plain) plain = outside;
    if (room > plain && force > plain) plain = room < force ? room : force;
    if (outside > scaled * unit) scaled = outside / unit;
    if (room > scaled * unit && force * unit > scaled) scaled = Math.min(room / unit, force * unit);
  }
  return Math.max(plain / size, scaled / scale);
}

/** How a point stands: to be judged if its residual is small, not yet, or in any case. */
export type Standing = 'plain' | 'provisional' | 'exact';

export function pointOf(
  { image }: Lcp,
  x: Float64Array,
  residual: number,
  standing: Standing = 'plain',
  merit?: number,
): Iterate {
  return {
    x: image ? image.apply(x) : x,
    residual,
    merit,
    companion: image && x,
    provisional: standing === 'provisional',
    exact: standing === 'exact',
  };
}

/** The variable of the complementarity problem at a point. */
export function variableOf(point: Candidate): Float64Array {
  return point.companion ?? point.x;
}

/** The point x with its residual. M x + q goes to `w`. */
export function measure(lcp: Lcp, x: Float64Array, run: Run, w?: Float64Array): Iterate {
  run.countEvaluation();
  return pointOf(lcp, x, violation(lcp, x, slackOf(lcp, x, w)));
}

/**
 * The rows of w = M x + q at a point. A variable that is exactly at a bound excuses a w of the right sign; any other
 * w is an error. A variable at a bound is given, so its terms count among the data.
 */
export function rowsAt(lcp: Lcp, x: Float64Array, w: Float64Array): Rows {
  const { M, q, lower, upper, sides = q } = lcp;
  const n = x.length;
  const data = new Float64Array(n);
  const terms = new Float64Array(n);
  const errors = new Float64Array(n);
  let given: Float64Array | undefined;
  for (let i = 0; i < n; i++) {
    terms[i] = data[i] = Math.abs(sides[i]);
    if (x[i] !== 0 && (x[i] === lower[i] || x[i] === upper[i])) (given ??= new Float64Array(n))[i] = x[i];
  }
  addTerms(M, x, terms);
  if (given) addTerms(M, given, data);
  for (let i = 0; i < n; i++) {
    if (!(x[i] >= lower[i] && x[i] <= upper[i])) errors[i] = Infinity;
    else if (x[i] !== (w[i] > 0 ? lower[i] : upper[i])) errors[i] = w[i];
    else if (lower[i] === upper[i] || Math.abs(w[i]) > ROUNDING_ERROR * terms[i]) {
      data[i] = 0;
      terms[i] = Infinity;
    }
  }
  return { matrices: [M], x, data, errors, terms };
}

function noteOnHugeBounds({ lower, upper }: Lcp, x: Float64Array): string | undefined {
  for (let i = 0; i < x.length; i++)
    if (Math.abs(x[i]) >= HUGE_BOUND && (x[i] === lower[i] || x[i] === upper[i])) return restsOnHugeBound(`x[${i}]`);
  return undefined;
}

/** Terms within this factor of a row's entry of q leave it far above their rounding. */
const CLEAR_OF_ROUNDING = 1e11;

function sparseRowsPass(
  { rowStart, col, value }: SparseMatrix,
  { q, lower, upper }: Pick<Lcp, 'q' | 'lower' | 'upper'>,
  x: Float64Array,
  w: Float64Array,
  tolerance: number,
): boolean {
  for (let i = 0, p = 0; i < x.length; i++) {
    const side = Math.abs(q[i]);
    let terms = 0;
    for (const end = rowStart[i + 1]; p < end; p++) terms += Math.abs(value[p] * x[col[p]]);
    if (!(x[i] >= lower[i] && x[i] <= upper[i])) return false;
    const isExcused = x[i] === (w[i] > 0 ? lower[i] : upper[i]);
    if (isExcused && Math.abs(w[i]) > ROUNDING_ERROR * (terms + side)) continue;
    if (!(terms <= CLEAR_OF_ROUNDING * side && (isExcused || Math.abs(w[i]) <= tolerance * side))) return false;
  }
  return true;
}

/**
 * Whether every row passes beside its entry of q alone, so that its other terms need not be summed, which would slow a
 * small problem by a tenth. Where the diagonal balances M, the equilibrated x bounds them.
 */
function passesPlainly(
  { M, q, lower, upper, units, row }: Lcp,
  x: Float64Array,
  w: Float64Array,
  tolerance: number,
): boolean {
  if (M instanceof SparseMatrix) return sparseRowsPass(M, { q, lower, upper }, x, w, tolerance);
  if (row !== units || !isMatrix(M)) return false;
  let total = 0;
  for (let i = 0; i < x.length; i++) total += Math.abs(x[i]) / units[i];
  const least = (LARGEST_ENTRY * total) / CLEAR_OF_ROUNDING;
  for (let i = 0; i < x.length; i++) {
    const side = Math.abs(q[i]);
    if (!(side * units[i] >= least && x[i] >= lower[i] && x[i] <= upper[i])) return false;
    if (Math.abs(w[i]) > tolerance * side && x[i] !== (w[i] > 0 ? lower[i] : upper[i])) return false;
  }
  return true;
}

export function judgeLcp(lcp: Lcp, point: Candidate, run: Run): Verdict<{ w: Float64Array }> {
  const x = variableOf(point);
  const w = new Float64Array(x.length);
  run.countEvaluation();
  const residual = violation(lcp, x, slackOf(lcp, x, w));
  const verdict =
    residual <= run.tolerance && passesPlainly(lcp, x, w, run.tolerance)
      ? byResidual(residual, run, { w })
      : judgeRows(residual, () => rowsAt(lcp, x, w), run, { w });
  const note = verdict.accepted ? noteOnHugeBounds(lcp, x) : undefined;
  return note ? { ...verdict, reason: verdict.reason ? `${verdict.reason} ${note}` : note } : verdict;
}
