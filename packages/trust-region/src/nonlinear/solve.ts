import type { MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import type { JacobianStructure } from '@orthant/derivatives/internal';
import { judgeRoot } from './judge';
import { checkNonlinear, type CheckedSystem, type NonlinearProblem } from './problem';
import { loadRootSystem, setUpSystem } from './setup';
import type { RootSystem } from './system';
import { nonlinearTable } from './table';

export type NonlinearOptions = OptionsOf<typeof nonlinearTable>;

/** The methods of `solveNonlinear`. */
export const nonlinearMethods: MethodCatalog = nonlinearTable;

const solver: Solver<NonlinearProblem, CheckedSystem, RootSystem, object, JacobianStructure> = {
  fields: /* @__PURE__ */ fieldsOf('nonlinear'),
  check: checkNonlinear,
  setUp: setUpSystem,
  load: loadRootSystem,
  methods: nonlinearTable,
  judge: judgeRoot,
};

/**
 * Solves F(x) = 0, inside any bounds. A root has ‖F(x)‖₂ ≤ tolerance, or F at its rounding, and a negligible Newton correction.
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
