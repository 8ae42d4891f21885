import type { MethodCatalog, Result } from '@orthant/core';
import {
  byResidual,
  defaultsOf,
  fieldsOf,
  solve,
  solveAsync,
  type Method,
  type OptionsOf,
  type Solver,
} from '@orthant/core/internal';
import { augmentedLagrangian, type StartedInequality, type ViParameters } from './augmented-lagrangian';
import { checkInequality, type ConeViProblem } from './inequality';
import { KktTest, valuesAt } from './kkt-test';

const lagrangian: Method<StartedInequality, ViParameters> = {
  summary:
    'Implicit steps on the augmented Lagrangian, each solved by damped semismooth Newton, with a growing penalty.',
  recurrence:
    'x^+ = \\Pi_\\Omega\\big(x - \\alpha (F(x^+) + \\nabla_y g(x^+, x^+)^T p^+)\\big), \\quad ' +
    'p^+ = \\Pi_K(p + \\alpha g(x^+, x^+))',
  converges:
    'F is monotone, g is symmetric or ordinary, pᵀg(x, x) is convex for every p in the cones, and a multiplier exists.',
  reference:
    'B. Wang, L. Wang, J. Sun, Y. Sun, Y. Yuan, An augmented Lagrange method for the second-order cone coupled ' +
    'constrained variational inequality problem, 2024',
  parameters: {
    alpha: { type: 'number', default: 1, above: 0, description: 'The first step length and penalty.' },
    growth: { type: 'number', default: 3, atLeast: 1, description: 'What each pass multiplies alpha by.' },
    alphaMax: { type: 'number', default: 1e4, above: 0, description: 'Where the growth of alpha ends.' },
    innerTolerance: {
      type: 'number',
      default: 1e-10,
      above: 0,
      description: "The residual at which a pass's Newton steps end, in units of max(1, alpha).",
    },
    stoppingRule: {
      type: 'choice',
      choices: ['kkt', 'stationarity'],
      default: 'kkt',
      description:
        "'stationarity' is the paper's form: it scales nothing, and stops without a look at the constraints. " +
        'The result is still judged by the full test.',
    },
  },
  maxIterations: 200,
  patience: 50,
  iterate: augmentedLagrangian,
};

const auto: Method<StartedInequality> = {
  summary: 'augmented-lagrangian with its defaults.',
  parameters: {},
  *iterate(problem, _, run) {
    return yield* run.attempt(
      'augmented-lagrangian',
      lagrangian.iterate(problem, defaultsOf(lagrangian), run),
      lagrangian,
    );
  },
};

const table: { readonly auto: typeof auto; readonly 'augmented-lagrangian': typeof lagrangian } = {
  auto,
  'augmented-lagrangian': lagrangian,
};

/** The result of `solveConeVi`. `iterations` counts passes, `stats.innerIterations` Newton steps. */
export interface ConeViResult extends Result {
  /** The p in the cones with pᵀg(x, x) = 0, for which −(F(x) + Gyᵀp) is normal to Ω at x. */
  multipliers: Float64Array;
}

/** The options of `solveConeVi`, typed per method. */
export type ConeViOptions = OptionsOf<typeof table>;

/** The methods of `solveConeVi`. */
export const coneViMethods: MethodCatalog = table;

const solver: Solver<ConeViProblem, StartedInequality, StartedInequality, Pick<ConeViResult, 'multipliers'>> = {
  fields: /* @__PURE__ */ fieldsOf('cone-vi'),
  methods: table,
  check(input, run) {
    const problem = checkInequality(input, run);
    // The test evaluates F at the point and near it, and so does finding its units at x0.
    run.reservedEvaluations = 2;
    if (run.settings.maxEvaluations < 2 * run.reservedEvaluations) return problem;
    const values = valuesAt(problem, problem.x0);
    return { ...problem, start: { values, test: new KktTest(problem, values) } };
  },
  load: (problem) => problem,
  judge: (problem, { x, companion = problem.p0 }, run) =>
    byResidual(problem.start?.test.at(valuesAt(problem, x), companion).residual ?? NaN, run, {
      multipliers: companion.slice(),
    }),
};

/**
 * Solves a variational inequality whose constraints may depend on the solution: finds x in Ω with −g(x, x) in the
 * cones and F(x)ᵀ(y − x) ≥ 0 for every y in Ω with −g(x, y) in the cones. The test is the full KKT residual:
 * stationarity, feasibility and complementarity, relative to the sizes of F and g.
 *
 * @example
 * solveConeVi({ f: (x) => [x[0] - 3, x[1] - 4], g: (x, y) => [x[0] * y[0] + x[1] * y[1] - 1], cones: [1], x0: [0, 0] });
 */
export function solveConeVi(problem: ConeViProblem, options?: ConeViOptions): ConeViResult {
  return solve(solver, problem, options);
}

/** `solveConeVi`, yielding to the event loop. */
export function solveConeViAsync(problem: ConeViProblem, options?: ConeViOptions): Promise<ConeViResult> {
  return solveAsync(solver, problem, options);
}
