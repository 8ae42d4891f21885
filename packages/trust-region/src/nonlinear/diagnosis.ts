import { roundingLimit, type Ending, type Run } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { noiseOf } from '../noise';
import { termsOf, type Point, type System } from './system';

/** An equation is solved to working precision within so many units of rounding of its terms, or of its measured noise. */
const ROUNDING_UNITS = 4;
const NOISE_UNITS = 6;
/** Measured noise counts only up to this share of the terms or of the start: a jump or a kink is no rounding. */
const MAX_NOISE = 1e-5;
/** ‖F‖ is stationary if its slope, over the size of each unknown, is below this share of it. */
const STATIONARY = 1e-4;

/** The best point so far, or else the start. */
export function bestPoint(system: System, { best }: Run): Point {
  return system.at((best?.x ?? system.x0).slice());
}

/** The ending for a point where every equation is solved as well as its rounding allows, if this is one. */
export function ifRootToRounding(
  system: System,
  point: Point,
  tolerance: number,
  withJacobian: boolean,
): Ending | undefined {
  const { x, F, norm } = point;
  if (!(norm < Infinity)) return undefined;
  const J = withJacobian ? system.jacobian(point) : undefined;
  const noise = noiseOf(system.f, x, system.x0);
  const terms = J ? termsOf(J, point) : F.map(() => 0);
  const floors = terms.map((size, i) =>
    Math.max(
      ROUNDING_UNITS * Number.EPSILON * size,
      noise[i] > MAX_NOISE * Math.max(size, Math.abs(system.start.F[i])) ? 0 : NOISE_UNITS * noise[i],
    ),
  );
  if (!(norm2(F.map((value, i) => (Math.abs(value) <= floors[i] ? 0 : value))) <= tolerance)) return undefined;
  return {
    ...roundingLimit,
    message: `Rounding errors in f, of about ${norm2(floors).toExponential(0)}, put the tolerance out of reach. x is a root to working precision.`,
    advice: 'Loosen the tolerance, or scale the equations down.',
  };
}

/** Why ‖F‖ goes no lower at this point, if that can be told. */
export function diagnose(system: System, point: Point, tolerance: number, withJacobian: boolean): Ending | undefined {
  const limit = ifRootToRounding(system, point, tolerance, withJacobian);
  const J = limit || !withJacobian ? undefined : system.jacobian(point);
  if (!J) return limit;
  const { x, F, norm } = point;
  const slopes = J.applyTransposed(F.map((value) => value / norm));
  if (!slopes.every((slope, j) => Math.abs(slope) * Math.max(Math.abs(x[j]), 1) <= STATIONARY * norm)) return undefined;
  const advice =
    J.rows > J.cols ? 'There are more equations than unknowns: for a best fit, use solveLeastSquares.' : undefined;
  return { status: 'local-minimum', message: 'The norm of F is stationary here, but not zero.', advice };
}
