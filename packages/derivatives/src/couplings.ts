// Which unknowns a scalar function couples, from its values alone. If no unknown of A is coupled with one of B, then
// f(x + a + b) − f(x + a) − f(x + b) + f(x) = 0 for moves a of A and b of B, so one test clears a whole block.
import { seededRandom, type Bounds } from '@orthant/core/internal';
import type { SparseMatrix } from '@orthant/linalg';
import { combine, fromTriplets } from '@orthant/linalg/internal';
import { displaced } from './detection';
import type { ScalarFunction } from './types';

/** The relative moves: long enough for a coupling to stand far above rounding, and short enough to stay in the domain. */
const MOVE = 1e-2;
/** The rounding of a long sum, over the size of its terms. */
const ROUNDING = 256 * Number.EPSILON;

type Range = readonly [from: number, to: number];

const halves = ([from, to]: Range): [Range, Range] => [
  [from, (from + to) >> 1],
  [(from + to) >> 1, to],
];
const lengthOf = ([from, to]: Range): number => to - from;

/**
 * The pattern of the Hessian on and below its diagonal, near x, for O(log n) evaluations an entry. `terms` is the size of the
 * terms of f, which may cancel in its value.
 */
export function findCouplings(
  f: ScalarFunction,
  x: Float64Array,
  units: Float64Array,
  terms: number,
  bounds?: Bounds,
): SparseMatrix {
  const other = displaced(x, MOVE, bounds, seededRandom(52_711), units);
  const base = combine(0.5, x, 0.5, other);
  const valueWith = (...ranges: Range[]): number => {
    const point = base.slice();
    for (const [from, to] of ranges) point.set(other.subarray(from, to), from);
    return f(point);
  };
  const centre = valueWith();
  const alone = new Map<number, number>();
  const valueOf = (range: Range): number => {
    const key = range[0] * (x.length + 1) + range[1];
    if (!alone.has(key)) alone.set(key, valueWith(range));
    return alone.get(key) as number;
  };
  const row: number[] = [];
  const col: number[] = [];
  const record = (i: number, j: number): void => {
    row.push(i);
    col.push(j);
  };
  const isRounding = (difference: number): boolean => Math.abs(difference) <= ROUNDING * (terms + Math.abs(centre));
  const between = (early: Range, late: Range): void => {
    const mixed = valueWith(early, late) - valueOf(early) - (valueOf(late) - centre);
    if (isRounding(mixed)) return;
    if (lengthOf(early) > lengthOf(late)) for (const half of halves(early)) between(half, late);
    else if (lengthOf(late) > 1) for (const half of halves(late)) between(early, half);
    else record(late[0], early[0]);
  };
  const within = (range: Range): void => {
    if (lengthOf(range) > 1) {
      between(...halves(range));
      return halves(range).forEach(within);
    }
    const [j] = range;
    const before = f(base.slice().fill(x[j], j, j + 1));
    if (!isRounding(valueOf(range) - centre - (centre - before))) record(j, j);
  };
  within([0, x.length]);
  return fromTriplets({ rows: x.length, cols: x.length, row, col, value: row.map(() => 1) });
}
