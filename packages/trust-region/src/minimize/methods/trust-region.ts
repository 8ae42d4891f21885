import { choice, clamp, clampEntry, type Bounds, flag, positive, positiveCount } from '@orthant/core/internal';
import { diagonalOf, norm2, scale } from '@orthant/linalg';
import { allFinite, combine, dot, times } from '@orthant/linalg/internal';
import { stepOnBall, TrustRegion, type Trial } from '@orthant/steps/internal';
import { nonFiniteDerivative } from '../../algorithm';
import { QuadraticModels, truncatedCg } from '../../models/quadratic-model';
import { references } from '../../references';
import { isSame, sizesOf } from '../../starts';
import type { Minimizer, Objective } from '../objective';
import type { Sample } from '../sample';

function trialOf(
  objective: Objective,
  from: Sample,
  d: Float64Array,
  length: number,
  predicted: number,
): Trial<Sample> | undefined {
  const x = clamp(combine(1, from.x, 1, d), objective.bounds);
  if (isSame(x, from.x) || !allFinite(d)) return undefined;
  const point = objective.at(x);
  return {
    point,
    length,
    predicted,
    actual: from.value - point.value,
    rounding: 16 * Number.EPSILON * Math.abs(from.value),
  };
}

/** Newton's step goes 1 / (k − 1) of the way to the minimum of xᵏ, and for k ≥ 3 gains 7/6 of its promise or more. */
const FLATTENING = 1.15;
const MULTIPLES: readonly number[] = [3, 5, 7, 11, 19];

function extrapolated(objective: Objective, from: Sample, trial: Trial<Sample>): Trial<Sample> {
  if (!(trial.actual > FLATTENING * trial.predicted && trial.predicted > (trial.rounding ?? 0))) return trial;
  const d = combine(1, trial.point.x, -1, from.x);
  let { point } = trial;
  for (const multiple of MULTIPLES) {
    const further = objective.at(clamp(combine(1, from.x, multiple, d), objective.bounds));
    if (!(further.value < point.value)) break;
    point = further;
  }
  return { ...trial, point };
}

/** An unknown is idle if a change of its own size is worth less than the square of this share of the descent so far. */
const IDLE = 1e-3;
/** A size below this more likely means an unknown near zero than a small unit. */
const NEAR_ZERO = 1e-8;
const PROJECTED_SHARES: readonly number[] = [-1, 1 / 2, 1 / 4, 1 / 16, 1 / 256];

/** The best for the model of a step in `units`: projected on the bounds, either way, or at half its length and so on. */
function withinBounds(
  p: Float64Array,
  x: Float64Array,
  units: Float64Array,
  bounds: Bounds,
  gainOf: (step: Float64Array) => number,
): Float64Array {
  const projected = (t: number): Float64Array =>
    p.map((entry, j) => {
      const wanted = x[j] + t * entry * units[j];
      const allowed = clampEntry(wanted, j, bounds);
      // A step that overshoots by a rounding error still lands on the bound.
      return allowed === wanted ? t * entry : ((allowed - x[j]) * (1 + 4 * Number.EPSILON)) / units[j];
    });
  let best = projected(1);
  if (isSame(best, p)) return p;
  // Along negative curvature, the other way may be the open one.
  for (const t of PROJECTED_SHARES) if (gainOf(projected(t)) > gainOf(best)) best = projected(t);
  return best;
}

const RECURRENCE = String.raw`x^+ = x + d,\quad d \approx \arg\min_{\|D d\| \le R}\ g^T d + \tfrac12 d^T H d`;

export const trustRegionNewton: Minimizer<{
  readonly scaling: 'hessian' | 'relative' | 'none';
  readonly initialRadius: number;
  readonly extrapolate: boolean;
}> = {
  summary: 'Newton’s method in a trust region, with the subproblem solved by factorizations, the hard case included.',
  recurrence: RECURRENCE,
  converges: 'To a point where g = 0 and H is semidefinite, if f is bounded below; quadratically where H is definite.',
  reference: references.exactStep,
  parameters: {
    scaling: choice(['hessian', 'relative', 'none'], 'Dⱼ is √|Hⱼⱼ|, 1 / max(|xⱼ|, |x0ⱼ|), or 1.'),
    initialRadius: positive(
      1,
      'The first radius: a multiple of ‖D⁻¹g‖ with the Hessian’s scaling, and otherwise of max(‖D x0‖, 1).',
    ),
    extrapolate: flag(false, 'Try Newton’s whole step first, and lengthen one that gains more than promised.'),
  },
  *path(objective, start, { scaling, initialRadius, extrapolate }, run) {
    const scaled = scaling === 'hessian';
    const models = new QuadraticModels(run);
    let units: Float64Array = start.x.map(() => (scaled ? Infinity : 1));
    let region: TrustRegion | undefined;
    for (let point: Sample | undefined = start; point;) {
      const from: Sample = point;
      const H = objective.hessian(from);
      yield from;
      if (!H) return nonFiniteDerivative;
      const g = objective.slope(from);
      const sizes = sizesOf(from.x, objective.x0);
      if (scaling === 'relative') units = sizes;
      if (scaled) {
        // Where the curvature vanishes, the slope sets the scale. A scale may relax, but only by degrees.
        const curvatures = diagonalOf(H).map((entry, j) =>
          Math.max(Math.abs(entry), (0.1 * Math.abs(g[j])) / Math.max(sizes[j], 1)),
        );
        units = curvatures.map((entry, j) => Math.min(2 * units[j], entry > 0 ? 1 / Math.sqrt(entry) : sizes[j]));
      }
      let D = units;
      let B = scale(H, D, D);
      let model = yield* models.of(B, times(g, D));
      if (scaled && model.downhill) {
        // Negative curvature sends the step to the boundary, and would take an unknown that f ignores far away.
        const reach = 1 / (IDLE * Math.sqrt(Math.abs(objective.start.value - from.value)));
        D = units.map((unit, j) => Math.min(unit, reach * (sizes[j] > NEAR_ZERO ? sizes[j] : 1)));
        if (!isSame(D, units)) model = yield* models.of((B = scale(H, D, D)), times(g, D));
      }
      const slope = model.gradient;
      if (!region) {
        const extent = (scaled && norm2(slope)) || Math.max(norm2(from.x.map((value, j) => value / D[j])), 1);
        const newton = extrapolate && model.leastShift === 0 ? yield* model.stepAt(0) : undefined;
        region = new TrustRegion(Math.max(initialRadius * extent, newton ? 2 * norm2(newton) : 0));
      }
      point = yield* region.advance(function* (radius) {
        const whole = yield* stepOnBall(model, radius);
        const gainOf = (step: Float64Array): number => -dot(step, combine(1, slope, 0.5, B.apply(step)));
        const p = objective.bounds ? withinBounds(whole, from.x, D, objective.bounds, gainOf) : whole;
        const trial = trialOf(objective, from, times(p, D), norm2(whole), gainOf(p));
        return trial && extrapolate ? extrapolated(objective, from, trial) : trial;
      });
    }
  },
};

export const trustRegionCg: Minimizer<{ readonly initialRadius: number; readonly maxInnerIterations: number }> = {
  summary: 'Newton’s method in a trust region, by truncated conjugate gradients. It needs only products with H.',
  recurrence: RECURRENCE,
  converges: 'To a stationary point, if f is bounded below; superlinearly where H is definite.',
  reference: references.truncatedCg,
  parameters: {
    initialRadius: positive(1, 'The first radius, as a multiple of max(‖x0‖, 1).'),
    maxInnerIterations: positiveCount(1000, 'Most conjugate gradient steps in one subproblem.'),
  },
  *path(objective, start, { initialRadius, maxInnerIterations }, run) {
    const region = new TrustRegion(initialRadius * Math.max(norm2(start.x), 1));
    for (let point: Sample | undefined = start; point;) {
      yield point;
      const from: Sample = point;
      const g = objective.gradient(from);
      const H = objective.curvature(from);
      const forcing = Math.max(1e-4, Math.min(0.1, Math.sqrt(norm2(g) / norm2(objective.gradient(start)))));
      const limits = { forcing, maxIterations: Math.min(maxInnerIterations, 4 * g.length) };
      point = yield* region.advance(function* (radius) {
        const inner = yield* truncatedCg(H, g, radius, limits, run);
        return trialOf(objective, from, inner.step, norm2(inner.step), inner.predicted);
      });
    }
  },
};
