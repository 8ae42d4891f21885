import type { MethodCatalog } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { Curve } from './curve';
import { judgeScalar, type ScalarResult } from './judge';
import { checkScalar, type CheckedScalar, type ScalarProblem } from './problem';
import { scalarTable } from './table';

export type ScalarOptions = OptionsOf<typeof scalarTable>;

/** The methods of `solveScalar`. */
export const scalarMethods: MethodCatalog = scalarTable;

const solver: Solver<ScalarProblem, CheckedScalar, Curve, { root: number }> = {
  fields: /* @__PURE__ */ fieldsOf('scalar'),
  check: checkScalar,
  resume: (checked, { x: [last] }) =>
    checked.guess === undefined && checked.lower < last && last < checked.upper
      ? { ...checked, guess: last }
      : undefined,
  load: (checked) => new Curve(checked),
  methods: scalarTable,
  judge: judgeScalar,
};

/**
 * Solves f(x) = 0 for a number x, to working precision, from a bracket or a start. A pole, a jump or an asymptote is
 * no root, and the message says which was found.
 *
 * @example
 * solveScalar({ f: (x) => Math.cos(x) - x, lower: 0, upper: 1 }).root;
 */
export function solveScalar(problem: ScalarProblem, options?: ScalarOptions): ScalarResult {
  return solve(solver, problem, options);
}

/** `solveScalar`, yielding to the event loop. */
export function solveScalarAsync(problem: ScalarProblem, options?: ScalarOptions): Promise<ScalarResult> {
  return solveAsync(solver, problem, options);
}
