import type { MethodCatalog, Result } from '@orthant/core';
import {
  byResidual,
  fieldsOf,
  solve,
  solveAsync,
  type Method,
  type OptionsOf,
  type Solver,
} from '@orthant/core/internal';
import { refuseBounds, toStart } from '../starts';
import { solveByAnyMeans } from './auto';
import { curvilinear } from './curvilinear';
import { diagnose } from './diagnosis';
import { dogleg, fractional } from './dogleg';
import { homotopy } from './homotopy';
import { levenbergMarquardt } from './levenberg-marquardt';
import { newton } from './newton';
import { newtonKrylov } from './newton-krylov';
import { toSystem, type NonlinearProblem, type System, type SystemAlgorithm } from './system';
import { bfgsTrustRegion, tensor } from './tensor';

function rootFinder<Parameters>(
  { path, ...info }: SystemAlgorithm<Parameters>,
  { matrixFree = false, patience }: { matrixFree?: boolean; patience?: number } = {},
): Method<System, Parameters> {
  return {
    ...info,
    patience,
    *iterate(system, parameters, run) {
      const ending = yield* path(system, system.start, parameters, run);
      return diagnose(system, system.at((run.best?.x ?? system.x0).slice()), run.tolerance, !matrixFree) ?? ending;
    },
  };
}

const auto: Method<System> = {
  summary:
    'Damped Newton, then scaled and plain trust regions, a homotopy, and seeded restarts. Matrix-free methods where a Jacobian is too large.',
  parameters: {},
  iterate: (system, _, run) => solveByAnyMeans(system, run),
};

const table = {
  auto,
  newton: rootFinder(newton),
  dogleg: rootFinder(dogleg),
  fractional: rootFinder(fractional),
  curvilinear: rootFinder(curvilinear),
  'levenberg-marquardt': rootFinder(levenbergMarquardt),
  homotopy: rootFinder(homotopy, { patience: Infinity }),
  'newton-krylov': rootFinder(newtonKrylov, { matrixFree: true }),
  tensor: rootFinder(tensor, { matrixFree: true }),
  'bfgs-trust-region': rootFinder(bfgsTrustRegion, { matrixFree: true }),
} as const;

export type NonlinearOptions = OptionsOf<typeof table>;

/** The methods of `solveNonlinear`. */
export const nonlinearMethods: MethodCatalog = table;

const solver: Solver<NonlinearProblem, System, System> = {
  fields: /* @__PURE__ */ fieldsOf('nonlinear'),
  methods: table,
  check(input, run) {
    refuseBounds(input, 'solveNonlinear');
    return toSystem(input, toStart(input.x0), run);
  },
  load: (problem) => problem,
  judge: (system, { x }, run) => byResidual(system.at(x.slice()).residual, run, {}),
};

/**
 * Solves F(x) = 0. The test is ‖F(x)‖₂ ≤ tolerance.
 *
 * @example
 * solveNonlinear({ f: ([a, b]) => [a * a + b * b - 2, a - b], x0: [2, 0.5] });
 */
export function solveNonlinear(problem: NonlinearProblem, options?: NonlinearOptions): Result {
  return solve(solver, problem, options);
}

/** `solveNonlinear`, yielding to the event loop. */
export function solveNonlinearAsync(problem: NonlinearProblem, options?: NonlinearOptions): Promise<Result> {
  return solveAsync(solver, problem, options);
}
