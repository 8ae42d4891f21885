// Shrinks an interval over which f changes sign.
import type { Iterate } from '@orthant/core/internal';
import { changesSign, divide, grainAt, iterateOf, type Curve, type Pair, type Reading } from '../curve';
import { isTight } from '../judge';

/** Proposes a point between the newest reading and the other end. `dropped` is the end that the newest replaced. */
export type Interpolation = (newest: Reading, other: Reading, dropped?: Reading) => number;

export const noInterpolation: Interpolation = () => NaN;

/** The zero of the inverse parabola if that is monotone over the three readings, or at first of the secant. */
export const inverseQuadratic: Interpolation = (newest, other, dropped) => {
  // Offsets from the lower end keep their digits however far away the other is.
  const [p, q] = Math.abs(newest.y) < Math.abs(other.y) ? [newest, other] : [other, newest];
  const secant = (to: Reading): number => (to.x - p.x) * (p.y / (p.y - to.y));
  if (!dropped) return p.x + secant(q);
  const xi = (newest.x - other.x) / (dropped.x - other.x);
  const phi = (newest.y - other.y) / (dropped.y - other.y);
  // φ² < ξ and (1 − φ)² < 1 − ξ, the second without its cancellation.
  if (!(phi * phi < xi && xi < phi * (2 - phi))) return NaN;
  return p.x + secant(q) * (dropped.y / (dropped.y - q.y)) + secant(dropped) * (q.y / (q.y - dropped.y));
};

/** Returns the tight enclosure, or nothing at a reading that is zero or NaN. */
export function* narrow(
  curve: Curve,
  bracket: Pair,
  interpolate: Interpolation,
): Generator<Iterate | undefined, Pair | undefined, void> {
  const extent = Math.max(Math.abs(bracket[0].x), Math.abs(bracket[1].x));
  let [newest, other] = bracket;
  let dropped: Reading | undefined;
  for (let last = Infinity, beforeLast = Infinity; ;) {
    const pair: Pair = newest.x < other.x ? [newest, other] : [other, newest];
    if (isTight(curve, pair)) return pair;
    const [a, b] = pair;
    const from = Math.abs(a.y) < Math.abs(b.y) ? a.x : b.x;
    // A step of at least a grain lands beyond a root that has been reached, and so closes the enclosure.
    let x = Math.min(Math.max(interpolate(newest, other, dropped), a.x + 2 * grainAt(a.x)), b.x - 2 * grainAt(b.x));
    // Steps must halve every second time, which bounds their number. Zero is tried early: no relative test reaches it.
    const isSound = a.x < x && x < b.x && Math.abs(x - from) < beforeLast / 2 && Number.isFinite(a.y - b.y);
    if (!isSound || (dropped && a.x < 0 && b.x > 0)) x = divide(pair, extent);
    [beforeLast, last] = isSound ? [last, Math.abs(x - from)] : [Infinity, Infinity];
    const reading = curve.at(x);
    yield iterateOf(reading);
    if (!(Math.abs(reading.y) > 0)) return undefined;
    if (changesSign([reading, newest])) [dropped, other] = [other, newest];
    else dropped = newest;
    newest = reading;
  }
}
