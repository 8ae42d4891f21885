import type { Bounds, Work } from '@orthant/core/internal';

export interface Located {
  readonly x: Float64Array;
}

/** What the first-order test reads at a point. */
export interface Slopes {
  /** gⱼ, or 0 where a bound blocks the way down. */
  readonly gradient: Float64Array;
  /** Dⱼ: the square root of the curvature along axis j. */
  readonly stiffness: Float64Array;
}

/** A function to be minimized, as the test and the search for lower points see it. */
export interface Landscape<Point extends Located> {
  readonly x0: Float64Array;
  readonly start: Point;
  readonly bounds?: Bounds;
  at(x: Float64Array): Point;
  valueOf(point: Point): number;
  /** Nothing if a derivative is not finite. Rough ones may be given only if `isClose` rejects them. */
  slopesAt(point: Point, isClose: (slopes: Slopes, margin: number) => boolean): Slopes | undefined;
  /** Turns to more accurate derivatives. False if there are none. */
  sharpen(): boolean;
  /** The slopes with the true curvatures, where `slopesAt` has only a model of them. */
  stiffen?(point: Point, slopes: Slopes): Slopes;
  /** A direction of negative curvature, if one is found. */
  downhill?(point: Point): Work<Float64Array | undefined>;
  /** A value that nothing can undercut. */
  readonly floor?: number;
}

/** The first-order test: `slope / √level`, where both are in the units of √f. */
export interface Stationarity {
  readonly residual: number;
  readonly level: number;
  /** maxⱼ Dⱼ sⱼ, with sⱼ between |xⱼ| and max(|xⱼ|, |x0ⱼ|): how much √f responds to relative changes of x. */
  readonly reach: number;
}

/**
 * maxⱼ |gⱼ| / (Dⱼ √T), at most 1. Its square is the decrease that a step along one axis promises, relative to the level
 * T = |f| + (10⁻⁵ reach)², whose second term lets it hold where f vanishes. Measured `noise` in f raises T to the size
 * of the terms whose rounding would explain it, within limits.
 */
export function stationarity<Point extends Located>(
  landscape: Landscape<Point>,
  point: Point,
  { gradient, stiffness }: Slopes,
  noise: number = 0,
): Stationarity {
  const { x0, start } = landscape;
  const { x } = point;
  const value = landscape.valueOf(point);
  const atStart = Math.sqrt(Math.abs(landscape.valueOf(start))) || 0;
  let slope = 0;
  let reach = 0;
  let terms = 0;
  for (let j = 0; j < x.length; j++) {
    if (gradient[j] !== 0) slope = Math.max(slope, Math.abs(gradient[j]) / stiffness[j]);
    const here = stiffness[j] * Math.abs(x[j]);
    // The start lends a scale to a minimum at zero. It may lend no more than f had there: a factor that has shrunk by
    // orders of magnitude has a huge Dⱼ, and would otherwise let any point pass.
    const there = Math.min(stiffness[j] * Math.abs(x0[j]), 2 * atStart);
    reach = Math.max(reach, here, Math.min(there, 1e-3 * there + 1e3 * here));
    terms = Math.max(terms, here, there);
  }
  const size = Math.abs(value);
  const explained = Math.min((20 * noise) / Number.EPSILON, 1e6 * size + terms ** 2);
  const level = Math.max(size + (1e-5 * reach) ** 2, explained);
  const residual = slope === 0 ? 0 : level < Infinity ? Math.min(1, slope / Math.sqrt(level)) : 1;
  return { residual, level, reach };
}
