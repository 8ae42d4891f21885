import type { Method, ParameterTable, Steps } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import type { Path } from '../algorithm';
import { Descent } from '../descent/descend';
import { auto } from './auto';
import { stopping, type Stopping } from './judge';
import { lbfgs } from './methods/lbfgs';
import { modifiedCholeskyNewton, regularizedNewton, twoStepRegularizedNewton } from './methods/regularized';
import { trustRegionCg, trustRegionNewton } from './methods/trust-region';
import type { Minimizer, Objective } from './objective';
import type { Sample } from './sample';

function* byGradientNorm(objective: Objective, path: Path<Sample>): Steps {
  for (let step = path.next(); ; step = path.next()) {
    if (step.done) return step.value;
    const point = step.value;
    if (point) objective.memory.keep({ point });
    yield point && { x: point.x, merit: point.value, residual: norm2(objective.gradient(point)) };
  }
}

function minimizer<Parameters>({
  path,
  parameters,
  ...info
}: Minimizer<Parameters>): Method<Objective, Parameters & Stopping> {
  return {
    ...info,
    parameters: { ...parameters, ...stopping } as ParameterTable<Parameters & Stopping>,
    iterate(objective, settings, run) {
      const pathFrom = (start: Sample): Path<Sample> => path(objective, start, settings, run);
      const { start } = objective;
      return settings.test === 'gradient'
        ? byGradientNorm(objective, pathFrom(start))
        : new Descent(objective, run).steps(start, pathFrom);
    },
  };
}

export const minimizeTable = {
  auto,
  'trust-region-newton': minimizer(trustRegionNewton),
  'trust-region-cg': minimizer(trustRegionCg),
  'l-bfgs': minimizer(lbfgs),
  'regularized-newton': minimizer(regularizedNewton),
  'modified-cholesky-newton': minimizer(modifiedCholeskyNewton),
  'two-step-regularized-newton': minimizer(twoStepRegularizedNewton),
} as const;
