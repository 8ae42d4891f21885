import {
  nonnegative,
  relaxationFactor,
  type Method,
  type ParameterTable,
  type Run,
  type Steps,
} from '@orthant/core/internal';
import { scale, shift, type Matrix } from '@orthant/linalg';
import { meanDiagonal } from '@orthant/splittings/internal';
import { AUTOMATIC_SHIFT, automaticShift } from '../dominance';
import { references } from '../references';
import { withEntries, type Equation } from '../setup';
import { corrections, stepByFactors, type Lag } from './corrections';

export interface Shift {
  readonly omega?: number;
}

export const shiftParameters: ParameterTable<Shift> = {
  omega: { type: 'number', atLeast: 0, automatic: AUTOMATIC_SHIFT, description: 'The shift ω.' },
};

export const tauParameters: ParameterTable<{ readonly tau: number }> = {
  tau: relaxationFactor('The relaxation factor τ of y, which follows |x|.'),
};

/** x⁺ = x − (ωI + θA)⁻¹ F(x). Every method of this file is a choice of ω, θ and the lag of |x|. */
function shifted(
  given: Equation,
  run: Run,
  omega: (equation: Equation<Matrix>) => number,
  theta: number,
  lag?: Lag,
): Steps {
  const equation = withEntries(given);
  const { A } = equation;
  return corrections(
    equation,
    run,
    () => {
      const sigma = omega(equation);
      if (sigma === 0 && theta > 0) return stepByFactors(A, 'A', run, 1 / theta);
      return stepByFactors(shift(theta === 1 ? A : scale(A, theta), sigma), 'The shifted matrix', run);
    },
    lag,
  );
}

const noShift = (): number => 0;

export const picard: Method<Equation> = {
  summary: 'Solves with A, holding |x| fixed.',
  recurrence: 'x^+ = A^{-1}(B|x| + b)',
  converges: '‖A⁻¹B‖ < 1, or ρ(|A⁻¹B|) < 1.',
  reference: references.picard,
  parameters: {},
  iterate: (equation, _, run) => shifted(equation, run, noShift, 1),
};

export const relaxedModifiedNewton: Method<Equation, Shift & { readonly theta: number }> = {
  summary: 'Corrections with a shifted multiple of A, factored once.',
  recurrence: String.raw`x^+ = x - K^{-1}F(x),\quad K = \omega I + \theta A`,
  converges: '‖K⁻¹‖ (‖K − A‖ + ‖B‖) < 1.',
  reference: references.shao,
  parameters: {
    ...shiftParameters,
    theta: nonnegative(1, 'The weight θ of A.'),
  },
  iterate: (equation, { omega, theta }, run) =>
    shifted(equation, run, (given) => omega ?? automaticShift(given), theta),
};

export const modifiedNewton: Method<Equation, Shift> = {
  summary: 'Corrections with a shifted A, factored once.',
  recurrence: String.raw`x^+ = x - (A + \omega I)^{-1}F(x)`,
  converges: '‖(A + ωI)⁻¹‖ (ω + ‖B‖) < 1.',
  reference: references.modifiedNewton,
  parameters: shiftParameters,
  iterate: (equation, { omega }, run) => relaxedModifiedNewton.iterate(equation, { omega, theta: 1 }, run),
};

export const douglasRachford: Method<Equation, { readonly gamma: number }> = {
  summary: 'Damped Picard steps.',
  recurrence: String.raw`x^+ = (1 - \tfrac\gamma2)x + \tfrac\gamma2 A^{-1}(B|x| + b)`,
  converges: '‖A⁻¹B‖ < 1.',
  reference: references.yu,
  parameters: { gamma: relaxationFactor('Twice the step length.') },
  iterate: (equation, { gamma }, run) => shifted(equation, run, noShift, 2 / gamma),
};

export const shiftSplitting: Method<Equation, { readonly alpha?: number }> = {
  summary: 'The shift splitting of A, holding |x| fixed.',
  recurrence: String.raw`(\alpha I + A)x^+ = (\alpha I - A)x + 2(B|x| + b)`,
  converges: '‖(αI + A)⁻¹‖ (‖αI − A‖ + 2‖B‖) < 1.',
  reference: references.shift,
  parameters: {
    alpha: {
      type: 'number',
      above: 0,
      automatic: 'the mean diagonal entry of A, plus twice the shift of modified-newton',
      description: 'The shift α.',
    },
  },
  iterate: (equation, { alpha }, run) =>
    shifted(equation, run, (given) => (alpha ?? meanDiagonal(given.A) + 2 * automaticShift(given)) / 2, 0.5),
};

export const fixedPoint: Method<Equation, { readonly tau: number }> = {
  summary: 'Picard steps on a relaxed copy y of |x|.',
  recurrence: String.raw`x^+ = A^{-1}(By + b),\quad y^+ = (1 - \tau)y + \tau|x^+|`,
  converges: 'ν = ‖A⁻¹‖ ‖B‖ < 1, and τ < 2 / (1 + ν).',
  reference: references.fixedPoint,
  parameters: tauParameters,
  iterate: (equation, { tau }, run) => shifted(equation, run, noShift, 1, { tau }),
};

export const sorLike: Method<Equation, { readonly omega: number }> = {
  summary: 'Block overrelaxation of x and of a copy y of |x|.',
  recurrence: String.raw`x^+ = (1 - \omega)x + \omega A^{-1}(By + b),\quad y^+ = (1 - \omega)y + \omega|x^+|`,
  converges: 'ν = ‖A⁻¹‖ ‖B‖ < 1, and ω < 2 / (1 + √ν).',
  reference: references.sorLike,
  parameters: { omega: relaxationFactor('The relaxation factor ω.') },
  iterate: (equation, { omega }, run) => shifted(equation, run, noShift, 1 / omega, { tau: omega }),
};
