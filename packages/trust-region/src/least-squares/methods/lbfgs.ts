import { clamp, type Method, type Run } from '@orthant/core/internal';
import { nearestPowerOfTwo, times } from '@orthant/linalg/internal';
import { nonFiniteDerivative, type Path } from '../../algorithm';
import { Descent } from '../../descent/descend';
import { lbfgs, type Lbfgs } from '../../minimize/methods/lbfgs';
import type { Sample } from '../../minimize/sample';
import type { Point } from '../../nonlinear/system';
import { isSame } from '../../starts';
import type { Fit } from '../setup';

/** It minimizes ½‖F‖² over u = x / units, where the units give the columns of J like norms at the start. */
function* path(fit: Fit, start: Point, settings: Lbfgs, run: Run): Path<Point> {
  yield start;
  const first = fit.slopesAt(start, () => false);
  if (!first) return nonFiniteDerivative;
  const units = first.rootCurvature.map((size) => (size > 1e-300 ? 1 / nearestPowerOfTwo(size) : 1));
  const points = new WeakMap<Sample, Point>();
  const sampleOf = (point: Point): Sample => {
    const sample = { x: point.x.map((value, j) => value / units[j]), value: fit.valueOf(point) / 2 };
    points.set(sample, point);
    return sample;
  };
  const at = (u: Float64Array): Sample => sampleOf(fit.at(clamp(times(u, units), fit.bounds)));
  const gradient = (sample: Sample): Float64Array =>
    (sample.gradient ??= times(
      fit.slopesAt(points.get(sample) as Point, () => false)?.gradient ?? units.map(() => NaN),
      units,
    ));
  const held = (sample: Sample): Float64Array => gradient(sample).map((slope) => Number(slope === 0));
  // Secant pairs from another face of the box would pull unknowns off the bounds that now hold them.
  for (let next: Sample | undefined = sampleOf(start); next;) {
    const from: Sample = next;
    const face: Float64Array = held(next);
    next = undefined;
    for (const sample of lbfgs.path({ at, gradient }, from, settings, run)) {
      if (!sample || sample === from) continue;
      yield points.get(sample);
      if (!fit.bounds || isSame(held(sample), face)) continue;
      next = sample;
      break;
    }
  }
}

export const lbfgsFit: Method<Fit, Lbfgs> = {
  ...lbfgs,
  summary:
    'Limited-memory BFGS on ½‖F‖², projected onto the bounds. It keeps one column of a dense Jacobian at a time.',
  patience: Infinity,
  iterate(fit, settings, run) {
    const lean = fit.withoutStoredJacobian();
    return new Descent(lean, run).steps(fit.start, (start) => path(lean, start, settings, run));
  },
};
