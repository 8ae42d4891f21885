import type { MethodInfo } from '@orthant/core';
import {
  relaxationFactor,
  type Ending,
  type Method,
  type Monitor,
  type NoParameters,
  type ParameterTable,
  type Work,
} from '@orthant/core/internal';
import { shift } from '@orthant/linalg';
import { linearResidual, linearSolver, scaled } from '@orthant/linalg/internal';
import { references } from '../../references';
import {
  automaticOmega,
  automaticRelaxation,
  mixedType,
  mixedTypeParameters,
  overrelaxation,
  type MixedType,
} from '../../relaxation';
import { isEnding, sweeps, type Operand, type Sweeper } from '../../sweeper';
import { triangularSweeper } from '../../triangular';
import {
  bestShift,
  generalizedParameters,
  hermitianPart,
  normalParameters,
  shiftedParameters,
  singularShift,
  spectrumOf,
  TwoStepSplitting,
  type Generalized,
  type Normal,
  type Shifted,
} from '../../two-step';
import { operandOf, type System } from '../setup';
import { stationary } from './stationary';

type Split<Parameters> = (operand: Operand, parameters: Parameters, monitor?: Monitor) => Work<Sweeper | Ending>;

/** A splitting that takes one pass over A. */
function inOnePass<Parameters>(
  split: (operand: Operand, parameters: Parameters) => Sweeper | Ending,
): Split<Parameters> {
  return function* (operand, parameters) {
    yield;
    return split(operand, parameters);
  };
}

/** A splitting, and the stationary iteration on it. */
export interface SplittingMethod<Parameters = NoParameters> extends Method<System, Parameters> {
  readonly split: Split<Parameters>;
}

function splitting<Parameters>(
  info: Omit<MethodInfo, 'parameters'>,
  parameters: NoInfer<ParameterTable<Parameters>>,
  split: NoInfer<Split<Parameters>>,
): SplittingMethod<Parameters> {
  return {
    ...info,
    parameters,
    split,
    maxIterations: 100_000,
    patience: 1000,
    iterate(system, given, run) {
      const operand = operandOf(system);
      let sweeper: Sweeper | Ending | undefined;
      return stationary(system, run, function* (x) {
        yield { x, residual: linearResidual(system, x, run) };
        sweeper ??= yield* split(operand, given, run);
        if (isEnding(sweeper)) return sweeper;
        for (const residual of sweeps(sweeper, system.b, x)) {
          run.countEvaluation();
          yield { x, residual: residual / system.size };
        }
      });
    },
  };
}

const DOMINANT = 'A is strictly diagonally dominant (or an H-matrix)';
const DEFINITE = 'The Hermitian part H of A is positive definite';
const TWO_STEP = String.raw`(\alpha I + P)u = (\alpha I - Q)x + b,\quad (\alpha I + Q)x^+ = (\alpha I - P)u + b,\quad Q = A - P`;

const relaxation: ParameterTable<{ readonly omega?: number }> = {
  omega: automaticOmega("Young's formula for a definite A, else 1"),
};

const jacobi: SplittingMethod<{ readonly omega: number }> = splitting(
  {
    summary: 'Division by the diagonal.',
    recurrence: String.raw`x^+ = x + \omega D^{-1}(b - Ax)`,
    converges: `${DOMINANT}, and ω ≤ 1.`,
  },
  { omega: relaxationFactor('The damping factor ω.') },
  inOnePass((operand, { omega }) => triangularSweeper(operand, overrelaxation(omega, 0), { omega })),
);

const gaussSeidel: SplittingMethod = splitting(
  {
    summary: 'A forward sweep.',
    recurrence: '(D - L)x^+ = Ux + b',
    converges: `${DOMINANT}, or Hermitian positive definite.`,
  },
  {},
  inOnePass((operand) => triangularSweeper(operand, overrelaxation(1, 1))),
);

const aor: SplittingMethod<{ readonly omega?: number; readonly r?: number }> = splitting(
  {
    summary: 'Accelerated overrelaxation.',
    recurrence: String.raw`x^+ = x + \omega (D - rL)^{-1}(b - Ax)`,
    converges: `${DOMINANT}, and 0 ≤ r ≤ ω ≤ 1.`,
    reference: references.aor,
  },
  { ...relaxation, r: { type: 'number', atLeast: 0, automatic: 'omega', description: 'The acceleration factor r.' } },
  function* (operand, given) {
    const omega = given.omega ?? (yield* automaticRelaxation(operand.A));
    const { r = omega } = given;
    return triangularSweeper(operand, overrelaxation(omega, r), { omega, r });
  },
);

const sor: SplittingMethod<{ readonly omega?: number }> = splitting(
  {
    summary: 'Successive overrelaxation.',
    recurrence: String.raw`x^+ = x + \omega (D - \omega L)^{-1}(b - Ax)`,
    converges: `A is Hermitian positive definite; or ${DOMINANT} and ω ≤ 1.`,
    reference: references.young,
  },
  relaxation,
  aor.split,
);

const mixed: SplittingMethod<MixedType> = splitting(
  {
    summary: 'Gauss–Seidel with a heavier diagonal and a lighter triangle.',
    recurrence: '(D + D_1 + L_1 - L)x^+ = (D_1 + L_1 + U)x + b',
    converges: `${DOMINANT} with a positive diagonal.`,
    reference: references.mixedType,
  },
  mixedTypeParameters,
  inOnePass((operand, given) =>
    triangularSweeper(operand, mixedType(operand, given), {
      diagonalFactor: given.diagonalFactor,
      lowerFactor: given.lowerFactor,
    }),
  ),
);

const shiftSplitting: SplittingMethod<Shifted> = splitting(
  {
    summary: 'One shifted factorization of A.',
    recurrence: String.raw`(\alpha I + A)x^+ = (\alpha I - A)x + 2b`,
    converges: `${DEFINITE}.`,
    reference: references.shift,
  },
  shiftedParameters,
  function* ({ A }, given, monitor) {
    const alpha = given.alpha ?? bestShift(yield* spectrumOf(hermitianPart(A)), A);
    const solver = linearSolver(monitor);
    if (!(yield* solver.factoring(shift(A, alpha)))) return singularShift;
    return { A, parameters: { alpha }, correct: (r, out) => solver.solve(scaled(2, r, out), out) };
  },
);

const hss: SplittingMethod<Shifted> = splitting(
  {
    summary: 'Alternation between the Hermitian and the skew-Hermitian part: P = H.',
    recurrence: TWO_STEP,
    converges: `${DEFINITE}.`,
    reference: references.hss,
    publishedTest: true,
  },
  shiftedParameters,
  (operand, given, monitor) => new TwoStepSplitting(monitor).factor(operand, given),
);

const ghss: SplittingMethod<Generalized> = splitting(
  {
    summary: 'HSS with part of H moved to the second half-step: P = G.',
    recurrence: TWO_STEP,
    converges: 'G and H − G are semidefinite, and one is definite.',
    reference: references.ghss,
    publishedTest: true,
  },
  generalizedParameters,
  (operand, given, monitor) => new TwoStepSplitting(monitor).factor(operand, { ...given, generalized: true }),
);

const nss: SplittingMethod<Normal> = splitting(
  {
    summary: 'Alternation between a normal and a skew-Hermitian part: P = H + i c I.',
    recurrence: TWO_STEP,
    converges: `${DEFINITE}.`,
    reference: references.nss,
    publishedTest: true,
  },
  normalParameters,
  hss.split,
);

const snss: SplittingMethod<Normal & { readonly omega: number }> = splitting(
  {
    summary: 'Block overrelaxation of the two half-steps of nss.',
    recurrence: String.raw`u^+ = (1-\omega)u + \omega(\alpha I + P)^{-1}((\alpha I - Q)x + b),\quad x^+ = (1-\omega)x + \omega(\alpha I + Q)^{-1}((\alpha I - P)u^+ + b)`,
    converges: `${DEFINITE}, and ω ≤ 1.`,
    reference: references.nss,
    publishedTest: true,
  },
  {
    ...normalParameters,
    omega: relaxationFactor('The relaxation factor ω.'),
  },
  hss.split,
);

export const splittingTable = {
  jacobi,
  'gauss-seidel': gaussSeidel,
  sor,
  aor,
  'mixed-type-splitting': mixed,
  'shift-splitting': shiftSplitting,
  hss,
  ghss,
  nss,
  snss,
} as const;
