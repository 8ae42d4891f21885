import { finish, choice, flag, fraction, nonnegative, positive, type Run, type Work } from '@orthant/core/internal';
import { DenseMatrix, norm2, transpose, type Matrix } from '@orthant/linalg';
import { combine, dot, iterateKrylov, lsqr, orthonormalize, scaled } from '@orthant/linalg/internal';
import { backtrack, stepOnBall } from '@orthant/steps/internal';
import { armijo, nonFiniteDerivative } from '../../algorithm';
import { LinearModels } from '../../models/linear-model';
import { references } from '../../references';
import { isSame } from '../../starts';
import { actualDecrease, type Point, type System, type SystemAlgorithm } from '../system';

export interface Curvilinear {
  readonly forcing: number;
  readonly angleTolerance: number;
  readonly armijo: number;
  readonly newtonSwitch: number;
  readonly scaled: boolean;
  readonly scaleMin: number;
  readonly scaleMax: number;
  readonly tangent: 'cauchy' | 'uncapped';
  readonly lengthTest: boolean;
}

/** JᵀJ w = −g by LSQR, whose iterates are those of conjugate gradients on these equations. */
function* gaussNewtonStep(J: Matrix, F: Float64Array, reduction: number, run: Run): Work<Float64Array> {
  const w = new Float64Array(J.cols);
  yield* iterateKrylov(lsqr, J, scaled(-1, F), w, {
    normal: true,
    reduction,
    maxIterations: 10 * J.cols,
    monitor: run,
  });
  return w;
}

/** The minimizer of ‖F + J v‖ over v in the span of g and w, with ‖v‖ ≤ ‖w‖. */
function planeStep(J: Matrix, F: Float64Array, g: Float64Array, w: Float64Array): Float64Array {
  const basis = [scaled(1 / norm2(w), w), scaled(1 / norm2(g), g)];
  if (!(orthonormalize(basis[1], basis, 1)[1] > 1e-8)) return w;
  const images = new DenseMatrix(2, J.rows);
  basis.forEach((u, k) => images.data.set(J.apply(u), k * J.rows));
  const z = finish(stepOnBall(finish(new LinearModels().of(transpose(images), F)), norm2(w), 1e-6));
  return combine(z[0], basis[0], z[1], basis[1]);
}

function searchCurve(
  system: System,
  from: Point,
  J: Matrix,
  g: Float64Array,
  v: Float64Array,
  settings: Curvilinear,
): Point | undefined {
  const { scaleMin, scaleMax, angleTolerance, lengthTest, tangent } = settings;
  const { x, norm } = from;
  const d1 = g.map((slope, j) => -slope * (settings.scaled ? Math.min(Math.max(x[j] ** 2, scaleMin), scaleMax) : 1));
  const ratio = norm2(v) / norm2(g);
  const isUsable =
    dot(v, g) < -angleTolerance * norm2(v) * norm2(g) && (!lengthTest || (ratio >= scaleMin && ratio <= scaleMax));
  const d2 = isUsable ? v : d1;
  const a = Math.min(dot(g, d2) / dot(g, d1), tangent === 'cauchy' ? -dot(g, d1) / norm2(J.apply(d1)) ** 2 : Infinity);
  let trial = from;
  const accept = (t: number): boolean => {
    const d = combine(t * t, d2, a * t * (1 - t * t), d1);
    trial = system.at(combine(1, x, 1, d));
    return isSame(trial.x, x) || actualDecrease(from, trial) >= (-2 * settings.armijo * dot(g, d)) / norm / norm;
  };
  return backtrack(accept, { smallest: 2 ** -60 }) > 0 && !isSame(trial.x, x) ? trial : undefined;
}

export const curvilinear: SystemAlgorithm<Curvilinear> = {
  summary: 'A search along a curve from steepest descent to the Gauss–Newton step. It factors nothing.',
  recurrence: String.raw`x^+ = x + t^2 d_2 + a\,t(1 - t^2)\,d_1,\quad d_1 = -D J^T F,\quad d_2 \approx -J^+ F`,
  converges: 'To a stationary point of ‖F‖; superlinearly to a root where J has full rank.',
  reference: references.curvilinear,
  parameters: {
    forcing: fraction(1e-10, 'The inner solve ends at ‖JᵀJ w + g‖ ≤ forcing ‖g‖.'),
    angleTolerance: { ...nonnegative(0, 'The least cosine between a usable step and −g.'), below: 1 },
    armijo,
    newtonSwitch: nonnegative(1e-3, 'Below this ‖g‖, the whole step is taken without a descent test.'),
    scaled: flag(false, 'Scale the gradient by xᵢ², clipped to [scaleMin, scaleMax].'),
    scaleMin: positive(1e-5, 'The lower limit of the scaling and of the length test.'),
    scaleMax: positive(1e9, 'The upper limit of the scaling and of the length test.'),
    tangent: choice(['cauchy', 'uncapped'], 'Whether the first part of the curve is cut to the Cauchy step.'),
    lengthTest: flag(false, 'Discard the step v unless scaleMin ≤ ‖v‖ / ‖g‖ ≤ scaleMax.'),
  },
  *path(system, start, settings, run) {
    for (let point: Point | undefined = start; point;) {
      yield point;
      const J = system.jacobian(point);
      if (!J) return nonFiniteDerivative;
      const g: Float64Array = J.applyTransposed(point.F);
      const w: Float64Array = yield* gaussNewtonStep(J, point.F, settings.forcing, run);
      if (!(norm2(w) > 0 && norm2(w) < Infinity)) return;
      const whole: Point = norm2(g) <= settings.newtonSwitch ? system.at(combine(1, point.x, 1, w)) : point;
      const isTaken: boolean = whole.norm < Infinity && !isSame(whole.x, point.x);
      point = isTaken ? whole : searchCurve(system, point, J, g, planeStep(J, point.F, g, w), settings);
    }
  },
};
