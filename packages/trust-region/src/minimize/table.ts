import { InputError } from '@orthant/core';
import type { Method, ParameterTable, Run, Steps } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import type { Path } from '../algorithm';
import { constrainedAuto, sequentialQuadratic, sparseInterior } from '../constrained/auto';
import type { Program } from '../constrained/setup';
import { Descent } from '../descent/descend';
import { auto } from './auto';
import { stopping, type Stopping } from './judge';
import { lbfgs } from './methods/lbfgs';
import { modifiedCholeskyNewton, regularizedNewton, twoStepRegularizedNewton } from './methods/regularized';
import { trustRegionCg, trustRegionNewton } from './methods/trust-region';
import type { Minimizer, Objective } from './objective';
import type { Sample } from './sample';
import { programOf, type Minimization } from './setup';

function* byGradientNorm(objective: Objective, path: Path<Sample>): Steps {
  for (let step = path.next(); ; step = path.next()) {
    if (step.done) return step.value;
    const point = step.value;
    if (point) objective.memory.keep({ point });
    yield point && { x: point.x, merit: point.value, residual: norm2(objective.slope(point)) };
  }
}

function refuse(run: Run, what: string, others: string): never {
  throw new InputError(`'${run.settings.method}' cannot honour ${what}. Use ${others}.`);
}

function minimizer<Parameters>(
  { path, parameters, ...info }: Minimizer<Parameters>,
  takesBounds: boolean = false,
): Method<Minimization, Parameters & Stopping> {
  return {
    ...info,
    parameters: { ...parameters, ...stopping } as ParameterTable<Parameters & Stopping>,
    iterate({ objective, program }, settings, run) {
      if (program) refuse(run, 'equalities or inequalities', "'auto', 'sqp' or 'interior-point'");
      if (objective.bounds && !takesBounds) refuse(run, 'lower and upper', "'auto', 'l-bfgs' or 'trust-region-newton'");
      const pathFrom = (start: Sample): Path<Sample> => path(objective, start, settings, run);
      const { start } = objective;
      return settings.test === 'gradient'
        ? byGradientNorm(objective, pathFrom(start))
        : new Descent(objective, run).steps(start, pathFrom);
    },
  };
}

/** A method for constraints, which also takes a problem without any. */
function constrained<Parameters>(method: Method<Program, Parameters>): Method<Minimization, Parameters> {
  return { ...method, iterate: (problem, parameters, run) => method.iterate(programOf(problem, run), parameters, run) };
}

const either: Method<Minimization> = {
  ...auto,
  summary: `${auto.summary} With equalities or inequalities: ${constrainedAuto.summary}`,
  stages: [
    { when: 'there are no equalities or inequalities', action: '', stages: auto.stages },
    { when: 'there are', action: '', stages: constrainedAuto.stages },
  ],
  iterate: ({ objective, program }, parameters, run) =>
    program ? constrainedAuto.iterate(program, parameters, run) : auto.iterate(objective, parameters, run),
};

export const minimizeTable = {
  auto: either,
  'trust-region-newton': minimizer(trustRegionNewton, true),
  'trust-region-cg': minimizer(trustRegionCg),
  'l-bfgs': minimizer(lbfgs, true),
  sqp: constrained(sequentialQuadratic),
  'interior-point': constrained(sparseInterior),
  'regularized-newton': minimizer(regularizedNewton),
  'modified-cholesky-newton': minimizer(modifiedCholeskyNewton),
  'two-step-regularized-newton': minimizer(twoStepRegularizedNewton),
} as const;
