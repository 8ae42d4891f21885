// Where `auto` starts again, once the methods have failed from x0.
import type { Bounds } from '@orthant/core/internal';
import { combine, dot } from '@orthant/linalg/internal';
import { otherStarts, signedRandom, sizesOf } from '../starts';
import type { Point, System } from './system';

/** A relative move that leaves a stationary point that is no minimum, and breaks a symmetry that has held the iterates. */
const NUDGE = 1e-3;
/** Bisections that narrow a segment to rounding. */
const BISECTIONS = 50;
/** The relative distance of a neighbour: some hundreds of floating-point numbers. */
const NEIGHBOURHOOD = 1e-13;
export const NEIGHBOURS: number = 20;

/** Restarts that are followed with one unknown, where a change of sign or a small F points out the good ones. */
const SCALAR_RESTARTS = 3;

/**
 * A start brought inside the bounds without landing on them, where many would coincide. An entry is mirrored in the
 * bound that it has passed. Between two bounds it is drawn afresh if that fails, or if `isSpread`.
 */
function folded(x: Float64Array, bounds: Bounds | undefined, random: () => number, isSpread: boolean): Float64Array {
  if (!bounds) return x;
  return x.map((value, j) => {
    const lower = bounds.lower[j];
    const upper = bounds.upper[j];
    const mirrored = value < lower ? 2 * lower - value : value > upper ? 2 * upper - value : value;
    const isKept = upper - lower === Infinity || (!isSpread && lower <= mirrored && mirrored <= upper);
    return isKept ? mirrored : lower + ((upper - lower) * (1 + random())) / 2;
  });
}

/** The best point nudged, and then seeded starts: fewer as the unknowns grow, since each costs more and covers less. */
export function* restartsOf(system: System, best: Float64Array): Generator<Point, void, void> {
  const { x0, start, bounds } = system;
  const random = signedRandom();
  const n = x0.length;
  const nudged = sizesOf(best, x0).map(
    (size, j) => best[j] + NUDGE * size * (best[j] === 0 ? Math.abs(random()) : random()),
  );
  yield system.at(folded(nudged, bounds, random, false));
  const others = otherStarts(x0, n <= 12 ? 64 : n <= 100 ? 24 : n <= 500 ? 4 : 2);
  // All are evaluated first: that is cheap, and shows which signs F can take.
  const points = Array.from(others, (x, k) => system.at(folded(x, bounds, random, k % 3 === 2))).filter(
    ({ norm }) => norm < Infinity,
  );
  if (n > 1) yield* points;
  else {
    const side = ({ F }: Point): number => Number(!(dot(F, start.F) < 0));
    yield* points.sort((a, b) => side(a) - side(b) || a.norm - b.norm).slice(0, SCALAR_RESTARTS);
  }
}

/** Bisects between x0 and a point where F points the other way. That finds a steep front between two plateaus. */
export function signChange(system: System, beyond: Point): Point {
  let near = system.start;
  let far = beyond;
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = system.at(combine(0.5, near.x, 0.5, far.x));
    if (dot(middle.F, system.start.F) > 0) near = middle;
    else far = middle;
  }
  return near;
}

/** At the level of rounding, F differs from one floating-point neighbour of the root to the next. */
export function neighboursOf(x: Float64Array): Float64Array[] {
  const random = signedRandom();
  return Array.from({ length: NEIGHBOURS }, () => x.map((value) => value * (1 + NEIGHBOURHOOD * random())));
}
