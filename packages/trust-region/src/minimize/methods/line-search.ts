import { clamp } from '@orthant/core/internal';
import { combine, dot } from '@orthant/linalg/internal';
import { backtrack } from '@orthant/steps/internal';
import { isSame } from '../../starts';
import type { Differentiable, Sample } from '../sample';

/** x + t d, projected on the bounds, and the change of f that the gradient predicts there. */
function along(objective: Differentiable, from: Sample, t: number, d: Float64Array): [x: Float64Array, change: number] {
  const x = clamp(combine(1, from.x, t, d), objective.bounds);
  const g = objective.gradient(from);
  return [x, objective.bounds ? Math.min(0, dot(g, combine(1, x, -1, from.x))) : t * dot(g, d)];
}

/** Halves t until f(x + t d) ≤ f + armijo t gᵀd, up to rounding. Nothing if no such step moves x. */
export function searchLine(
  objective: Differentiable,
  from: Sample,
  d: Float64Array,
  armijo: number,
): Sample | undefined {
  const slope = dot(objective.gradient(from), d);
  if (!(slope < 0)) return undefined;
  let trial = from;
  const accept = (t: number): boolean => {
    const [x, change] = along(objective, from, t, d);
    trial = isSame(x, from.x) ? from : objective.at(x);
    return trial === from || trial.value <= from.value + armijo * change + 4 * Number.EPSILON * Math.abs(from.value);
  };
  return backtrack(accept, { smallest: 2 ** -100 }) > 0 && trial !== from ? trial : undefined;
}

/** Tries after which `interpolateLine` blames the gradient, and the share of the first-order decrease that it asks for. */
const MAX_TRIES = 12;
const SUFFICIENT = 1e-4;

/** Shortens a step to the minimum of the parabola through its ends, until f falls enough. Nothing if it never does. */
export function interpolateLine(objective: Differentiable, from: Sample, d: Float64Array): Sample | undefined {
  for (let t = 1, tries = 0; tries < MAX_TRIES; tries++) {
    const [x, change] = along(objective, from, t, d);
    const trial = objective.at(x);
    const rise = trial.value - from.value;
    if (rise < SUFFICIENT * change) return trial;
    t *= Math.min(0.5, Math.max(0.1, change / (2 * (change - rise)) || 0));
  }
  return undefined;
}

/** Lengthens a step that left the slope nearly as steep, so that its secant pair has positive curvature. */
export function extendLine(objective: Differentiable, from: Sample, reached: Sample): Sample {
  const d = combine(1, reached.x, -1, from.x);
  const steep = 0.9 * dot(objective.gradient(from), d);
  let best = reached;
  for (let t = 4; t < 1e12 && dot(objective.gradient(best), d) < steep; t *= 4) {
    const trial = objective.at(along(objective, from, t, d)[0]);
    if (!(trial.value < best.value)) break;
    best = trial;
  }
  return best;
}
