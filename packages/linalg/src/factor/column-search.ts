import type { Iterate, Monitor, Work } from '@orthant/core/internal';
import { backwardError, DATA_ROUNDING } from '../backward-error/rows';
import { DenseMatrix } from '../matrix/dense-matrix';
import { transpose } from '../matrix/structure';
import { scale } from '../matrix/sums';
import { balanceMeans } from '../scaling/means';
import { axpy, concatenate, dot, normInf, sum, times } from '../vector';
import { findInCone, integerDot, toIntegers, type Integers, type Membership } from './integer-cone';
import { type LinearSolver } from './linear-solver';
import { linearSolver } from './solver-of-run';

/** The margin of a refutation is one part in this many. */
const PARTS: bigint = /* @__PURE__ */ BigInt(/* @__PURE__ */ Math.round(1 / DATA_ROUNDING));
/** So many points that miss by rounding are kept, in case no choice has an exact solution. */
const MOST_NEAR = 8;

/**
 * For each of the 2n columns c, whether cᵀw ≥ 0, where w has bᵀw < 0 by a margin. By Farkas' lemma, that refutes every
 * choice among those columns.
 */
type Refutation = readonly boolean[];

/** What w refutes, whatever the rounding of the sums. */
function refutationBy(
  w: Float64Array,
  columns: readonly Float64Array[],
  b: Float64Array,
  sizes: Float64Array,
): Refutation | undefined {
  const termsOf = (column: Float64Array): number => {
    let terms = 0;
    for (let i = 0; i < w.length; i++) terms += Math.abs(column[i] * w[i]);
    return terms;
  };
  const clears = (column: Float64Array): boolean => {
    const terms = termsOf(column);
    return dot(column, w) >= w.length * Number.EPSILON * terms && terms < Infinity;
  };
  const margin = DATA_ROUNDING * termsOf(sizes);
  return margin > 0 && margin < Infinity && -dot(b, w) >= margin ? columns.map(clears) : undefined;
}

/** A w with Cᵀw > 0, so weighted that the negative entries of y = C⁻¹b decide the sign of bᵀw = yᵀCᵀw. */
function likelySeparator(solver: LinearSolver, y: Float64Array): Float64Array {
  const deficit = sum(y.map((entry) => Math.max(0, -entry)));
  const slopes = y.map((entry) => (entry > 0 ? Math.min(1, deficit / (2 * y.length * entry)) : 1));
  return solver.solve(slopes, slopes, true);
}

/** Whether y solves C y = b but for the rounding of the data, and not by being so large that it drowns b. */
function isNear(C: DenseMatrix, y: Float64Array, b: Float64Array): boolean {
  const errors = axpy(-1, b, C.apply(y));
  return (
    normInf(errors) <= DATA_ROUNDING * normInf(b) &&
    normInf(y) * Number.EPSILON <= DATA_ROUNDING * normInf(b) &&
    backwardError({ matrices: [C], x: y, data: b, errors }, DATA_ROUNDING).error <= DATA_ROUNDING
  );
}

function hasMargin(w: readonly bigint[], b: Integers, sizes: Integers): boolean {
  const excess = -integerDot(w, b.entries);
  return sizes.entries.every((size, i) => (PARTS * size * w[i]) ** 2n < excess ** 2n);
}

/** The same question as `findInCone`, where the entries of b may change by shares of their sizes that add up to the margin. */
function* findNearCone(columns: readonly Integers[], b: Integers, sizes: Integers): Work<Membership> {
  const withLast = ({ entries, shift }: Integers, last: bigint): Integers => ({ entries: [...entries, last], shift });
  const change = (i: number, sign: bigint): Integers =>
    withLast({ entries: sizes.entries.map((size, k) => (k === i ? sign * size : 0n)), shift: 0 }, PARTS);
  const changes = b.entries.flatMap((_, i) => [change(i, 1n), change(i, -1n)]);
  const { weights, separator } = yield* findInCone(
    [...columns.map((column) => withLast(column, 0n)), change(0, 0n), ...changes],
    withLast(b, 1n),
  );
  return weights ? { weights: weights.slice(0, columns.length) } : { separator: separator.slice(0, -1) };
}

/** Marks every choice that the refutation covers, which must include this one. */
function strikeOut(refuted: Uint8Array, choice: number, refutation: Refutation): void {
  const n = refutation.length / 2;
  let free = 0;
  for (let j = 0; j < n; j++) if (refutation[j] && refutation[n + j]) free |= 1 << j;
  for (let flips = free; flips > 0; flips = (flips - 1) & free) refuted[choice ^ flips] = 1;
}

/**
 * Tries all 2ⁿ matrices C whose column j comes from `first` or, if bit j of the choice is set, from `second`. It yields
 * a point for each C y = b that has a solution y ≥ 0, right to rounding, and then a few that miss by the rounding of the
 * data. It returns true if every choice was refuted, each by a certificate with a margin. A choice that floating point
 * cannot refute beyond doubt, such as a singular one, is decided in integers. If the side was computed, `sideTerms`
 * are the magnitudes of its terms, to which the margin is then relative.
 */
export function* searchColumns(
  first: DenseMatrix,
  second: DenseMatrix,
  side: Float64Array,
  monitor: Monitor,
  toPoint: (choice: number, y: Float64Array) => Iterate,
  sideTerms: Float64Array = side,
): Generator<Iterate | undefined, boolean, void> {
  const n = side.length;
  const sizes = first.data.map((value, p) => Math.max(Math.abs(value), Math.abs(second.data[p])));
  const { row, col } = balanceMeans(new DenseMatrix(n, n, sizes));
  const stacked = concatenate(...[first, second].map((source) => transpose(scale(source, row, col)).data));
  const b = times(side, row);
  const terms = times(sideTerms, row);
  if (!(normInf(stacked) + normInf(b) + normInf(terms) < Infinity)) return false;
  const columns = Array.from({ length: 2 * n }, (_, k) => stacked.subarray(k * n, (k + 1) * n));
  const exactColumns = columns.map(toIntegers);
  const both = toIntegers(concatenate(b, terms));
  const exactSide = { ...both, entries: both.entries.slice(0, n) };
  const exactTerms = { ...both, entries: both.entries.slice(n) };
  const C = new DenseMatrix(n, n);
  const solver = linearSolver(monitor, { method: 'lu', illConditioned: true });
  const refuted = new Uint8Array(2 ** n);
  const near = new Map<number, Float64Array>();
  let ruledOut = true;
  for (let choice = 0; choice >= 0; choice = refuted.indexOf(0, choice + 1)) {
    yield;
    const chosen = Array.from({ length: n }, (_, j) => j + n * ((choice >> j) & 1));
    for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) C.data[i * n + j] = columns[chosen[j]][i];
    const y = solver.factor(C) ? solver.solve(b) : undefined;
    const clipped = y?.map((entry) => Math.max(0, entry));
    let nearby: Float64Array | undefined = clipped && isNear(C, clipped, b) ? clipped : undefined;
    let refutation = y && refutationBy(likelySeparator(solver, y), columns, b, terms);
    if (!chosen.every((k) => refutation?.[k])) {
      const cone = chosen.map((k) => exactColumns[k]);
      const exact = yield* findInCone(cone, exactSide);
      if (exact.weights) {
        ruledOut = false;
        const weights = times(exact.weights, col);
        if (normInf(weights) < Infinity) yield { ...toPoint(choice, weights), exact: true };
        continue;
      }
      const { weights, separator } = hasMargin(exact.separator, exactSide, exactTerms)
        ? exact
        : yield* findNearCone(cone, exactSide, exactTerms);
      nearby ??= weights;
      refutation = separator && exactColumns.map(({ entries }) => integerDot(entries, separator) >= 0n);
    }
    if (nearby && near.size < MOST_NEAR) near.set(choice, nearby);
    if (refutation) strikeOut(refuted, choice, refutation);
  }
  for (const [choice, y] of near) yield { ...toPoint(choice, times(y, col)), exact: true };
  return ruledOut && near.size === 0;
}
