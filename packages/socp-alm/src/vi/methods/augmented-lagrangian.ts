import { positive, type Method, type Run, type Steps } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { combine } from '@orthant/linalg/internal';
import type { Slopes } from '../kkt-test';
import type { StartedInequality } from '../setup';
import { ImplicitStep, type Pass, type Trial } from './implicit-step';

export interface ViParameters {
  readonly alpha: number;
  readonly growth: number;
  readonly alphaMax: number;
  readonly innerTolerance: number;
  readonly stoppingRule: 'kkt' | 'stationarity';
}

/** A function steeper than this is scaled down to it. */
const STEEP = 16;
const MAX_RETRIES = 15;

/**
 * The step and penalties that α gives on the problem with F and each cone's g scaled to moderate slopes. A flat
 * function is taken to change by its unit over the length of x, so that steps keep up with large unknowns.
 */
function scaledWeights(alpha: number, units: Slopes, slopes: Slopes, x: Float64Array): Pick<Pass, 'alpha' | 'sigma'> {
  const length = Math.max(1, normInf(x));
  const moderate = (unit: number, slope: number): number =>
    Math.max(unit / length, Math.min(unit, slope), slope / STEEP);
  const size = moderate(units.f, slopes.f);
  const sigma = units.g.map((unit, i) => (alpha * size) / moderate(unit, slopes.g[i]) ** 2);
  return { alpha: alpha / size, sigma };
}

/** The augmented Lagrangian method: implicit steps in x, projected steps in p, and a growing α. */
function* augmentedLagrangian(problem: StartedInequality, parameters: ViParameters, run: Run): Steps {
  const { growth, alphaMax, innerTolerance, stoppingRule } = parameters;
  if (!problem.start) return { status: 'max-evaluations' };
  const { test } = problem.start;
  const published = stoppingRule === 'stationarity';
  const step = new ImplicitStep(problem, run);
  let values = problem.start.values;
  let p = problem.p0;
  let alpha = parameters.alpha;
  let v = values.x;
  let lastAlpha = 1;

  for (;;) {
    const { x } = values;
    const { residual, stationarity, slopes } = test.at(values, p);
    const stop = published && stationarity <= run.tolerance;
    yield { x, companion: p, residual, provisional: published && !stop, merit: published ? stationarity : residual };
    if (stop) {
      return {
        status: 'stalled',
        message: 'The point is stationary, but fails the rest of the KKT test.',
        advice: "Use stoppingRule 'kkt'.",
      };
    }

    let next: Trial | undefined;
    for (let retries = 0; !next; retries++) {
      if (retries === MAX_RETRIES) {
        return {
          status: 'stalled',
          message: "Newton's method fails however short the step.",
          advice: 'Check that the constraints can be met, that F is monotone, and any derivatives that you gave.',
        };
      }
      if (retries > 0) alpha /= 4;
      const weights = published ? { alpha, sigma: p.map(() => alpha) } : scaledWeights(alpha, test.units, slopes, x);
      // v − x is normal to Ω, and near a solution it is proportional to the step length.
      const guess = combine(1, x, weights.alpha / lastAlpha, combine(1, v, -1, x));
      next = yield* step.solve({ x, p, ...weights }, guess, values, innerTolerance * Math.max(1, alpha));
      if (next) lastAlpha = weights.alpha;
    }
    ({ v, values, p } = next);
    alpha = Math.min(growth * alpha, Math.max(alphaMax, parameters.alpha));
  }
}

export const lagrangian: Method<StartedInequality, ViParameters> = {
  summary:
    'Implicit steps on the augmented Lagrangian, each solved by damped semismooth Newton, with a growing penalty.',
  recurrence:
    'x^+ = \\Pi_\\Omega\\big(x - \\alpha (F(x^+) + \\nabla_y g(x^+, x^+)^T p^+)\\big), \\quad ' +
    'p^+ = \\Pi_K(p + \\alpha g(x^+, x^+))',
  converges:
    'F is monotone, g is symmetric or ordinary, pᵀg(x, x) is convex for every p in the cones, and a multiplier exists.',
  reference:
    'B. Wang, L. Wang, J. Sun, Y. Sun, Y. Yuan, An augmented Lagrange method for the second-order cone coupled ' +
    'constrained variational inequality problem, 2024',
  parameters: {
    alpha: positive(1, 'The first step length and penalty.'),
    growth: { type: 'number', default: 3, atLeast: 1, description: 'What each pass multiplies alpha by.' },
    alphaMax: positive(1e4, 'Where the growth of alpha ends.'),
    innerTolerance: positive(1e-10, "The residual at which a pass's Newton steps end, in units of max(1, alpha)."),
    stoppingRule: {
      type: 'choice',
      choices: ['kkt', 'stationarity'],
      default: 'kkt',
      description:
        "'stationarity' is the paper's form: it scales nothing, and stops without a look at the constraints. " +
        'The result is still judged by the full test.',
    },
  },
  maxIterations: 200,
  patience: 50,
  iterate: augmentedLagrangian,
};
