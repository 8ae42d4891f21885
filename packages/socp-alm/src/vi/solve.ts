import type { MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, isAbsent, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { judgeInequality } from './judge';
import { checkInequality, type ConeViProblem, type Inequality } from './problem';
import { loadInequality, type StartedInequality } from './setup';
import { coneViTable } from './table';

/** The result of `solveConeVi`. `iterations` counts passes, `stats.innerIterations` Newton steps. */
export interface ConeViResult extends Result {
  /** The p in the cones with pᵀg(x, x) = 0, for which −(F(x) + Gyᵀp) is normal to Ω at x. */
  multipliers: Float64Array;
}

/** The options of `solveConeVi`, typed per method. */
export type ConeViOptions = OptionsOf<typeof coneViTable>;

/** The methods of `solveConeVi`. */
export const coneViMethods: MethodCatalog = coneViTable;

const solver: Solver<ConeViProblem, Inequality, StartedInequality, Pick<ConeViResult, 'multipliers'>> = {
  fields: /* @__PURE__ */ fieldsOf('cone-vi'),
  check: checkInequality,
  load: loadInequality,
  resume: (problem, { companion }, { multipliers0 }) =>
    isAbsent(multipliers0) && companion?.length === problem.p0.length
      ? { ...problem, p0: problem.cones.project(companion) }
      : undefined,
  methods: coneViTable,
  judge: judgeInequality,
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
