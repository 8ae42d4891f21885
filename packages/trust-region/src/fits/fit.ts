import type { VectorInput } from '@orthant/core';
import { checkBounds, toVectorOr, type Run } from '@orthant/core/internal';
import { confined, profileOf, smoothCurvature } from '@orthant/derivatives/internal';
import { nearestPowerOfTwo } from '@orthant/linalg/internal';
import type { Landscape, Slopes } from '../descent/landscape';
import { clamp, toStart } from '../starts';
import { columnNorms } from '../steps/linear-model';
import { isBlocked } from '../systems/levenberg-marquardt';
import { toSystem, weighted, type NonlinearProblem, type Point, type System } from '../systems/system';
import { isDegenerate } from './covariance';

/** Minimize ½‖F(x)‖² over lower ≤ x ≤ upper. */
export interface LeastSquaresProblem extends NonlinearProblem {
  /** Entries may be infinite. f is never evaluated outside the bounds, and x0 is moved into them. */
  readonly lower?: VectorInput | null;
  readonly upper?: VectorInput | null;
}

/** The residuals, and ‖F‖² as a function to be minimized. */
export type Fit = System & Landscape<Point>;

/** Forward differences serve until the test reads this. */
const ROUGH = 1e-4;
/** The most unknowns for which the true curvature is worth a few evaluations each. */
const PROFILED_ORDER = 500;

export function toFit(input: LeastSquaresProblem, run: Run): Fit {
  const x0 = toStart(input.x0);
  const lower = toVectorOr(input.lower, 'lower', x0.length, -Infinity);
  const upper = toVectorOr(input.upper, 'upper', x0.length, Infinity);
  checkBounds(lower, upper);
  const bounds = lower.some(Number.isFinite) || upper.some(Number.isFinite) ? { lower, upper } : undefined;
  const given = toSystem(input, clamp(x0, bounds), run, bounds);
  // Squares of residuals in extreme units would underflow or overflow.
  const { F, norm } = given.start;
  const unit = norm > 0 && norm < 1e-50 ? norm : norm > 1e100 && norm < Infinity ? norm / 1e100 : 1;
  const system =
    unit === 1
      ? given
      : weighted(
          given,
          F.map(() => 1 / nearestPowerOfTwo(unit)),
        );

  const sharpen = (): boolean => system.differences.central === false && (system.differences.central = true);
  const slopesOf = (point: Point): Slopes | undefined => {
    const J = system.jacobian(point);
    if (!J) return undefined;
    const gradient = J.applyTransposed(point.F).map((slope, j) =>
      isBlocked(bounds, j, point.x[j], slope) ? 0 : slope,
    );
    return { gradient, stiffness: columnNorms(J) };
  };
  const fit: Fit = {
    ...system,
    floor: 0,
    sharpen,
    columnError: () => (system.differences.central === false ? 1e-6 : system.differences.central ? 1e-9 : 1e-14),
    valueOf: (point) => point.norm ** 2,
    // JᵀJ misses the curvature of the residuals, which is all there is where a column vanishes.
    stiffen(point, { gradient, stiffness }) {
      if (x0.length > PROFILED_ORDER) return { gradient, stiffness };
      const squares = confined((x) => system.at(x.slice()).norm ** 2, bounds);
      const curvature = smoothCurvature(profileOf(squares, point.x, point.norm ** 2));
      return { gradient, stiffness: stiffness.map((size, j) => Math.max(size, Math.sqrt(curvature[j] / 2) || 0)) };
    },
    slopesAt(point, isClose) {
      const slopes = slopesOf(point);
      if (!slopes || point.norm === 0 || system.differences.central !== false) return slopes;
      // Columns that forward differences cannot tell apart may yet differ.
      return (isClose(slopes, ROUGH) || isDegenerate(fit, point)) && sharpen() ? slopesOf(point) : slopes;
    },
  };
  return fit;
}
