import { InputError, type MethodCatalog, type Result } from '@orthant/core';
import {
  byResidual,
  fieldsOf,
  flag,
  ifItFits,
  solve,
  solveAsync,
  type Iterate,
  type Method,
  type OptionsOf,
  type ParameterTable,
  type Solver,
} from '@orthant/core/internal';
import { Descent } from '../descent/descend';
import type { Lbfgs } from '../objectives/lbfgs';
import { curvilinear, type Curvilinear } from '../systems/curvilinear';
import { levenbergMarquardt } from '../systems/levenberg-marquardt';
import type { SystemAlgorithm } from '../systems/system';
import { fitByAnyMeans } from './auto';
import { standardErrorsAt } from './covariance';
import { toFit, type Fit, type LeastSquaresProblem } from './fit';
import { lbfgsFit } from './lbfgs';

/** What `solveLeastSquares` returns. */
export interface LeastSquaresResult extends Result {
  /** ½‖F(x)‖². */
  objective: number;
  /**
   * On request, and after convergence: s √diag((JᵀJ)⁻¹) with s² = ‖F‖² / (m − n). An entry is infinite if the data do
   * not determine that unknown, and NaN if it lies on a bound, m ≤ n, or `maxEvaluations` leaves no room for J.
   */
  standardErrors?: Float64Array;
}

export interface Reporting {
  readonly standardErrors: boolean;
}

const reporting: ParameterTable<Reporting> = {
  standardErrors: flag(false, 'Add the standard error of each unknown to a converged result.'),
};

function fitter<Parameters>({
  path,
  parameters,
  ...info
}: SystemAlgorithm<Parameters>): Method<Fit, Parameters & Reporting> {
  return {
    ...info,
    parameters: { ...parameters, ...reporting } as ParameterTable<Parameters & Reporting>,
    patience: Infinity,
    iterate: (fit, settings, run) => new Descent(fit, run).steps(fit.start, (start) => path(fit, start, settings, run)),
  };
}

const auto: Method<Fit, Reporting> = {
  summary:
    'Levenberg–Marquardt; after a failure or a degenerate fit, with other scalings and from seeded starts. L-BFGS, if the Jacobian cannot fit in memory.',
  parameters: reporting,
  patience: Infinity,
  iterate: (fit, _, run) => fitByAnyMeans(fit, run),
};

const table = {
  auto,
  'levenberg-marquardt': fitter(levenbergMarquardt),
  curvilinear: fitter<Curvilinear>({
    ...curvilinear,
    summary: `${curvilinear.summary} It takes no bounds.`,
    parameters: { ...curvilinear.parameters, newtonSwitch: { ...curvilinear.parameters.newtonSwitch, default: 0 } },
  }),
  'l-bfgs': { ...lbfgsFit, parameters: { ...lbfgsFit.parameters, ...reporting } } as Method<Fit, Lbfgs & Reporting>,
} as const;

export type LeastSquaresOptions = OptionsOf<typeof table>;

/** The methods of `solveLeastSquares`. */
export const leastSquaresMethods: MethodCatalog = table;

type Finding = Pick<LeastSquaresResult, 'objective' | 'standardErrors'>;

const solver: Solver<LeastSquaresProblem, Fit, Fit, Finding> = {
  fields: /* @__PURE__ */ fieldsOf('least-squares'),
  methods: table,
  check(input, run) {
    const fit = toFit(input, run);
    if (fit.bounds && run.settings.method === 'curvilinear') {
      throw new InputError("'curvilinear' cannot honour lower and upper. Use 'auto' or 'levenberg-marquardt'.");
    }
    return fit;
  },
  // The residual is no method's own: `Descent` computed it at this very point, from the caller's function.
  load: (problem) => problem,
  judge(fit, candidate, run) {
    const { x, residual } = candidate as Iterate;
    const point = fit.at(x.slice());
    const verdict = byResidual(point.norm < Infinity ? residual : NaN, run, { objective: point.residual ** 2 / 2 });
    if (!(run.settings.parameters.standardErrors && verdict.accepted)) return verdict;
    const errors = run.ifAffordable(() => ifItFits(() => standardErrorsAt(fit, point, run)));
    return { ...verdict, fields: { ...verdict.fields, standardErrors: errors ?? x.map(() => NaN) } };
  },
};

/**
 * Minimizes ½‖F(x)‖² over lower ≤ x ≤ upper. The test bounds the cosine between F and each column of the Jacobian,
 * with an allowance for rounding that lets it hold where F vanishes. It does not depend on the units of x or F.
 *
 * @example
 * solveLeastSquares({ f: ([a, k]) => [0, 1, 2].map((t) => a * Math.exp(-k * t) - [2, 1.1, 0.5][t]), x0: [1, 1] });
 */
export function solveLeastSquares(problem: LeastSquaresProblem, options?: LeastSquaresOptions): LeastSquaresResult {
  return solve(solver, problem, options);
}

/** `solveLeastSquares`, yielding to the event loop. */
export function solveLeastSquaresAsync(
  problem: LeastSquaresProblem,
  options?: LeastSquaresOptions,
): Promise<LeastSquaresResult> {
  return solveAsync(solver, problem, options);
}
