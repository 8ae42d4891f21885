import type { Ending, Method, Run, Steps, Work } from '@orthant/core/internal';
import { axpy } from '@orthant/linalg/internal';
import {
  generalizedParameters,
  innerSweepParameters,
  isEnding,
  shiftedParameters,
  sweepRoughly,
  TwoStepSplitting,
  type Generalized,
  type InnerSweeps,
  type Shifted,
  type TwoStep,
} from '@orthant/splittings/internal';
import { references } from '../references';
import type { Residual } from '../residual';
import { withEntries, type Equation } from '../setup';
import { corrections, type Update } from './corrections';
import { tauParameters } from './one-factorization';

/** Picard's method, with A s = F(x) solved roughly by two-step sweeps. */
function innerOuter(given: Equation, parameters: TwoStep & InnerSweeps & { readonly tau?: number }, run: Run): Steps {
  const equation = withEntries(given);
  function* prepare(): Work<Update | Ending> {
    const sweeper = yield* new TwoStepSplitting(run).factor(equation, parameters);
    const step = new Float64Array(equation.b.length);
    if (isEnding(sweeper)) return sweeper;
    return function* (x, F) {
      yield* sweepRoughly(sweeper, F, step, parameters, run);
      axpy(-1, step, x);
      return undefined;
    };
  }
  return corrections(equation, run, prepare, { tau: parameters.tau });
}

/** The two half-steps as corrections, with |x| refreshed between them. */
function alternating(given: Equation, parameters: TwoStep, run: Run): Steps {
  const equation = withEntries(given);
  return corrections(equation, run, function* (residual: Residual): Work<Update | Ending> {
    const splitting = new TwoStepSplitting(run);
    const sweeper = yield* splitting.factor(equation, parameters);
    if (isEnding(sweeper)) return sweeper;
    return function* (x, F) {
      axpy(-1, splitting.first.solve(F, F), x);
      yield;
      axpy(-1, splitting.second.solve(residual.at(x), F), x);
      return undefined;
    };
  });
}

const ENOUGH_SWEEPS = 'The Hermitian part of A is definite, ‖A⁻¹‖ ‖B‖ < 1, and each step makes enough sweeps.';
const INNER_OUTER = String.raw`As \approx B|x| + b - Ax,\quad x^+ = x + s`;
const ALTERNATING = String.raw`(\alpha I + P)u = (\alpha I - Q)x + B|x| + b,\quad (\alpha I + Q)x^+ = (\alpha I - P)u + B|u| + b`;
const LOCALLY = 'Near a solution, if the Hermitian part of A is definite and α is not too small.';

export const picardHss: Method<Equation, Shifted & InnerSweeps> = {
  summary: 'Picard steps, each solved roughly by HSS sweeps.',
  recurrence: INNER_OUTER,
  converges: ENOUGH_SWEEPS,
  reference: references.picardHss,
  parameters: { ...shiftedParameters, ...innerSweepParameters(10) },
  // Under convection the residual can rise for hundreds of steps before it falls.
  patience: 1000,
  iterate: innerOuter,
};

export const picardGhss: Method<Equation, Generalized & InnerSweeps> = {
  ...picardHss,
  summary: 'Picard steps, each solved roughly by GHSS sweeps.',
  reference: references.he,
  parameters: { ...picardHss.parameters, ...generalizedParameters },
  iterate: (equation, parameters, run) => innerOuter(equation, { ...parameters, generalized: true }, run),
};

export const picardHssSor: Method<Equation, Shifted & InnerSweeps & { readonly tau: number }> = {
  ...picardHss,
  summary: 'picard-hss on a relaxed copy y of |x|.',
  recurrence: String.raw`As \approx By + b - Ax,\quad x^+ = x + s,\quad y^+ = (1 - \tau)y + \tau|x^+|`,
  converges: 'As picard-hss, for τ = 1. The published condition for other τ can never hold.',
  reference: references.zheng,
  parameters: { ...picardHss.parameters, ...tauParameters },
};

export const hssLike: Method<Equation, Shifted> = {
  summary: 'The two half-steps of HSS (P is the Hermitian part, Q = A − P), with |x| refreshed in each.',
  recurrence: ALTERNATING,
  converges: LOCALLY,
  reference: references.hssLike,
  parameters: shiftedParameters,
  iterate: alternating,
};

export const ghssLike: Method<Equation, Generalized> = {
  ...hssLike,
  summary: 'The two half-steps of GHSS (P = G, Q = A − P), with |x| refreshed in each.',
  reference: references.he,
  parameters: generalizedParameters,
  iterate: (equation, parameters, run) => alternating(equation, { ...parameters, generalized: true }, run),
};
