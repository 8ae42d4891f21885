// The componentwise backward error (W. Oettli and W. Prager, "Compatibility of approximate solution of linear equations
// with given error bounds for coefficients and right-hand sides", 1964), by which every problem given by data is judged.
import { finish, type Run, type Verdict } from '@orthant/core/internal';
import { coupledRows, hasRows } from '../matrix/blocks';
import type { Operator } from '../matrix/types';
import { balancingTogether } from '../scaling/means';
import { normInf } from '../vector';
import { borrowedSizes } from './borrowing';
import { addTerms } from './terms';

/** The rows of a problem at a point. Row i has the terms `data[i]`, and aᵢⱼ xⱼ for each of the matrices. */
export interface Rows {
  readonly matrices: readonly Operator[];
  readonly x: Float64Array;
  /** A row whose entry is zero may borrow a size. */
  readonly data: Float64Array;
  /** By how much each row fails, with either sign. */
  readonly errors: Float64Array;
  /**
   * The sum of the magnitudes of each row's terms, if the caller has it. An inequality with room to spare has no part in
   * the answer and must lend no size: give it the data 0 and the terms Infinity.
   */
  readonly terms?: Float64Array;
  /** The share of the size on offer that a row may borrow, where that is not `BORROWED_SHARE`. */
  readonly borrowedShare?: number;
}

export interface BackwardError {
  /** The largest relative change in the terms of a row that would make it hold, and that row. */
  readonly error: number;
  readonly row: number;
}

/** A backward error of this size is left by the rounding of x and of a row's sum. */
export const ROUNDING_ERROR: number = 16 * Number.EPSILON;
/** A conflict weaker than this may be the rounding of data that were typed or computed to ten digits. */
export const DATA_ROUNDING: number = 1e-9;
/** A row borrows only this share of the size on offer, so that its own terms decide unless they are far smaller. */
const BORROWED_SHARE = 1e-4;
/** Near underflow, doubles lose their relative accuracy. */
const SMALLEST_SIZE = 1e-290;
/** The data determine x only if errors and rounding leave this share of them. */
const VISIBLE = 1e-3;

/** The sum of the magnitudes of each row's terms. */
export function termsOf(rows: Rows): Float64Array {
  if (rows.terms) return rows.terms;
  const { matrices, x, data } = rows;
  const sizes = new Float64Array(data.length);
  for (let i = 0; i < data.length; i++) sizes[i] = Math.abs(data[i]);
  for (const A of matrices) addTerms(A, x, sizes);
  return sizes;
}

/** An operator does not show which rows are coupled, so there a row borrows from the largest unknown. */
export function sizesOnOffer({ matrices, x, data }: Rows, own: Float64Array): Float64Array {
  if (matrices.every(hasRows)) return borrowedSizes(matrices, x, data, own);
  const largest = new Float64Array(x.length).fill(normInf(x));
  return matrices.reduce<Float64Array>((sizes, A) => addTerms(A, largest, sizes), new Float64Array(data.length));
}

/**
 * The backward error. Borrowing takes a search, so it is left out where the error is within `enough` without it;
 * and with `firstOnly`, where a row with data already fails.
 */
export function backwardError(
  rows: Rows,
  enough: number,
  own: Float64Array = termsOf(rows),
  firstOnly: boolean = false,
): BackwardError {
  const { data, errors } = rows;
  // Whatever the share, noise at the rounding of the size on offer must pass.
  const share = Math.min(1, Math.max(rows.borrowedShare ?? BORROWED_SHARE, ROUNDING_ERROR / enough));
  let offered: Float64Array | undefined;
  let error = 0;
  let row = 0;
  for (let pass = 0, passes = 1; pass < passes && !(error > enough && firstOnly); pass++) {
    const borrows = pass === 1;
    for (let i = 0; i < errors.length; i++) {
      const size = Math.abs(errors[i]);
      if (size <= error * own[i] || size === 0) continue;
      if (data[i] === 0) passes = 2;
      if ((data[i] === 0) !== borrows) continue;
      let relative = size / (own[i] + SMALLEST_SIZE);
      if (borrows && relative > Math.max(enough, error)) {
        offered ??= sizesOnOffer(rows, own);
        relative = Math.min(relative, size / (share * offered[i]));
      }
      if (relative <= error) continue;
      if (Number.isNaN(relative)) return { error: NaN, row: i };
      error = relative;
      row = i;
    }
  }
  return { error, row };
}

/**
 * A row whose error, or rounding, drowns all the data coupled to it; or −1. Far out along a null vector, the backward
 * error is small whatever the data, though they may allow no solution. Rows are compared in the caller's units and in
 * balanced ones, since either may mislead.
 */
function drownedRow(rows: Rows, own: Float64Array, visible: number): number {
  const { data, errors } = rows;
  const noiseOf = (i: number): number => {
    const error = Math.abs(errors[i]);
    return data[i] !== 0 ? Math.max(error, Number.EPSILON * own[i]) : error > ROUNDING_ERROR * own[i] ? error : 0;
  };
  let suspect = 0;
  while (suspect < data.length && noiseOf(suspect) <= visible * Math.abs(data[suspect])) suspect++;
  if (suspect === data.length) return -1;
  const firstAmong = (leader: Int32Array, units?: Float64Array): number => {
    const largest = new Float64Array(data.length);
    data.forEach(
      (value, i) => (largest[leader[i]] = Math.max(largest[leader[i]], Math.abs(value) * (units?.[i] ?? 1))),
    );
    return data.findIndex(
      (_, i) => largest[leader[i]] > 0 && noiseOf(i) * (units?.[i] ?? 1) > visible * largest[leader[i]],
    );
  };
  const { matrices } = rows;
  const leader = matrices.every(hasRows) ? coupledRows(matrices, false) : new Int32Array(data.length);
  return firstAmong(leader) < 0 ? -1 : firstAmong(leader, finish(balancingTogether(matrices)).row);
}

/**
 * The verdict on a problem given by data. The `residual` and every row must be within the tolerance; or, if the caller
 * gave none, every row within rounding. `nameOf` gives a row's name in the caller's terms, to start a sentence.
 */
export function judgeRows<Fields>(
  residual: number,
  rowsOf: () => Rows,
  run: Run,
  fields: Fields,
  nameOf: (row: number) => string = (row) => `Row ${row}`,
): Verdict<Fields> {
  const { tolerance, toleranceGiven, publishedTest } = run.settings;
  const isSmall = residual <= tolerance;
  if (publishedTest || !(isSmall || (!toleranceGiven && residual < Infinity)))
    return { residual, accepted: isSmall, fields };
  const rows = rowsOf();
  const own = termsOf(rows);
  const allowed = isSmall ? Math.max(tolerance, ROUNDING_ERROR) : ROUNDING_ERROR;
  const { error, row } = backwardError(rows, allowed, own, true);
  if (!(error <= allowed)) {
    if (!isSmall) return { residual, accepted: false, fields };
    const reason = `${nameOf(row)} is still off by ${error.toExponential(1)} of its own terms.`;
    return { residual, accepted: false, reason, shortfall: error / allowed, fields };
  }
  const drowned = drownedRow(rows, own, Math.max(VISIBLE, tolerance));
  if (drowned >= 0) {
    const reason = `${nameOf(drowned)} has terms so large that they drown the data: the problem is singular, or nearly so.`;
    return { residual, accepted: false, reason, fields };
  }
  const reason = isSmall ? undefined : 'That is the limit of precision: every row holds to the rounding of its terms.';
  return { residual, accepted: true, reason, fields };
}
