import { InputError, type VectorInput } from '@orthant/core';
import {
  allocateNew,
  checkFunction,
  clamp,
  isAbsent,
  toBounds,
  toVector,
  type Allocate,
  type Bounds,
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
export interface Complementarity<Coefficient extends Operator = Matrix> extends Bounds {
  readonly M: Coefficient;
  readonly q: Float64Array;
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
  /** If the caller's unknown is an image of x, the map. Points then carry x as their `companion`. */
  readonly image?: Matrix;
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
  allocate: Allocate = allocateNew,
): Lcp<Coefficient> {
  const { M, q, lower, upper } = data;
  const units = equilibrate(M, allocate(q.length), rows?.diagonal);
  const origin = clamp(allocate(q.length), data);
  // Bounds that exclude zero drive the problem as q does.
  const driven = normInf(origin) > 0 ? largestScaled(slackOf(data, origin), units) : 0;
  const scale = Math.max(driven, largestScaled(q, units)) || 1;
  const x0 = start ? clamp(start, data) : origin;
  return { M, q, lower, upper, x0, warm: start !== undefined, units, scale, size: Math.max(1, normInf(q)), rows };
}

function rowsOf(M: LcpProblem['M']): Lcp['rows'] {
  if (!isOperator(M) || !('applyRow' in M)) return undefined;
  checkFunction(M.applyRow, 'M.applyRow');
  return { apply: M.applyRow.bind(M), diagonal: toVector(M.diagonal, 'M.diagonal', M.rows) };
}

export function toLcp(problem: LcpProblem, { scratch: { allocate } }: Run): Lcp {
  const given = toOperator(problem.M, 'M', allocate);
  checkSquare(given, 'M');
  const n = given.rows;
  const q = toVector(problem.q, 'q', n, false, allocate);
  const { lower, upper } = toBounds(problem, n, 0, allocate);
  const start = isAbsent(problem.x0) ? undefined : toVector(problem.x0, 'x0', n, false, allocate);
  return withScaling(
    { M: isMatrix(given) ? compact(given) : given, q, lower, upper },
    start,
    rowsOf(problem.M),
    allocate,
  );
}

/** The test: ‖x − clamp(x − w)‖∞ as given and after equilibration, in a form free of cancellation. */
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

export function pointOf({ image }: Lcp, x: Float64Array, residual: number, provisional: boolean = false): Iterate {
  return { x: image ? image.apply(x) : x, residual, companion: image && x, provisional };
}

/** The variable of the complementarity problem at a point. */
export function variableOf(point: { readonly x: Float64Array; readonly companion?: Float64Array }): Float64Array {
  return point.companion ?? point.x;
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
