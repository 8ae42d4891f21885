import { finish, type Run } from '@orthant/core/internal';
import { normInf, scale, type Matrix } from '@orthant/linalg';
import { axpy, combine, dot, times } from '@orthant/linalg/internal';
import { MAX_CORRECTIONS, STRIDE } from '../descent/full-step';
import { QuadraticModels } from '../models/quadratic-model';
import { sizesOf } from '../starts';
import type { Differentiable, Sample } from './sample';
import { principalAxesOf } from './principal-axes';

/** Newton's step serves down to this curvature, of a Hessian with a unit diagonal. */
const RESOLVED = 1e-8;

/**
 * Points along the flattest axis of H, if Newton's step cannot resolve it: one on either side, taken back to the floor
 * of the valley by Newton steps across it, and then the lowest point of the parabola through them.
 */
export function* valleyFloor(
  objective: Differentiable,
  point: Sample,
  H: Matrix,
  run: Run,
): Generator<Sample, void, void> {
  const sizes = sizesOf(point.x);
  const { directions, curvatures, units } = principalAxesOf(H, sizes);
  if (!(curvatures[sizes.length - 1] < RESOLVED)) return;
  const flattest = directions[sizes.length - 1];
  const axis = flattest.map((entry, j) => entry / units[j]);
  const B = scale(H, units, units);
  const models = new QuadraticModels(run);
  const shift = Math.max(RESOLVED, 2 * finish(models.indefiniteness(B)).leastShift);
  const across = (v: Float64Array): Float64Array => axpy(-dot(axis, v), axis, v);
  const floorAt = (t: number): Sample => {
    let trial = objective.at(combine(1, point.x, t, flattest));
    for (let round = 0; round < MAX_CORRECTIONS && trial.value > point.value; round++) {
      const step = finish(models.step(B, shift, across(times(objective.gradient(trial), units))));
      const next = step && objective.at(combine(1, trial.x, 1, times(across(step), units)));
      if (!(next && next.value - point.value < (trial.value - point.value) / 2)) break;
      trial = next;
    }
    return trial;
  };
  const stride = STRIDE / normInf(flattest.map((entry, j) => entry / sizes[j]));
  const ahead = floorAt(stride);
  const behind = floorAt(-stride);
  const bend = ahead.value + behind.value - 2 * point.value;
  const vertex = bend > 0 ? floorAt((stride * (behind.value - ahead.value)) / (2 * bend)) : point;
  if (vertex.value < Math.min(point.value, ahead.value, behind.value)) yield vertex;
  yield ahead;
  yield behind;
}
