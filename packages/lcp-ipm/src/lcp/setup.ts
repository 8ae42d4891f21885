import { InputError } from '@orthant/core';
import { allocateNew, clamp, type Run } from '@orthant/core/internal';
import { normInf, type Matrix } from '@orthant/linalg';
import { isMatrix, symmetricUnits, type Operator } from '@orthant/linalg/internal';
import { isStandard, slackOf, type CheckedLcp } from './problem';

/** A loaded problem. Equilibrated, its variables are x / (units × scale) and w × units / scale. */
export interface Lcp<Coefficient extends Operator = Operator> extends CheckedLcp<Coefficient> {
  /** Within the bounds. */
  readonly x0: Float64Array;
  readonly warm: boolean;
  readonly units: Float64Array;
  readonly scale: number;
  /** max(1, ‖q‖∞). */
  readonly size: number;

  /** If the caller's unknown is an image of x, the map. Points then carry x as their `companion`. */
  readonly image?: Matrix;
}

function largestScaled(values: Float64Array, units: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i] * units[i]));
  return largest;
}

/** Adds the scaling to checked data. It keeps the start, moved into the bounds. */
export function loadLcp<Coefficient extends Operator>(data: CheckedLcp<Coefficient>, run?: Run): Lcp<Coefficient> {
  const { M, q, lower, upper, start, rows } = data;
  const allocate = run?.scratch.allocate ?? allocateNew;
  const units = symmetricUnits(M, allocate(q.length), rows?.diagonal);
  const origin = clamp(allocate(q.length), data);
  // Bounds that exclude zero drive the problem as q does.
  const driven = normInf(origin) > 0 ? largestScaled(slackOf(data, origin), units) : 0;
  const scale = Math.max(driven, largestScaled(q, units)) || 1;
  const x0 = start ? clamp(start, data) : origin;
  return { M, q, lower, upper, x0, warm: start !== undefined, units, scale, size: Math.max(1, normInf(q)), rows };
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

export function withStandardBounds<Same extends Lcp>(lcp: Same, method: string): Same {
  if (isStandard(lcp)) return lcp;
  throw new InputError(
    `${method} takes only lower = 0 and upper = Infinity. For other bounds use auto or interior-point.`,
  );
}
