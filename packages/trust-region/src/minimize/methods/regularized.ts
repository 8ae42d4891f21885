import { nonnegative, positive, type ParameterTable, type Run, type Work } from '@orthant/core/internal';
import { diagonalOf, norm2, shift, type Matrix } from '@orthant/linalg';
import { combine, dot, linearSolver, scaled } from '@orthant/linalg/internal';
import { armijo, nonFiniteDerivative, type Path } from '../../algorithm';
import { QuadraticModels } from '../../models/quadratic-model';
import { references } from '../../references';
import type { Minimizer, Objective } from '../objective';
import type { Sample } from '../sample';
import { searchLine } from './line-search';

export interface Regularized {
  readonly eigenvalueFactor: number;
  readonly gradientFactor: number;
  readonly armijo: number;
}

type Move = (point: Sample, g: Float64Array, H: Matrix) => Work<Sample | undefined>;

function* newtonPath(objective: Objective, start: Sample, move: Move): Path<Sample> {
  for (let point: Sample | undefined = start; point;) {
    const H = objective.hessian(point);
    yield point;
    if (!H) return nonFiniteDerivative;
    point = yield* move(point, objective.gradient(point), H);
  }
}

function regularizedMove(objective: Objective, settings: Regularized, run: Run): Move {
  const models = new QuadraticModels(run);
  return function* (point, g, H) {
    const { deficit, leastShift } = yield* models.indefiniteness(H);
    const d = yield* models.step(
      H,
      Math.max(leastShift, settings.eigenvalueFactor * deficit + settings.gradientFactor * norm2(g)),
      g,
    );
    return d && searchLine(objective, point, d, settings.armijo);
  };
}

const parameters: ParameterTable<Regularized> = {
  eigenvalueFactor: { ...positive(2, 'The multiple of a negative eigenvalue that the shift removes.'), above: 1 },
  gradientFactor: nonnegative(1e-5, 'The multiple of ‖g‖ in the shift.'),
  armijo,
};

const CONVERGES = 'To a stationary point, if f is bounded below; quadratically where H is positive definite.';

export const regularizedNewton: Minimizer<Regularized> = {
  summary: 'Newton’s method with a shift from the lowest eigenvalue and the gradient, and a line search.',
  recurrence: String.raw`\left(H + (c_1 \max(0, -\lambda_{\min}) + c_2 \|g\|) I\right) d = -g,\quad x^+ = x + t d`,
  converges: CONVERGES,
  reference: references.regularized,
  parameters,
  path: (objective, start, settings, run) => newtonPath(objective, start, regularizedMove(objective, settings, run)),
};

export const modifiedCholeskyNewton: Minimizer<{ readonly minShift: number; readonly armijo: number }> = {
  summary: 'Newton’s method with a shift that is doubled until Cholesky succeeds, and a line search.',
  recurrence: String.raw`(H + \tau I)\,d = -g,\quad x^+ = x + t d`,
  converges: CONVERGES,
  reference: references.textbook,
  parameters: { minShift: positive(1e-3, 'The least nonzero shift τ.'), armijo },
  path(objective, start, { minShift, armijo }, run) {
    const models = new QuadraticModels(run);
    return newtonPath(objective, start, function* (point, g, H) {
      const least = diagonalOf(H).reduce((a, b) => Math.min(a, b));
      for (let tau = least > 0 ? 0 : minShift - least; tau < Infinity; tau = Math.max(2 * tau, minShift)) {
        const d = yield* models.step(H, tau, g);
        if (d) return searchLine(objective, point, d, armijo);
      }
      return undefined;
    });
  },
};

export const twoStepRegularizedNewton: Minimizer<
  Regularized & { readonly lowerBound: number; readonly initialMu: number }
> = {
  summary: 'Two steps of Schröder’s iteration for f = lowerBound, or a regularized Newton step if that is lower.',
  recurrence: String.raw`u = -(g g^T - f H + \mu |f| I)^{-1} g,\quad y = x + f u,\quad z = y + f(y)\,u`,
  converges: 'As regularized-newton, and faster at a singular minimum whose value is lowerBound.',
  reference: references.twoStep,
  parameters: {
    ...parameters,
    lowerBound: { type: 'number', default: 0, description: 'A guess at the least value. A wrong one costs only time.' },
    initialMu: nonnegative(1e-5, 'The regularization μ, which stays fixed.'),
  },
  path(objective, start, settings, run) {
    const safeMove = regularizedMove(objective, settings, run);
    const solver = linearSolver(run, { illConditioned: true });
    const { lowerBound, initialMu } = settings;
    return newtonPath(objective, start, function* (point, g, H) {
      const f: number = point.value - lowerBound;
      const candidates: (Sample | undefined)[] = [];
      // The matrix is g gᵀ − f M with M = H − μI, so with w = M⁻¹g, u = w / (f − gᵀw). A sparse H stays sparse.
      if (f > 0 && (yield* solver.factoring(shift(H, -initialMu)))) {
        const w = solver.solve(g);
        const u = scaled(1 / (f - dot(g, w)), w);
        const y = objective.at(combine(1, point.x, f, u));
        candidates.push(y, objective.at(combine(1, y.x, y.value - lowerBound, u)));
      }
      let best = yield* safeMove(point, g, H);
      for (const other of candidates) if (other && other.value < (best ?? point).value) best = other;
      return best;
    });
  },
};
