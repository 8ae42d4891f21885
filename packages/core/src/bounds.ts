import { InputError } from './errors';
import { allocateNew, type Allocate } from './scratch';
import { isAbsent, toVector } from './vector-input';

/** lower ≤ x ≤ upper, entry by entry. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * The checked bounds of n unknowns, each side given as a vector or as one number for all. A side that is left out is
 * infinite, or for `lower`, `defaultLower`.
 */
export function toBounds(
  input: { readonly lower?: unknown; readonly upper?: unknown },
  n: number,
  defaultLower: number = -Infinity,
  allocate: Allocate = allocateNew,
): Bounds {
  const side = (name: keyof Bounds, fill: number): Float64Array => {
    const given = isAbsent(input[name]) ? fill : input[name];
    if (typeof given !== 'number') return toVector(given, name, n, true, allocate);
    if (Number.isNaN(given)) throw new InputError(`${name} must be a number or an array of numbers, but is NaN.`);
    return allocate(n).fill(given);
  };
  const lower = side('lower', defaultLower);
  const upper = side('upper', Infinity);
  for (let i = 0; i < n; i++) {
    if (lower[i] <= upper[i] && lower[i] < Infinity && upper[i] > -Infinity) continue;
    throw new InputError(`No number lies between lower[${i}] = ${lower[i]} and upper[${i}] = ${upper[i]}.`);
  }
  return { lower, upper };
}

/** The nearest value that unknown j may take. NaN stays NaN. */
export function clampEntry(value: number, j: number, bounds: Bounds | undefined): number {
  return !bounds
    ? value
    : value <= bounds.lower[j]
      ? bounds.lower[j]
      : value > bounds.upper[j]
        ? bounds.upper[j]
        : value;
}

/** Moves x into the bounds, in place. NaN stays NaN. */
export function clamp(x: Float64Array, bounds: Bounds | undefined): Float64Array {
  if (!bounds) return x;
  const { lower, upper } = bounds;
  for (let i = 0; i < x.length; i++) x[i] = x[i] <= lower[i] ? lower[i] : x[i] > upper[i] ? upper[i] : x[i];
  return x;
}
