// What bounds do to the derivatives at a point: an unknown that a bound holds drops out of the model.
import type { Bounds } from '@orthant/core/internal';
import { diagonalOf, scale, shift, type Matrix } from '@orthant/linalg';
import { scaled, times, type Operator } from '@orthant/linalg/internal';
import type { SecantPairs } from '../models/secant';
import { isBlocked } from '../starts';

/** A slope holds an unknown only if it outweighs negative curvature over this share of the unknown's size. */
const FIRM = 1e-9;

/** The gradient, with 0 where a bound blocks the way down. */
export function freeSlopes(bounds: Bounds | undefined, x: Float64Array, gradient: Float64Array): Float64Array {
  return bounds ? gradient.map((slope, j) => (isBlocked(bounds, j, x[j], slope) ? 0 : slope)) : gradient;
}

/** Marks the unknowns that are fixed, or pressed on a bound. One that merely touches it may yet curve away. */
export function heldUnknowns(
  bounds: Bounds,
  x: Float64Array,
  gradient: Float64Array,
  curvature: Float64Array,
  sizes: Float64Array,
): Uint8Array {
  return Uint8Array.from(x, (value, j) => {
    const isPressed =
      isBlocked(bounds, j, value, gradient[j]) && Math.abs(gradient[j]) > FIRM * Math.max(0, -curvature[j]) * sizes[j];
    return Number(isPressed || bounds.lower[j] === bounds.upper[j]);
  });
}

/** Curvatures in which a held unknown has that of its slope over its size, so that it seems neither idle nor a saddle. */
export function withWalls(
  curvature: Float64Array,
  held: Uint8Array,
  gradient: Float64Array,
  sizes: Float64Array,
): Float64Array {
  return curvature.map((entry, j) => (held[j] ? Math.abs(gradient[j]) / sizes[j] || Number.MIN_VALUE ** 0.25 : entry));
}

/** H without the couplings of the held unknowns, and `withWalls` on its diagonal. */
export function onFace(H: Matrix, held: Uint8Array, gradient: Float64Array, sizes: Float64Array): Matrix {
  const free = Float64Array.from(held, (isHeld) => 1 - isHeld);
  const walls = withWalls(diagonalOf(H).fill(0), held, gradient, sizes);
  return shift(scale(H, free, free), walls);
}

/** Products on the unknowns that are strictly inside their bounds, which alone can be moved both ways. */
export function insideOnly(
  H: Operator,
  { lower, upper }: Bounds,
  x: Float64Array,
): Operator & { inside: Float64Array } {
  const inside = x.map((value, j) => Number(value > lower[j] && value < upper[j]));
  return { rows: H.rows, cols: H.cols, inside, apply: (v, out) => times(H.apply(times(v, inside), out), inside, out) };
}

/** −B⁻¹ g on the unknowns that no bound blocks (D. P. Bertsekas, "Projected Newton methods", 1982), in any units. */
export function secantStep(B: SecantPairs, gradient: Float64Array, x: Float64Array, bounds?: Bounds): Float64Array {
  if (!bounds) return scaled(-1, B.solve(gradient));
  const free = gradient.map((slope, j) => Number(!isBlocked(bounds, j, x[j], slope)));
  return scaled(-1, B.restrictedTo(free).solve(times(gradient, free)));
}
