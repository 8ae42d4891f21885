import type { Bounds } from '@orthant/core/internal';
import { signedRandom, sizesOf } from './starts';

/** Differences of this order leave nothing of a smooth f along so short a line. */
const ORDER = 5;
/** The standard deviation of a fifth difference of independent errors of size 1: √252. */
const GAIN = 15.87;
/** The relative distance between points: far enough for independent errors, near enough for f to be smooth. */
const SPACING = 1e-6;

/**
 * The size of the rounding errors in each value of f near x, from fifth differences along a short line
 * (J. J. Moré and S. M. Wild, "Estimating computational noise", 2011). It is 0 where f is not finite.
 */
export function noiseOf(
  f: (x: Float64Array) => Float64Array,
  x: Float64Array,
  x0: Float64Array,
  bounds?: Bounds,
): Float64Array {
  const random = signedRandom();
  const points = ORDER + 4;
  const spacing = sizesOf(x, x0).map((size, j) => {
    const step = SPACING * Math.min(size, Math.max(Math.abs(x[j]), 1)) * (1 + random() / 2);
    const above = bounds ? bounds.upper[j] - x[j] : Infinity;
    const below = bounds ? x[j] - bounds.lower[j] : Infinity;
    return above >= below ? Math.min(step, above / (points + 1)) : -Math.min(step, below / (points + 1));
  });
  // The line leaves out x itself, where a corner would pass for noise.
  let table = Array.from({ length: points }, (_, k) => f(x.map((value, j) => value + (k + 1) * spacing[j])));
  for (let order = 0; order < ORDER; order++) {
    table = table.slice(1).map((row, k) => row.map((value, i) => value - table[k][i]));
  }
  return table[0].map((_, i) => {
    const spread = Math.hypot(...table.map((row) => row[i])) / Math.sqrt(table.length) / GAIN;
    return spread < Infinity ? spread : 0;
  });
}
