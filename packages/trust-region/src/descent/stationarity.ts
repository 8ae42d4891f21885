import { measureNoise } from '@orthant/derivatives/internal';
import { sizesOf } from '../starts';
import type { Cost, Located, Measurements, SlopeTest } from './cost';

/** Where f vanishes, what a relative change of x by this much does to f takes the place of |f|. */
const RELATIVE_MOVE = 1e-5;
/** The start lends an unknown this share of its size, and more only while |xⱼ| is above the square of that share. */
const LENT_SHARE = 1e-3;
/** Changes of f within this multiple of its measured noise cannot be told from the noise. */
export const NOISE_MULTIPLE: number = 20;
/** The most by which cancellation is believed to have shrunk f below its terms. Larger noise is no rounding. */
const MAX_CANCELLATION = 1e6;

/** The first-order test at a point. */
export interface Stationarity {
  /** maxⱼ |gⱼ| / (Dⱼ √T), at most 1. Its square is the decrease that a step along one axis promises, relative to T. */
  readonly residual: number;
  /** T = |f| + (RELATIVE_MOVE × sensitivity)², or the size of the terms whose rounding would explain the noise. */
  readonly level: number;
  /** maxⱼ Dⱼ sⱼ, with sⱼ between |xⱼ| and max(|xⱼ|, |x0ⱼ|): how much √f responds to relative changes of x. */
  readonly sensitivity: number;
}

/** It evaluates nothing. Without slopes, all is NaN. */
export function stationarity<Point extends Located>(
  cost: Cost<Point>,
  { point, slopes, noise = 0, isAtNoise }: Measurements<Point>,
): Stationarity {
  if (!slopes) return { residual: NaN, level: NaN, sensitivity: NaN };
  const { gradient, rootCurvature } = slopes;
  const { x0, start } = cost;
  const { x } = point;
  const atStart = Math.sqrt(Math.abs(cost.valueOf(start))) || 0;
  let slope = 0;
  let sensitivity = 0;
  let terms = 0;
  for (let j = 0; j < x.length; j++) {
    if (gradient[j] !== 0) slope = Math.max(slope, Math.abs(gradient[j]) / rootCurvature[j]);
    const here = rootCurvature[j] * Math.abs(x[j]);
    // The start lends a scale to a minimum at zero. It may lend no more than f had there: a factor that has shrunk by
    // orders of magnitude has a huge Dⱼ, and would otherwise let any point pass.
    const there = Math.min(rootCurvature[j] * Math.abs(x0[j]), 2 * atStart);
    sensitivity = Math.max(sensitivity, here, Math.min(there, LENT_SHARE * there + here / LENT_SHARE));
    terms = Math.max(terms, here, there);
  }
  const size = Math.abs(cost.valueOf(point));
  const explained = Math.min(
    (NOISE_MULTIPLE * noise) / Number.EPSILON,
    isAtNoise ? Infinity : MAX_CANCELLATION * size + terms ** 2,
  );
  const level = Math.max(size + (RELATIVE_MOVE * sensitivity) ** 2, explained);
  const residual = slope === 0 ? 0 : level < Infinity ? Math.min(1, slope / Math.sqrt(level)) : 1;
  return { residual, level, sensitivity };
}

/** The point with its slopes, which are accurate wherever they pass the test. */
export function measureSlopes<Point extends Located>(
  cost: Cost<Point>,
  point: Point,
  tolerance: number,
): Measurements<Point> {
  const passes: SlopeTest = (slopes, loosened) =>
    stationarity(cost, { point, slopes }).residual <= Math.max(tolerance, loosened);
  return { point, slopes: Number.isFinite(cost.valueOf(point)) ? cost.slopesAt(point, passes) : undefined };
}

/** The size of the errors in the cost near a point. */
export function noiseAt<Point extends Located>(cost: Cost<Point>, { x }: Point): number {
  const lengths = sizesOf(x, cost.x0).map((size, j) => Math.min(size, Math.max(Math.abs(x[j]), 1)));
  return measureNoise((y) => Float64Array.of(cost.valueOf(cost.at(y))), x, lengths, cost.bounds).sizes[0];
}
