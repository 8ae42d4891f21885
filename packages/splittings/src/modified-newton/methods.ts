import {
  defaultsOf,
  type Ending,
  type Evaluator,
  type Method,
  type ParameterTable,
  type Run,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { differenceOperator, type JacobianSource } from '@orthant/derivatives/internal';
import { add, matrixNorm, norm2, type Matrix } from '@orthant/linalg';
import { allFinite, axpy, gmres, iterateKrylov, scaled, valuesOf } from '@orthant/linalg/internal';
import { innerSweepParameters, sweepRoughly, type InnerSweeps } from '../inner-sweeps';
import { isEnding } from '../sweeper';
import {
  hermitianPart,
  meanDiagonal,
  normalParameters,
  shiftedParameters,
  TwoStepSplitting,
  type Normal,
  type Shifted,
} from '../two-step';

export interface NonlinearSystem {
  readonly x0: Float64Array;
  readonly F0: Float64Array;
  readonly f: Evaluator;
  readonly jacobian: JacobianSource;
  /** ‖F‖ / ‖F(x0)‖. */
  relative(F: Float64Array): number;
}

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

/** Solves J d = side roughly. */
type Correct = (side: Float64Array, d: Float64Array) => Work<void>;

const nonFiniteJacobian: Ending = {
  status: 'non-finite',
  message: 'The Jacobian has an entry that is NaN or infinite.',
};

/** Two corrections with each Jacobian. The test is applied only after the second. */
function* correctTwice(
  system: NonlinearSystem,
  linearize: (x: Float64Array, F: Float64Array) => Correct | Ending,
): Steps {
  const x = system.x0.slice();
  const F = system.F0.slice();
  const d = new Float64Array(system.x0.length);
  for (;;) {
    yield { x, residual: system.relative(F) };
    const correct = linearize(x, F);
    if ('status' in correct) return correct;
    for (let correction = 0; correction < 2; correction++) {
      yield* correct(scaled(-1, F), d);
      if (allFinite(d) && norm2(system.f(axpy(1, d, x), F)) < Infinity) continue;
      return {
        status: 'diverged',
        message: 'A correction led to values that are not finite.',
        advice:
          'The method is local, and needs a Jacobian with a positive definite symmetric part. Try solveNonlinear.',
      };
    }
  }
}

function iterate(system: NonlinearSystem, settings: Settings, run: Run): Steps {
  const splitting = new TwoStepSplitting(run);
  return correctTwice(system, (x, F) => {
    const J = system.jacobian(x, F);
    if (!allFinite(valuesOf(J))) return nonFiniteJacobian;
    const isSkew = isMostlySkew(J);
    const { alpha = isSkew ? meanDiagonal(J) : undefined, omega = isSkew ? SKEW_OMEGA : 1, c } = settings;
    const sweeper = splitting.factor({ A: J, complex: false }, { alpha, omega, c });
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

const shared = {
  recurrence: String.raw`J d \approx -F(x),\quad y = x + d,\quad J h \approx -F(y),\quad x^+ = y + h`,
  converges: 'Near a root, if J is Lipschitz and its symmetric part is positive definite.',
  reference:
    'P.-F. Dai, Q.-B. Wu and M.-H. Chen, "Modified Newton-NSS method for solving systems of nonlinear equations", 2017',
  patience: 20,
} as const;

const hss: Method<NonlinearSystem, Shifted & InnerSweeps> = {
  ...shared,
  summary: 'Two corrections per Jacobian, each by a few HSS sweeps.',
  parameters,
  iterate: (system, settings, run) => iterate(system, { ...settings, omega: 1 }, run),
};

const nss: Method<NonlinearSystem, Normal & InnerSweeps> = {
  ...shared,
  summary: 'Two corrections per Jacobian, each by a few NSS sweeps. With c ≠ 0, the real part of a correction is used.',
  parameters: { ...parameters, c: normalParameters.c },
  iterate: hss.iterate,
};

const snss: Method<NonlinearSystem, Normal & Relaxed & InnerSweeps> = {
  ...shared,
  summary: 'Two corrections per Jacobian, each by a few overrelaxed NSS sweeps.',
  parameters: {
    ...nss.parameters,
    omega: {
      type: 'number',
      above: 0,
      below: 2,
      automatic: `${SKEW_OMEGA} if the skew part of J outweighs its symmetric part, and otherwise 1`,
      description: 'The relaxation factor ω.',
    },
  },
  iterate,
};

const krylov: Method<NonlinearSystem, InnerSweeps> = {
  ...shared,
  summary: 'Two corrections per Jacobian, each by GMRES on difference quotients. It stores no matrix.',
  parameters: innerSweepParameters(500),
  iterate: (system, { innerTolerance: reduction, maxInnerIterations: maxIterations }, run) =>
    correctTwice(system, (x, F) => {
      const J = differenceOperator(system.f, x.slice(), F.slice());
      return function* (side, d) {
        yield* iterateKrylov(gmres, J, side, d, { reduction, maxIterations, monitor: run });
      };
    }),
};

const auto: Method<NonlinearSystem> = {
  summary:
    'modified-newton-snss with automatic parameters, and then modified-newton-hss; or modified-newton-gmres, if their matrices cannot fit in memory.',
  parameters: {},
  *iterate(system, _, run) {
    const limits = { patience: shared.patience };
    const first = yield* run.attempt('modified-newton-snss', snss.iterate(system, defaultsOf(snss), run), limits);
    if (first.tooLarge)
      return yield* run.attempt('modified-newton-gmres', krylov.iterate(system, defaultsOf(krylov), run), limits);
    return yield* run.attempt('modified-newton-hss', hss.iterate(system, defaultsOf(hss), run), limits);
  },
};

export const modifiedNewtonTable = {
  auto,
  'modified-newton-hss': hss,
  'modified-newton-nss': nss,
  'modified-newton-snss': snss,
  'modified-newton-gmres': krylov,
} as const;
