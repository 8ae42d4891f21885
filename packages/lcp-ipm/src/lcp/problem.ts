import type { VectorInput } from '@orthant/core';
import {
  checkFunction,
  isAbsent,
  toBounds,
  toVector,
  type Bounds,
  type Candidate,
  type Run,
} from '@orthant/core/internal';
import type { LinearOperator, Matrix, MatrixInput } from '@orthant/linalg';
import { axpy, checkSquare, isOperator, toCoefficient, type Operator } from '@orthant/linalg/internal';

/** An operator that can also give its product one row at a time, as projected SOR needs. */
export interface RowOperator extends LinearOperator {
  /** Entry i of M x. It must leave x alone. */
  readonly applyRow: (i: number, x: Float64Array) => number;
  readonly diagonal: VectorInput;
}

/**
 * Find lower ≤ x ≤ upper such that w = M x + q has wᵢ ≥ 0 where xᵢ = lowerᵢ, wᵢ ≤ 0 where xᵢ = upperᵢ, and wᵢ = 0
 * in between.
 */
export interface LcpProblem {
  readonly M: MatrixInput | LinearOperator | RowOperator;
  readonly q: VectorInput;
  /** A vector, or one number for all; zero, if left out. −Infinity means no bound. */
  readonly lower?: VectorInput | number | null;
  /** A vector, or one number for all; Infinity, if left out. */
  readonly upper?: VectorInput | number | null;
  /** A warm start, such as the solution of a nearby problem. */
  readonly x0?: VectorInput | null;
}

/** The data of a problem, in any units. */
export interface Complementarity<Coefficient extends Operator = Matrix> extends Bounds {
  readonly M: Coefficient;
  readonly q: Float64Array;
}

/** A checked problem. */
export interface CheckedLcp<Coefficient extends Operator = Operator> extends Complementarity<Coefficient> {
  readonly start?: Float64Array;
  /** If q is computed from the caller's data, the sum of the magnitudes of each entry's terms. */
  readonly sides?: Float64Array;
  readonly rows?: { readonly apply: RowOperator['applyRow']; readonly diagonal: Float64Array };
}

/** w = M x + q. */
export function slackOf(
  { M, q }: Complementarity<Operator>,
  x: Float64Array,
  out: Float64Array = new Float64Array(q.length),
): Float64Array {
  let first = 0;
  while (first < x.length && x[first] === 0) first++;
  if (first < x.length) return axpy(1, q, M.apply(x, out));
  out.set(q);
  return out;
}

function rowsOf(M: LcpProblem['M']): CheckedLcp['rows'] {
  if (!isOperator(M) || !('applyRow' in M)) return undefined;
  checkFunction(M.applyRow, 'M.applyRow');
  return { apply: M.applyRow.bind(M), diagonal: toVector(M.diagonal, 'M.diagonal', M.rows) };
}

export function checkLcp(problem: LcpProblem, run: Run): CheckedLcp {
  const { allocate } = run.scratch;
  const given = toCoefficient(problem.M, 'M', run, allocate);
  checkSquare(given, 'M');
  const n = given.rows;
  const q = toVector(problem.q, 'q', n, false, allocate);
  const { lower, upper } = toBounds(problem, n, 0, allocate);
  const start = isAbsent(problem.x0) ? undefined : toVector(problem.x0, 'x0', n, false, allocate);
  return { M: given, q, lower, upper, start, rows: rowsOf(problem.M) };
}

export function resumeLcp(lcp: CheckedLcp, { x }: Candidate): CheckedLcp | undefined {
  return !lcp.start && x.length === lcp.q.length ? { ...lcp, start: x.slice() } : undefined;
}

export function isStandard({ lower, upper }: Complementarity<Operator>): boolean {
  return lower.every((bound, i) => bound === 0 && upper[i] === Infinity);
}
