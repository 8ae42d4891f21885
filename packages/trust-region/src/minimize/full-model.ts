// Newton's model at a point that passes the first-order test.
import type { Run, Work } from '@orthant/core/internal';
import { diagonalOf, scale, type Matrix } from '@orthant/linalg';
import { dot, times, type Operator } from '@orthant/linalg/internal';
import type { FullModel } from '../descent/cost';
import { QuadraticModels, truncatedCg } from '../models/quadratic-model';

/** A Hessian with a unit diagonal is regular if its eigenvalues are above this, which its errors are far below. */
const REGULAR = 1e-5;
/** Below this, an eigenvalue may be no more than the error of differences. */
const SINGULAR = 1e-9;
/** The relative error of x that is put down to rounding. */
const POINT_ROUNDING = 4 * Number.EPSILON;
/** What is left of the gradient when conjugate gradients end. */
const FORCING = 1e-4;

function modelOf(x: Float64Array, g: Float64Array, step: Float64Array): FullModel {
  const rounding = g.reduce((sum, slope, j) => sum + POINT_ROUNDING * Math.abs(slope * x[j]), 0);
  return { step, promised: -dot(g, step) / 2, rounding, isRegular: false, isSingular: false };
}

/** Where H is not definite, the step is that of H plus twice the least shift that makes it so. */
export function* newtonModel(x: Float64Array, g: Float64Array, H: Matrix, run: Run): Work<FullModel | undefined> {
  const units = diagonalOf(H).map((entry) => (entry === 0 ? 0 : 1 / Math.sqrt(Math.abs(entry))));
  const B = scale(H, units, units);
  const slope = times(g, units);
  const models = new QuadraticModels(run);
  const isRegular = (yield* models.step(B, -REGULAR, slope)) !== undefined;
  const step = yield* models.step(B, 2 * (yield* models.indefiniteness(B)).leastShift, slope);
  const isSingular = !isRegular && !units.includes(0) && !(yield* models.step(B, -SINGULAR, slope));
  return step && { ...modelOf(x, g, times(step, units)), isRegular, isSingular };
}

/** The same from a limited number of products with H. */
export function* truncatedModel(
  x: Float64Array,
  g: Float64Array,
  H: Operator,
  maxIterations: number,
  run: Run,
): Work<FullModel | undefined> {
  if (g.every((slope) => slope === 0)) return undefined;
  const { step, downhill } = yield* truncatedCg(H, g, 1e100, { forcing: FORCING, maxIterations }, run);
  return downhill ? undefined : modelOf(x, g, step);
}
