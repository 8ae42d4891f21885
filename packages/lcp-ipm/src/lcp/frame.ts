// Where a method puts its origin, and what it counts as size 1.
import { clamp, type Bounds } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import {
  addTerms,
  coupledRows,
  forEachEntry,
  nearestPowerOfTwo,
  ROUNDING_ERROR,
  type Scaling,
} from '@orthant/linalg/internal';
import { slackOf, type Complementarity } from './problem';

/** Equilibrated, the variables are (x − centre) / col and w × row. */
export interface Frame extends Scaling {
  readonly centre: Float64Array;
  /** w at the centre. */
  readonly offset: Float64Array;
}

/** The data with a scaling that balances M. */
type Balanced = Complementarity & Scaling;

/** A slack this many times larger than the rest is a cap that is never meant to be reached, and sets no size. */
const APART = 1e6;
/** Beyond this equilibrated size, a bound or a slack must not be mixed with the other data, whose digits it would take. */
export const FAR: number = 1e4;

/** The point within the bounds that is nearest to zero. */
export function originOf(bounds: Bounds): Float64Array {
  return clamp(new Float64Array(bounds.lower.length), bounds);
}

/** w at a point, with zeros where it is only the rounding of its terms. */
function clearSlack(lcp: Complementarity, x: Float64Array): Float64Array {
  const terms = addTerms(lcp.M, x, lcp.q.map(Math.abs));
  return slackOf(lcp, x).map((value, i) => (Math.abs(value) <= ROUNDING_ERROR * terms[i] ? 0 : value));
}

/** The last of the ascending `slacks` that is reached from `size` without a wide gap. */
function reachedFrom(size: number, slacks: readonly number[]): number {
  return slacks.reduce((last, slack) => (slack <= APART * last ? Math.max(last, slack) : last), size);
}

/**
 * The frame in which the largest violation at the centre is 1; or, if `wide`, the largest slack of like size. Each set
 * of rows that share unknowns has a size of its own, so the primal and dual parts of a linear program do too.
 * `violation` is the largest of all, under the given scaling.
 */
export function frameAt(lcp: Balanced, centre: Float64Array, wide: boolean): Frame & { readonly violation: number } {
  const { M, lower, upper, row, col } = lcp;
  const offset = clearSlack(lcp, centre);
  const groupOfRow = coupledRows([M], false);
  const groupOfColumn = new Int32Array(M.cols).fill(-1);
  forEachEntry(M, (i, j, value) => value !== 0 && (groupOfColumn[j] = groupOfRow[i]));
  const violations = new Float64Array(M.rows);
  const slacks = new Map<number, number[]>();
  offset.forEach((value, i) => {
    if (value === 0) return;
    const group = groupOfRow[i];
    const force = Math.abs(value) * row[i];
    const room = Math.abs(centre[i] - (value > 0 ? lower[i] : upper[i])) / col[i];
    const violation = room > 0 && groupOfColumn[i] !== group ? force : Math.min(room, force);
    violations[group] = Math.max(violations[group], violation);
    if (slacks.has(group)) slacks.get(group)?.push(force);
    else slacks.set(group, [force]);
  });
  const sizes = new Float64Array(M.rows).fill(1);
  for (const [group, forces] of slacks) {
    forces.sort((a, b) => a - b);
    const least = violations[group] || forces[0];
    sizes[group] = nearestPowerOfTwo(wide ? reachedFrom(least, forces) : least);
  }
  return {
    centre,
    offset,
    row: row.map((factor, i) => factor / sizes[groupOfRow[i]]),
    col: col.map((factor, j) => factor * (sizes[groupOfColumn[j]] ?? 1)),
    violation: normInf(violations),
  };
}

/** Puts each variable on the bound that w pushes it to, if that is nearer than w is to zero. It changes x in place. */
export function snapToBounds(
  { lower, upper, row, col }: Bounds & Scaling,
  x: Float64Array,
  w: Float64Array,
): Float64Array {
  for (let i = 0; i < x.length; i++) {
    const bound = w[i] > 0 ? lower[i] : upper[i];
    if (Math.abs(x[i] - bound) <= Math.abs(w[i]) * row[i] * col[i]) x[i] = bound;
  }
  return x;
}
