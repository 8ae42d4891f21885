import { positive, type Ending, type Method, type Run, type Steps } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { combine } from '@orthant/linalg/internal';
import { valuesAt, type KktErrors, type Slopes, type Values } from '../kkt-test';
import type { Inequality } from '../problem';
import type { Started, StartedInequality } from '../setup';
import { ImplicitStep, type Pass, type PassEnd } from './implicit-step';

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
/** A pass shrinks the error by about its penalty. An inexact one leaves this share of what that would leave. */
const INEXACT = 1e-3;
/** Above this residual, the errors of forward differences and the noise of F and g do not matter. */
export const FAR: number = 1e-4;

/**
 * The step and penalties that α gives on the problem with F and each cone's g scaled to moderate slopes. A flat
 * function is taken to change by its unit over the length of x, so that steps keep up with large unknowns.
 */
function scaledWeights(alpha: number, units: Slopes, slopes: Slopes, length: number): Pick<Pass, 'alpha' | 'sigma'> {
  const moderate = (unit: number, slope: number): number =>
    Math.max(unit / length, Math.min(unit, slope), slope / STEEP);
  const size = moderate(units.f, slopes.f);
  const sigma = units.g.map((unit, i) => (alpha * size) / moderate(unit, slopes.g[i]) ** 2);
  return { alpha: alpha / size, sigma };
}

/** A point between two passes. */
export interface Reached {
  readonly values: Values;
  readonly p: Float64Array;
  readonly errors: KktErrors;
}

/**
 * The augmented Lagrangian method: implicit steps in x, projected steps in p, and a growing α. With `isAuto`, the
 * steps go on growing beyond `alphaMax`, which then bounds only the penalty, and a pass is no more exact than it needs
 * to be.
 */
export function* passes(
  problem: Inequality,
  start: Started,
  parameters: ViParameters,
  run: Run,
  isAuto: boolean = false,
): Generator<Reached | undefined, Ending, void> {
  const { growth, innerTolerance, stoppingRule } = parameters;
  const alphaMax = Math.max(parameters.alphaMax, parameters.alpha);
  const { test } = start;
  const step = new ImplicitStep(problem, run);
  let { values } = start;
  let p = problem.p0;
  let v = values.x;
  let hasFailed = false;
  for (
    let alpha = parameters.alpha, lastAlpha = 1;
    ;
    alpha = isAuto ? growth * alpha : Math.min(growth * alpha, alphaMax)
  ) {
    const { x } = values;
    const errors = test.at(values, p);
    yield { values, p, errors };

    let next: PassEnd | undefined;
    for (let retries = 0; !next; retries++) {
      if (retries === MAX_RETRIES) {
        return {
          status: 'stalled',
          message: "Newton's method fails however short the step.",
          advice: 'Check that the constraints can be met, that F is monotone, and any derivatives that you gave.',
        };
      }
      if (retries > 0) alpha /= 4;
      if (isAuto && problem.gSteps) {
        const wasCentral = step.central;
        step.central = (hasFailed ||= retries > 1) || errors.residual <= FAR;
        if (step.central !== wasCentral) values = valuesAt(problem, x, step.central);
      }
      if (isAuto && retries === 1 && problem.adaptToNoise(x)) values = valuesAt(problem, x, step.central);
      const penalty = Math.min(alpha, alphaMax);
      const weights =
        stoppingRule === 'stationarity'
          ? { alpha, sigma: p.map(() => alpha) }
          : scaledWeights(penalty, test.units, errors.slopes, normInf(problem.lengthAt(x)));
      const length = weights.alpha * (isAuto ? alpha / penalty : 1);
      // v − x is normal to Ω, and near a solution it is proportional to the step length.
      const guess = combine(1, x, length / lastAlpha, combine(1, v, -1, x));
      const pass = { x, p, alpha: length, sigma: weights.sigma };
      next = yield* isAuto
        ? step.approximate(pass, guess, values, INEXACT / Math.max(1, penalty))
        : step.solve(pass, guess, values, innerTolerance * Math.max(1, alpha));
      if (next) lastAlpha = length;
    }
    ({ v, values, p } = next);
  }
}

function* augmentedLagrangian(problem: StartedInequality, parameters: ViParameters, run: Run): Steps {
  if (!problem.start) return { status: 'max-evaluations' };
  const published = parameters.stoppingRule === 'stationarity';
  const all = passes(problem, problem.start, parameters, run);
  for (let step = all.next(); ; step = all.next()) {
    if (step.done) return step.value;
    if (!step.value) {
      yield;
      continue;
    }
    const { values, p, errors } = step.value;
    const { residual, stationarity } = errors;
    const stop = published && stationarity <= run.tolerance;
    yield {
      x: values.x,
      companion: p,
      residual,
      provisional: published && !stop,
      merit: published ? stationarity : residual,
    };
    if (stop)
      return {
        status: 'stalled',
        message: 'The point is stationary, but fails the rest of the KKT test.',
        advice: "Use stoppingRule 'kkt'.",
      };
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
  publishedTest: true,
  maxIterations: 200,
  patience: 50,
  iterate: augmentedLagrangian,
};
