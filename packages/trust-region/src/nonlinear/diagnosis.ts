import { listPlaces, type Ending, type Run } from '@orthant/core/internal';
import { allFinite, combine, scaled } from '@orthant/linalg/internal';
import { cauchyStep } from '@orthant/steps/internal';
import { isBlocked } from '../starts';
import { isSquare, type Point, type RootSystem, type System } from './system';

/** ‖F‖ is stationary if its slope, over the size of each unknown, is below this share of it. */
const STATIONARY = 1e-4;

/** The best point so far, or else the start. */
export function bestPoint(system: System, { best }: Run): Point {
  return system.at((best?.x ?? system.x0).slice());
}

/** Whether every equation is solved as well as its rounding allows. */
export function isRootToRounding({ test }: RootSystem, point: Point, tolerance: number): boolean {
  if (!(point.norm < Infinity)) return false;
  const { isRoot, left } = test.findingAt(point);
  return isRoot && left <= tolerance;
}

const outOfReach: Ending = {
  status: 'stalled',
  message: 'Rounding errors in f put the tolerance out of reach. x is a root to working precision.',
  advice: 'Loosen the tolerance or leave it out, or scale the equations down.',
};

const fading: Ending = {
  status: 'stalled',
  message: 'F is small here, but that makes no root: it may fade along an asymptote, or be in small units.',
  advice: 'Try another x0; there may be no root.',
};

/** Why ‖F‖ goes no lower at this point, if that can be told. */
export function diagnose(system: RootSystem, point: Point, tolerance: number): Ending | undefined {
  if (isRootToRounding(system, point, tolerance)) return outOfReach;
  if (point.norm <= tolerance && isSquare(system)) return fading;
  const J = system.test.isMatrixFree ? undefined : system.jacobian(point);
  if (!J) return undefined;
  const { x, F, norm } = point;
  const slopes = J.applyTransposed(F.map((value) => value / norm));
  const held = [...x.keys()].filter((j) => slopes[j] !== 0 && isBlocked(system.bounds, j, x[j], slopes[j]));
  for (const j of held) slopes[j] = 0;
  if (!slopes.every((slope, j) => Math.abs(slope) * Math.max(Math.abs(x[j]), 1) <= STATIONARY * norm)) return undefined;
  // A slope may be small only because the root is far away. The lowest point of the model along it tells.
  const step = scaled(
    norm,
    cauchyStep(slopes, (v) => J.apply(v)),
  );
  if (allFinite(step) && system.at(combine(1, x, 1, step)).norm < norm / 2) return undefined;
  if (held.length > 0) {
    return {
      status: 'local-minimum',
      message: `The norm of F is not zero here, and falls only beyond the bounds of ${listPlaces('unknown', held)}.`,
      advice: 'There may be no root inside the bounds. Widen them, or try another x0.',
    };
  }
  const advice =
    J.rows > J.cols ? 'There are more equations than unknowns: for a best fit, use solveLeastSquares.' : undefined;
  return { status: 'local-minimum', message: 'The norm of F is stationary here, but not zero.', advice };
}
