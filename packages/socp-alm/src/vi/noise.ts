// The errors that single precision, an inner solver or the differences for Gy leave in the optimality conditions.
import { measureNoise } from '@orthant/derivatives/internal';
import { addTerms, concatenate, forEachEntry, termsOf, type Rows } from '@orthant/linalg/internal';
import type { Values } from './kkt-test';
import type { Inequality } from './problem';

/** An error within so many times the measured noise is zero to working precision. */
const NOISE_UNITS = 6;
/** Noise counts only up to this share of a row's terms: a jump or a kink is no noise. */
const MAX_NOISE = 1e-5;

/** The rows F + Gyᵀp and then g, without the errors that are within their noise. */
export function aboveNoise(
  problem: Inequality,
  { x, g, Gy }: Values,
  p: Float64Array,
  rows: Rows,
  tolerance: number,
): Rows {
  const { domain, cones, gSteps } = problem;
  const n = x.length;
  const both = (y: Float64Array): Float64Array => concatenate(problem.f(y), problem.g(y));
  const gTerms = addTerms(Gy, x, g.map(Math.abs));
  const own = termsOf(rows);
  const terms = concatenate(own.subarray(0, n), gTerms);
  const measured = measureNoise(both, x, problem.lengths(x), domain.box).sizes;
  const noise = measured.map((size, i) => (size <= MAX_NOISE * terms[i] ? size : 0));
  const ofG = gTerms.map((size, i) => Math.max(noise[n + i], Number.EPSILON * size));
  const steps = gSteps?.(x);
  if (steps) forEachEntry(Gy, (i, j, value) => value !== 0 && (noise[j] += (Math.abs(p[i]) * ofG[i]) / steps[j]));
  noise.set(cones.spreadSum(ofG), n);
  // Noise in one row shakes x and p, and so the other rows. That excuses no more than the tolerance would.
  const shaken = noise.reduce((most, size, i) => Math.max(most, Math.min(tolerance, size / own[i]) || 0), 0);
  const isNoise = (error: number, i: number): boolean => Math.abs(error) <= NOISE_UNITS * noise[i] + shaken * own[i];
  return { ...rows, errors: rows.errors.map((error, i) => (isNoise(error, i) ? 0 : error)) };
}
