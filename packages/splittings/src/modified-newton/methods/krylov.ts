import type { Method } from '@orthant/core/internal';
import { differenceOperator } from '@orthant/derivatives/internal';
import { gmres, iterateKrylov } from '@orthant/linalg/internal';
import { innerSweepParameters, type InnerSweeps } from '../../inner-sweeps';
import type { NonlinearSystem } from '../setup';
import { correctTwice, modifiedNewton } from './correct-twice';

export const krylov: Method<NonlinearSystem, InnerSweeps> = {
  ...modifiedNewton,
  summary: 'Two corrections per Jacobian, each by GMRES on difference quotients. It stores no matrix.',
  parameters: innerSweepParameters(500),
  iterate: (system, { innerTolerance: reduction, maxInnerIterations: maxIterations }, run) =>
    correctTwice(system, run, function* (x, F) {
      yield;
      const J = differenceOperator(system.f, x.slice(), F.slice());
      return function* (side, d) {
        yield* iterateKrylov(gmres, J, side, d, { reduction, maxIterations, monitor: run });
      };
    }),
};
