import { choice, fraction, positive, type ParameterTable, type Run, type Work } from '@orthant/core/internal';
import { add, DenseMatrix, multiply, norm2, type Matrix } from '@orthant/linalg';
import { allFinite, axpy, combine, dot, linearSolver, scaled } from '@orthant/linalg/internal';
import {
  cauchyStep,
  radiusParameters,
  reachBoundary,
  stepOnBall,
  TrustRegion,
  type RadiusRule,
} from '@orthant/steps/internal';
import { nonFiniteDerivative, type Path } from '../../algorithm';
import { LinearModels } from '../../models/linear-model';
import { references } from '../../references';
import { tryStep, type Point, type System, type SystemAlgorithm } from '../system';

export interface Dogleg extends RadiusRule {
  readonly initialRadius: number;
  readonly subproblem: 'dogleg' | 'exact';
}

/** A step d for the model F + J d / (1 − aᵀd), given the radius. In w = d / (1 − aᵀd) the model is linear. */
type Subproblem = (radius: number) => Work<Float64Array>;

function fromLinear(w: Float64Array, a: Float64Array): Float64Array {
  return scaled(1 / (1 + dot(a, w)), w);
}

function doglegSubproblem(J: Matrix, F: Float64Array, a: Float64Array, newton: Float64Array): Subproblem {
  const g = J.applyTransposed(F);
  const cauchy = cauchyStep(g, (v) => J.apply(v));
  return function* (radius) {
    yield;
    const isFeasible = (w: Float64Array): boolean => norm2(w) <= radius * (1 + dot(a, w));
    if (isFeasible(newton)) return fromLinear(newton, a);
    if (!isFeasible(cauchy)) return scaled(-radius / norm2(g), g);
    const corner = fromLinear(cauchy, a);
    const leg = combine(1, newton, -(1 + dot(a, newton)), corner);
    return axpy(reachBoundary(corner, leg, radius), leg, corner);
  };
}

/** With q = 1 − R² aᵀa, the feasible w are c + L z with ‖z‖ ≤ R / √q, c = R² a / q and L = I + β a aᵀ. */
function* exactSubproblem(J: Matrix, F: Float64Array, a: Float64Array, models: LinearModels): Work<Subproblem> {
  if (norm2(a) === 0) {
    const model = yield* models.of(J, F);
    return (radius) => stepOnBall(model, radius, 1e-3);
  }
  const { rows, cols } = J;
  const image = J.apply(a);
  return function* (radius) {
    const q = 1 - (radius * norm2(a)) ** 2;
    const centre = radius ** 2 / q;
    const beta = radius ** 2 / (Math.sqrt(q) + q);
    const stretch = (z: Float64Array): Float64Array => combine(1, z, beta * dot(a, z), a);
    const JL =
      J instanceof DenseMatrix
        ? add(J, multiply(new DenseMatrix(rows, 1, image), new DenseMatrix(1, cols, a)), 1, beta)
        : {
            rows,
            cols,
            apply: (z: Float64Array, out: Float64Array) => J.apply(stretch(z), out),
            applyTransposed: (v: Float64Array, out: Float64Array) =>
              axpy(beta * dot(image, v), a, J.applyTransposed(v, out)),
          };
    const z = yield* stepOnBall(yield* models.of(JL, combine(1, F, centre, image)), radius / Math.sqrt(q), 1e-3);
    return fromLinear(axpy(centre, a, stretch(z)), a);
  };
}

/** The a that makes the model interpolate the last point along the step, with its pole kept outside the region. */
function poleVector(J: Matrix, from: Point, to: Point, longest: number): Float64Array {
  const d = combine(1, to.x, -1, from.x);
  const xi = dot(d, combine(1, to.F, -1, from.F));
  const a = scaled((dot(d, J.apply(d)) - xi) / (xi * dot(d, d)), d);
  return allFinite(a) ? scaled(Math.min(1, longest / norm2(a)), a) : a.fill(0);
}

/** Without `poleMargin`, a = 0 throughout. A rejected trial counts as an iteration. */
function* path(system: System, start: Point, settings: Dogleg & { poleMargin?: number }, run: Run): Path<Point> {
  const { initialRadius, subproblem, poleMargin } = settings;
  const region = new TrustRegion(initialRadius, settings);
  const solver = linearSolver(run);
  const models = new LinearModels(run);
  let previous: Point | undefined;
  for (let point: Point | undefined = start; point;) {
    yield point;
    const from: Point = point;
    const { F } = from;
    const J = system.jacobian(from);
    if (!J) return nonFiniteDerivative;
    const hasPole = previous && poleMargin && J.rows === J.cols;
    const a = hasPole
      ? poleVector(J, previous as Point, from, (1 - poleMargin) / region.radius)
      : new Float64Array(J.cols);
    const isFactored = subproblem === 'dogleg' && J.rows === J.cols && (yield* solver.factoring(J));
    let stepIn: Subproblem;
    if (subproblem === 'exact') stepIn = yield* exactSubproblem(J, F, a, models);
    else {
      const newton = isFactored ? solver.solve(scaled(-1, F)) : yield* (yield* models.of(J, F)).stepAt(0);
      stepIn = doglegSubproblem(J, F, a, newton ?? new Float64Array(J.cols));
    }
    previous = from;
    point = yield* region.advance(function* (radius) {
      const d = yield* stepIn(radius);
      return tryStep(system, from, d, scaled(1 / (1 - dot(a, d)), J.apply(d)));
    }, from);
  }
}

const parameters: ParameterTable<Dogleg> = {
  initialRadius: positive(1, 'The first radius.'),
  ...radiusParameters,
  subproblem: choice(['dogleg', 'exact'], 'How the model is minimized in the region.'),
};

const CONVERGES = 'To a stationary point of ‖F‖ from any start; quadratically to a root where J is nonsingular.';

export const dogleg: SystemAlgorithm<Dogleg> = {
  summary: 'Newton’s method in a trust region, bent towards steepest descent. Rejected trials count as iterations.',
  recurrence: String.raw`x^+ = x + d,\quad d \approx \arg\min_{\|d\| \le R} \|F + J d\|`,
  converges: CONVERGES,
  reference: references.dogleg,
  parameters,
  path,
};

export const fractional: SystemAlgorithm<Dogleg & { readonly poleMargin: number }> = {
  summary: 'The dogleg on a rational model that interpolates the last step. Rejected trials count as iterations.',
  recurrence: String.raw`x^+ = x + d,\quad d \approx \arg\min_{\|d\| \le R} \left\|F + \frac{J d}{1 - a^T d}\right\|`,
  converges: CONVERGES,
  reference: references.fractional,
  parameters: { ...parameters, poleMargin: fraction(0.2, 'The least value of 1 − aᵀd in the region.') },
  path,
};
