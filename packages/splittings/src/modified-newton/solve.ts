import type { MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import type { JacobianStructure } from '@orthant/derivatives/internal';
import { judgeNonlinear } from './judge';
import { checkNonlinear, type CheckedNonlinear, type ModifiedNewtonProblem } from './problem';
import { loadNonlinear, setUpNonlinear, type NonlinearSystem } from './setup';
import { modifiedNewtonTable } from './table';

export type ModifiedNewtonOptions = OptionsOf<typeof modifiedNewtonTable>;

/** The methods of `solveModifiedNewton`. */
export const modifiedNewtonMethods: MethodCatalog = modifiedNewtonTable;

const solver: Solver<ModifiedNewtonProblem, CheckedNonlinear, NonlinearSystem, object, JacobianStructure> = {
  fields: /* @__PURE__ */ fieldsOf('modified-newton'),
  check: checkNonlinear,
  setUp: setUpNonlinear,
  load: loadNonlinear,
  methods: modifiedNewtonTable,
  judge: judgeNonlinear,
};

/**
 * Solves F(x) = 0 by a modified Newton method whose linear systems are swept by a two-step splitting. The test is
 * ‖F(x)‖₂ ≤ tolerance ‖F(x0)‖₂, with a negligible Newton correction. The named methods converge locally; `auto` also damps its steps.
 *
 * @example
 * solveModifiedNewton({ f: ([a, b]) => [3 * a + b + Math.exp(a), 3 * b - a - 1], x0: [0, 0] });
 */
export function solveModifiedNewton(problem: ModifiedNewtonProblem, options?: ModifiedNewtonOptions): Result {
  return solve(solver, problem, options);
}

/** `solveModifiedNewton`, yielding to the event loop. */
export function solveModifiedNewtonAsync(
  problem: ModifiedNewtonProblem,
  options?: ModifiedNewtonOptions,
): Promise<Result> {
  return solveAsync(solver, problem, options);
}
