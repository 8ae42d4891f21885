import type { Method, ParameterTable, Run, Steps } from '@orthant/core/internal';
import { add, matrixNorm, type Matrix } from '@orthant/linalg';
import { innerSweepParameters, sweepRoughly, type InnerSweeps } from '../../inner-sweeps';
import { automaticOmega } from '../../relaxation';
import { isEnding } from '../../sweeper';
import {
  hermitianPart,
  meanDiagonal,
  normalParameters,
  shiftedParameters,
  TwoStepSplitting,
  type Normal,
  type Shifted,
} from '../../two-step';
import type { NonlinearSystem } from '../setup';
import { correctTwice, modifiedNewton, nonFiniteJacobian } from './correct-twice';

export interface Relaxed {
  readonly omega?: number;
}

type Settings = Shifted & Partial<Normal> & Relaxed & InnerSweeps;

/** The relaxation that suits a Jacobian whose skew part outweighs its symmetric part. */
const SKEW_OMEGA = 0.85;

function isMostlySkew(J: Matrix): boolean {
  const H = hermitianPart(J);
  return matrixNorm(add(J, H, 1, -1), 'infinity') > matrixNorm(H, 'infinity') && meanDiagonal(J) > 0;
}

function iterate(system: NonlinearSystem, settings: Settings, run: Run): Steps {
  const splitting = new TwoStepSplitting(run);
  return correctTwice(system, run, function* (x, F) {
    const J = system.jacobian({ x, F });
    if (!J) return nonFiniteJacobian;
    const isSkew = isMostlySkew(J);
    const { alpha = isSkew ? meanDiagonal(J) : undefined, omega = isSkew ? SKEW_OMEGA : 1, c } = settings;
    const sweeper = yield* splitting.factor({ A: J, complex: false }, { alpha, omega, c });
    return isEnding(sweeper) ? sweeper : (side, d) => sweepRoughly(sweeper, side, d, settings, run);
  });
}

const parameters: ParameterTable<Shifted & InnerSweeps> = {
  alpha: {
    ...shiftedParameters.alpha,
    automatic:
      'The mean diagonal of J if its skew part outweighs its symmetric part H, and otherwise √(λmin λmax) of H',
  },
  ...innerSweepParameters(500),
};

export const hss: Method<NonlinearSystem, Shifted & InnerSweeps> = {
  ...modifiedNewton,
  summary: 'Two corrections per Jacobian, each by a few HSS sweeps.',
  parameters,
  iterate: (system, settings, run) => iterate(system, { ...settings, omega: 1 }, run),
};

export const nss: Method<NonlinearSystem, Normal & InnerSweeps> = {
  ...modifiedNewton,
  summary: 'Two corrections per Jacobian, each by a few NSS sweeps. With c ≠ 0, the real part of a correction is used.',
  parameters: { ...parameters, c: normalParameters.c },
  iterate: hss.iterate,
};

export const snss: Method<NonlinearSystem, Normal & Relaxed & InnerSweeps> = {
  ...modifiedNewton,
  summary: 'Two corrections per Jacobian, each by a few overrelaxed NSS sweeps.',
  parameters: {
    ...nss.parameters,
    omega: automaticOmega(`${SKEW_OMEGA} if the skew part of J outweighs its symmetric part, and otherwise 1`),
  },
  iterate,
};
