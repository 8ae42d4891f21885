import type { MethodCatalog, Result } from '@orthant/core';
import {
  byResidual,
  choice,
  defaultsOf,
  fieldsOf,
  solve,
  solveAsync,
  type Ending,
  type Iterate,
  type Method,
  type OptionsOf,
  type ParameterTable,
  type Run,
  type Solver,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { Descent } from '../descent/descend';
import type { Path } from '../path';
import { otherStarts } from '../starts';
import { lbfgs } from './lbfgs';
import { Objective, SMALL_ORDER, type MinimizeProblem, type Minimizer, type Sample } from './objective';
import { modifiedCholeskyNewton, regularizedNewton, twoStepRegularizedNewton } from './regularized';
import { trustRegionCg, trustRegionNewton } from './trust-region';

/** What `minimize` returns. */
export interface MinimizeResult extends Result {
  /** f(x). */
  objective: number;
}

export interface Stopping {
  readonly test: 'relative' | 'gradient';
}

const stopping: ParameterTable<Stopping> = {
  test: choice(
    ['relative', 'gradient'],
    "What the tolerance bounds. 'gradient' is the plain ‖g‖₂ of the papers, which a saddle passes.",
  ),
};

function* byGradientNorm(objective: Objective, path: Path<Sample>): Steps {
  for (let step = path.next(); ; step = path.next()) {
    if (step.done) return step.value;
    const point = step.value;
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

/** From f alone, a Hessian takes n² evaluations. */
const DIFFERENCED_ORDER = 30;

function* minimizeByAnyMeans(objective: Objective, run: Run): Steps {
  const { x0, hasGradient, hasHessian } = objective;
  let { start } = objective;
  for (const x of otherStarts(x0, 16)) if (Number.isNaN(start.value)) start = objective.at(x);
  if (Number.isNaN(start.value))
    return { status: 'non-finite', message: 'f is not finite at x0, nor at any other start tried.' };

  const attempt = <Parameters>(
    id: string,
    method: Minimizer<Parameters>,
    maxIterations: number,
    changes?: Partial<Parameters>,
  ): (() => Work<Ending>) => {
    const settings = { ...defaultsOf<Parameters>(method), ...changes };
    return () => {
      const from = run.best ? objective.at(run.best.x.slice()) : start;
      const steps = new Descent(objective, run).steps(from, (point) => method.path(objective, point, settings, run));
      return run.attempt(id, steps, { maxIterations, patience: Infinity });
    };
  };
  const n = x0.length;
  const newtonWith = (scaling: 'hessian' | 'relative' | 'none', maxIterations: number): (() => Work<Ending>) =>
    attempt('trust-region-newton', trustRegionNewton, maxIterations, { scaling });
  const newton = [
    newtonWith('hessian', 100),
    newtonWith('relative', 200),
    newtonWith('hessian', 2000),
    newtonWith('none', 1000),
  ];
  const quasiNewton = attempt('l-bfgs', lbfgs, 20_000);
  const truncated = attempt('trust-region-cg', trustRegionCg, 1000);
  const plan =
    hasHessian || n <= (hasGradient ? SMALL_ORDER : DIFFERENCED_ORDER)
      ? [...newton, quasiNewton, truncated]
      : [
          attempt('l-bfgs', lbfgs, hasGradient ? 200 : 2 * n),
          ...(hasGradient || n <= 1000 ? newton.slice(0, 3) : []),
          truncated,
          quasiNewton,
        ];
  let ending: Ending | undefined;
  for (const next of plan) if ((ending = yield* next()).status === 'diverged') break;
  return ending;
}

const auto: Method<Objective> = {
  summary:
    'Trust-region Newton where a Hessian is given or cheap, and otherwise L-BFGS first. Each backs up the other.',
  parameters: {},
  iterate: (objective, _, run) => minimizeByAnyMeans(objective, run),
};

const table = {
  auto,
  'trust-region-newton': minimizer(trustRegionNewton),
  'trust-region-cg': minimizer(trustRegionCg),
  'l-bfgs': minimizer(lbfgs),
  'regularized-newton': minimizer(regularizedNewton),
  'modified-cholesky-newton': minimizer(modifiedCholeskyNewton),
  'two-step-regularized-newton': minimizer(twoStepRegularizedNewton),
} as const;

export type MinimizeOptions = OptionsOf<typeof table>;

/** The methods of `minimize`. */
export const minimizeMethods: MethodCatalog = table;

const solver: Solver<MinimizeProblem, Objective, Objective, Pick<MinimizeResult, 'objective'>> = {
  fields: /* @__PURE__ */ fieldsOf('minimize'),
  methods: table,
  check: (input, run) => new Objective(input, run),
  // The residual is no method's own: it was computed at this very point, from the caller's functions.
  load: (problem) => problem,
  judge(objective, point, run) {
    const { x, residual } = point as Iterate;
    const { value } = objective.at(x.slice());
    return byResidual(Number.isNaN(value) ? NaN : residual, run, { objective: value });
  },
};

/**
 * Finds a local minimum of a smooth f. The test bounds |gⱼ| / √(|Hⱼⱼ| |f|), with an allowance for rounding that lets it
 * hold where f vanishes. It does not depend on the units of x or f, and a saddle point does not pass it.
 *
 * @example
 * minimize({ f: ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2, x0: [-1.2, 1] });
 */
export function minimize(problem: MinimizeProblem, options?: MinimizeOptions): MinimizeResult {
  return solve(solver, problem, options);
}

/** `minimize`, yielding to the event loop. */
export function minimizeAsync(problem: MinimizeProblem, options?: MinimizeOptions): Promise<MinimizeResult> {
  return solveAsync(solver, problem, options);
}
