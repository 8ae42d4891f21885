import { InputError } from '@orthant/core';
import { allocateNew, clamp, HUGE_BOUND, type Run } from '@orthant/core/internal';
import { normInf, type Matrix } from '@orthant/linalg';
import { coupledRows, isMatrix, magnitudes, scalePairs, type Operator, type Scaling } from '@orthant/linalg/internal';
import { frameAt } from './frame';
import { isStandard, slackOf, type CheckedLcp } from './problem';

/** A loaded problem. diag(row) M diag(col) is balanced, whatever the units of the rows and the columns. */
export interface Lcp<Coefficient extends Operator = Operator> extends CheckedLcp<Coefficient>, Scaling {
  /** Within the bounds. */
  readonly x0: Float64Array;
  readonly warm: boolean;
  /** The residual and the papers' methods equilibrate the variables as x / (units × scale) and w × units / scale. */
  readonly units: Float64Array;
  readonly scale: number;
  /** max(1, ‖q‖∞). */
  readonly size: number;

  /** If the caller's unknown is an image of x, the map. Points then carry x as their `companion`. */
  readonly image?: Matrix;
  /** If this is a block of the caller's problem, the caller's index of each row. */
  readonly places?: readonly number[];
}

function largestScaled(values: Float64Array, units: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++)
    if (Math.abs(values[i] * units[i]) > largest) largest = Math.abs(values[i] * units[i]);
  return largest;
}

/** Below both of these, as given and beside the rows coupled to it, an entry of q may be a rounding error in place of zero. */
const GIVEN_NOISE = 1e-10;
const RELATIVE_NOISE = 1e-14;
/** Such an entry is taken as what is left of terms this many times larger. The methods still solve for it if they can. */
const LOST_TERMS = 5e12;

/** The terms of q, if some entries look like 0.1 + 0.2 − 0.3. A conflict in those alone is none. */
function sidesWithNoise(M: Matrix, q: Float64Array, row: Float64Array, run?: Run): Float64Array | undefined {
  let first = 0;
  while (first < q.length && (q[first] === 0 || Math.abs(q[first]) >= GIVEN_NOISE)) first++;
  if (first === q.length) return undefined;
  const findGroups = (): Int32Array => coupledRows([M], false);
  const group = run?.structure.isLasting ? run.structure.derive(M, coupledRows, findGroups) : findGroups();
  const sizes = magnitudes(q);
  const largest = (run?.scratch.allocate ?? allocateNew)(q.length);
  for (let i = 0; i < q.length; i++)
    if (sizes[i] < HUGE_BOUND && sizes[i] * row[i] > largest[group[i]]) largest[group[i]] = sizes[i] * row[i];
  for (let i = first; i < q.length; i++)
    if (sizes[i] < GIVEN_NOISE && sizes[i] * row[i] < RELATIVE_NOISE * largest[group[i]]) sizes[i] *= LOST_TERMS;
  return sizes;
}

/** Adds the scaling to checked data. It keeps the start, moved into the bounds. */
export function loadLcp<Coefficient extends Operator>(data: CheckedLcp<Coefficient>, run?: Run): Lcp<Coefficient> {
  const { M, q, lower, upper, start, rows } = data;
  const allocate = run?.scratch.allocate ?? allocateNew;
  const scaling =
    run?.structure.isLasting && isMatrix(M)
      ? run.structure.derive(M, scalePairs, () => scalePairs(M, new Float64Array(q.length)))
      : scalePairs(M, allocate(q.length), rows?.diagonal);
  const { units } = scaling;
  const origin = clamp(allocate(q.length), data);
  // Bounds that exclude zero drive the problem as q does.
  const driven = normInf(origin) > 0 ? largestScaled(slackOf(data, origin, allocate(q.length)), units) : 0;
  const scale = Math.max(driven, largestScaled(q, units)) || 1;
  const x0 = start ? clamp(start, data) : origin;
  // Without a diagonal to tie row i to column i, only q tells how large x is beside w.
  const { row, col } =
    isMatrix(M) && scaling.row !== units ? frameAt({ M, q, lower, upper, ...scaling }, origin, true) : scaling;
  const size = Math.max(1, normInf(q));
  const sides = data.sides ?? (isMatrix(M) ? sidesWithNoise(M, q, row, run) : undefined);
  return { M, q, lower, upper, x0, warm: start !== undefined, units, scale, size, row, col, rows, sides };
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
