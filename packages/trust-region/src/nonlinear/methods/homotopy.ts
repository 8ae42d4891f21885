import { positiveCount, type Run } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { axpy, combine, dot, linearSolver, scaled, times } from '@orthant/linalg/internal';
import type { Path } from '../../algorithm';
import { references } from '../../references';
import { checkSquareSystem, type Point, type System, type SystemAlgorithm } from '../system';
import { newton } from './newton';

/** Corrections back to the curve after which the step was too long. */
const CORRECTIONS = 8;
/** Newton steps from a crossing of t = 0. If they do not reach the root, the curve is followed further. */
const NEWTON_STEPS = 30;

/** (x, t) as one vector. */
function joined(x: Float64Array, t: number): Float64Array {
  const y = new Float64Array(x.length + 1).fill(t);
  y.set(x);
  return y;
}

function* finishByNewton(system: System, from: Point, run: Run): Path<Point> {
  let steps = 0;
  for (const point of newton.path(system, from, { reuseJacobian: true }, run)) {
    if (!point || steps++ > 0) yield point;
    if (steps > NEWTON_STEPS) return;
  }
}

/** Follows F(x) = t F(x0) from t = 1 by arc length, through folds, and tries Newton's method wherever t passes 0. */
function* follow(system: System, start: Point, sense: number, maxSteps: number, run: Run): Path<Point> {
  const n = start.x.length;
  const solver = linearSolver(run, { illConditioned: true });
  let point = start;
  let y = joined(start.x, 1);
  let heading = joined(new Float64Array(n), sense);
  let h = 0.1;
  for (let steps = 0; steps < maxSteps && Math.abs(y[n]) < 1e10; steps++) {
    const J = system.jacobian(point);
    if (!J || !(yield* solver.factoring(J))) return;
    // Lengths are relative to the entries of y.
    const weights = y.map((value) => 1 / Math.max(Math.abs(value), 1));
    const inner = (u: Float64Array, v: Float64Array): number => dot(times(u, weights), times(v, weights));
    const tangent = joined(solver.solve(start.F), 1);
    heading = scaled((inner(tangent, heading) < 0 ? -1 : 1) / norm2(times(tangent, weights)), tangent);

    /** Returns to the curve at right angles to the tangent, with the factors at hand. */
    const correct = (z: Float64Array): number => {
      for (let k = 0, allowed = 0.3 * h; k < CORRECTIONS; k++) {
        const trial = system.at(z.slice(0, n));
        const move = joined(solver.solve(combine(z[n], start.F, -1, trial.F)), 0);
        const size = norm2(times(axpy(-inner(move, heading), heading, move), weights));
        if (!(size <= allowed)) break;
        if (size <= 1e-3 * h) return ((point = trial), k);
        axpy(1, move, z);
        allowed = 0.6 * size;
      }
      return Infinity;
    };
    const before = y[n];
    for (let corrections = Infinity; corrections === Infinity; yield) {
      if (!(h > 1e-9)) return;
      const z = combine(1, y, h, heading);
      corrections = correct(z);
      if (corrections < Infinity) y = z;
      h = corrections === Infinity ? h / 2 : corrections <= 3 ? Math.min(2 * h, Math.sqrt(n)) : h;
    }
    yield point;
    if (before > 0 !== y[n] > 0) yield* finishByNewton(system, point, run);
  }
}

export const homotopy: SystemAlgorithm<{ readonly maxSteps: number }> = {
  summary: 'Follows the curve F(x) = t F(x0) both ways by arc length. It climbs out of local minima of ‖F‖.',
  recurrence: String.raw`J \dot x = \dot t\,F(x_0),\quad \|(\dot x, \dot t)\| = 1`,
  converges: 'The curve through x0 is regular and reaches t = 0.',
  reference: references.homotopy,
  parameters: { maxSteps: positiveCount(150, 'Most steps along the curve in each direction.') },
  *path(system, start, { maxSteps }, run) {
    checkSquareSystem(system, 'homotopy');
    yield start;
    for (const sense of [-1, 1]) yield* follow(system, start, sense, maxSteps, run);
    return { status: 'stalled', message: 'The homotopy curve through x0 did not reach a root.' };
  },
};
