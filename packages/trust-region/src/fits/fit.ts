import type { VectorInput } from '@orthant/core';
import { clamp, toBounds, type Run } from '@orthant/core/internal';
import { confined, profileOf, smoothCurvature, summarizeJacobian } from '@orthant/derivatives/internal';
import { allFinite, nearestPowerOfTwo } from '@orthant/linalg/internal';
import type { Landscape, Slopes } from '../descent/landscape';
import { toStart } from '../starts';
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
export type Fit = System &
  Landscape<Point> & {
    /** The same fit, with slopes that do not store a dense differenced Jacobian. */
    lean(): Fit;
  };

/** Forward differences serve until the test reads this. */
const ROUGH = 1e-4;
/** The most unknowns for which the true curvature is worth a few evaluations each. */
const PROFILED_ORDER = 500;

export function toFit(input: LeastSquaresProblem, run: Run): Fit {
  const x0 = toStart(input.x0);
  const { lower, upper } = toBounds(input, x0.length);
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
  const unblocked = ({ x }: Point, [gradient, stiffness]: [Float64Array, Float64Array]): Slopes => ({
    gradient: gradient.map((slope, j) => (isBlocked(bounds, j, x[j], slope) ? 0 : slope)),
    stiffness,
  });
  const slopesOf = (point: Point): Slopes | undefined => {
    const J = system.jacobian(point);
    return J && unblocked(point, [J.applyTransposed(point.F), columnNorms(J)]);
  };
  let kept: { x: Float64Array; central: boolean; slopes?: Slopes } | undefined;
  const slopesByColumns = (point: Point): Slopes | undefined => {
    if (!system.isDense()) return slopesOf(point);
    const { x, F } = point;
    const central = system.differences.central === true;
    if (kept?.x === x && kept.central === central) return kept.slopes;
    const summary = summarizeJacobian(system.f, x, F, central, bounds ?? {});
    run.stats.jacobians++;
    kept = { x, central, slopes: summary.every(allFinite) ? unblocked(point, summary) : undefined };
    return kept.slopes;
  };
  const sharpening =
    (find: typeof slopesOf, isDoubtful: (point: Point) => boolean): Fit['slopesAt'] =>
    (point, isClose) => {
      const slopes = find(point);
      if (!slopes || point.norm === 0 || system.differences.central !== false) return slopes;
      return (isClose(slopes, ROUGH) || isDoubtful(point)) && sharpen() ? find(point) : slopes;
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
    // Columns that forward differences cannot tell apart may yet differ.
    slopesAt: sharpening(slopesOf, (point) => isDegenerate(fit, point)),
    lean: () => ({ ...fit, slopesAt: sharpening(slopesByColumns, () => false) }),
  };
  return fit;
}
