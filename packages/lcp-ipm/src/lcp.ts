import { InputError, type VectorInput } from '@orthant/core';
import {
  checkBounds,
  checkFunction,
  isAbsent,
  toVector,
  toVectorOr,
  type Iterate,
  type Run,
} from '@orthant/core/internal';
import { normInf, type LinearOperator, type Matrix, type MatrixInput } from '@orthant/linalg';
import { axpy, checkSquare, compact, isMatrix, isOperator, toOperator, type Operator } from '@orthant/linalg/internal';
import { equilibrate } from './equilibrate';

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
  /** Zero, if left out. Entries may be −Infinity. */
  readonly lower?: VectorInput | null;
  /** Infinity, if left out. */
  readonly upper?: VectorInput | null;
  /** A warm start, such as the solution of a nearby problem. */
  readonly x0?: VectorInput | null;
}

/** The data of a problem, in any units. */
export interface Complementarity<Coefficient extends Operator = Matrix> {
  readonly M: Coefficient;
  readonly q: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A checked problem. Equilibrated, its variables are x / (units × scale) and w × units / scale. */
export interface Lcp<Coefficient extends Operator = Operator> extends Complementarity<Coefficient> {
  /** Within the bounds. */
  readonly x0: Float64Array;
  readonly warm: boolean;
  readonly units: Float64Array;
  readonly scale: number;
  /** max(1, ‖q‖∞). */
  readonly size: number;
  readonly rows?: { readonly apply: RowOperator['applyRow']; readonly diagonal: Float64Array };
  /** If the caller's unknown is an image of x, the map. Points then carry x as their `dual`. */
  readonly image?: Matrix;
}

export function clamp({ lower, upper }: Complementarity<Operator>, x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] = x[i] <= lower[i] ? lower[i] : x[i] > upper[i] ? upper[i] : x[i];
  return x;
}

/** w = M x + q. */
export function slackOf(
  { M, q }: Complementarity<Operator>,
  x: Float64Array,
  out: Float64Array = new Float64Array(q.length),
): Float64Array {
  if (normInf(x) !== 0) return axpy(1, q, M.apply(x, out));
  out.set(q);
  return out;
}

function largestScaled(values: Float64Array, units: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i] * units[i]));
  return largest;
}

/** Adds the scaling to checked data. It keeps `start`, moved into the bounds. */
export function withScaling<Coefficient extends Operator>(
  data: Complementarity<Coefficient>,
  start?: Float64Array,
  rows?: Lcp['rows'],
): Lcp<Coefficient> {
  const { M, q, lower, upper } = data;
  const [units, origin] = [equilibrate(M, rows?.diagonal), clamp(data, new Float64Array(q.length))];
  // Bounds that exclude zero drive the problem as q does.
  const driven = normInf(origin) > 0 ? largestScaled(slackOf(data, origin), units) : 0;
  const scale = Math.max(driven, largestScaled(q, units)) || 1;
  const x0 = start ? clamp(data, start) : origin;
  return { M, q, lower, upper, x0, warm: start !== undefined, units, scale, size: Math.max(1, normInf(q)), rows };
}

function rowsOf(M: LcpProblem['M']): Lcp['rows'] {
  if (!isOperator(M) || !('applyRow' in M)) return undefined;
  checkFunction(M.applyRow, 'M.applyRow');
  return { apply: M.applyRow.bind(M), diagonal: toVector(M.diagonal, 'M.diagonal', M.rows) };
}

export function toLcp(problem: LcpProblem): Lcp {
  const given = toOperator(problem.M, 'M');
  checkSquare(given, 'M');
  const n = given.rows;
  const q = toVector(problem.q, 'q', n);
  const lower = isAbsent(problem.lower) ? new Float64Array(n) : toVector(problem.lower, 'lower', n, true);
  const upper = toVectorOr(problem.upper, 'upper', n, Infinity);
  checkBounds(lower, upper);
  const start = isAbsent(problem.x0) ? undefined : toVector(problem.x0, 'x0', n);
  return withScaling({ M: isMatrix(given) ? compact(given) : given, q, lower, upper }, start, rowsOf(problem.M));
}

/** The test on one entry: |x − clamp(x − w)|, as given and after equilibration, in a form free of cancellation. */
export function entryViolation(lcp: Lcp, i: number, x: number, w: number): number {
  const bound = w > 0 ? lcp.lower[i] : lcp.upper[i];
  if (x === bound) return w - w;
  const outside = x < lcp.lower[i] ? lcp.lower[i] - x : x > lcp.upper[i] ? x - lcp.upper[i] : 0;
  const [room, force, unit] = [Math.abs(x - bound), Math.abs(w), lcp.units[i]];
  return (
    Math.max(
      Math.max(outside, Math.min(room, force)) / lcp.size,
      Math.max(outside / unit, Math.min(room / unit, force * unit)) / lcp.scale,
    ) +
    (w - w)
  );
}

export function violation(lcp: Lcp, x: Float64Array, w: Float64Array): number {
  let worst = 0;
  for (let i = 0; i < x.length; i++) worst = Math.max(worst, entryViolation(lcp, i, x[i], w[i]));
  return worst;
}

export function pointOf({ image }: Lcp, x: Float64Array, residual: number, provisional: boolean = false): Iterate {
  return { x: image ? image.apply(x) : x, residual, dual: image && x, provisional };
}

/** The variable of the complementarity problem at a point. */
export function variableOf(point: { readonly x: Float64Array; readonly dual?: Float64Array }): Float64Array {
  return point.dual ?? point.x;
}

/** The point x with its test. M x + q goes to `w`. */
export function test(lcp: Lcp, x: Float64Array, run: Run, w?: Float64Array): Iterate {
  run.countEvaluation();
  return pointOf(lcp, x, violation(lcp, x, slackOf(lcp, x, w)));
}

export function hasEntries(lcp: Lcp): lcp is Lcp<Matrix> {
  return isMatrix(lcp.M);
}

export function withEntries(lcp: Lcp): Lcp<Matrix> {
  if (hasEntries(lcp)) return lcp;
  throw new InputError(
    'This method needs the entries of M, but M is an operator. Use auto, block-pivoting, projected-sor or double-step.',
  );
}

export function isStandard({ lower, upper }: Complementarity<Operator>): boolean {
  return lower.every((bound, i) => bound === 0 && upper[i] === Infinity);
}

export function withStandardBounds<Same extends Lcp>(lcp: Same, method: string): Same {
  if (isStandard(lcp)) return lcp;
  throw new InputError(
    `${method} takes only lower = 0 and upper = Infinity. For other bounds use auto or interior-point.`,
  );
}
