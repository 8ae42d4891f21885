import { InputError } from '@orthant/core';
import { clamp, seededRandom, toBounds, toVector, type Bounds } from '@orthant/core/internal';

function toStart(input: unknown): Float64Array {
  const x0 = toVector(input, 'x0');
  if (x0.length === 0) throw new InputError('x0 must have at least one entry.');
  return x0;
}

/** The start, moved into the bounds, and those if any is finite. */
export function toBoundedStart(input: { readonly x0: unknown; readonly lower?: unknown; readonly upper?: unknown }): {
  x0: Float64Array;
  bounds?: Bounds;
} {
  const x0 = toStart(input.x0);
  const given = toBounds(input, x0.length);
  const bounds = given.lower.some(Number.isFinite) || given.upper.some(Number.isFinite) ? given : undefined;
  return { x0: clamp(x0, bounds), bounds };
}

export function isSame(x: Float64Array, y: Float64Array): boolean {
  for (let j = 0; j < x.length; j++) if (x[j] !== y[j]) return false;
  return true;
}

/** A scale for each unknown: the larger of |xⱼ| and |x0ⱼ|, or 1 if both are zero. */
export function sizesOf(x: Float64Array, x0: Float64Array = x): Float64Array {
  return x.map((value, j) => Math.max(Math.abs(value), Math.abs(x0[j])) || 1);
}

/** Uniform numbers in (−1, 1), the same in every solve. */
export function signedRandom(): () => number {
  const random = seededRandom(1_234_567_891);
  return () => 2 * random() - 1;
}

/**
 * Other starts, ever further from x0. They take turns: each entry is shifted in proportion to its size, multiplied by
 * a positive factor (which keeps it in the domain of a logarithm), or drawn afresh.
 */
export function* otherStarts(x0: Float64Array, count: number, bounds?: Bounds): Generator<Float64Array, void, void> {
  const random = signedRandom();
  const sizes = sizesOf(x0);
  for (let k = 0; k < count; k++) {
    // The first round stays within a third of each size, and each round of four goes half as far again.
    const spread = 0.3 * 1.5 ** Math.floor(k / 4);
    const draws: readonly ((value: number, j: number) => number)[] = [
      (value, j) => value + spread * sizes[j] * random(),
      (value) => (value || 0.5) * Math.exp(Math.min(3 * spread, 30) * random()),
      (value) => (value < 0 ? -1 : 1) * Math.abs(random()) * 3 ** (spread * random()),
      (value, j) => (k % 8 === 3 ? value : 0) + 5 * spread * Math.max(sizes[j], 1) ** Math.abs(random()) * random(),
    ];
    yield clamp(x0.map(draws[k % 4]), bounds);
  }
}

/** Whether an unknown sits on a bound that its slope pushes it against. */
export function isBlocked(bounds: Bounds | undefined, j: number, x: number, slope: number): boolean {
  return bounds !== undefined && ((x <= bounds.lower[j] && slope >= 0) || (x >= bounds.upper[j] && slope <= 0));
}
