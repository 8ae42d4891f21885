import type { MethodCatalog, Result } from '@orthant/core';
import { byResidual, fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { linearResidual, toLinearSystem, type KrylovProblem, type LinearSystem } from './linear-system';
import { krylovTable } from './methods';

export type KrylovOptions = OptionsOf<typeof krylovTable>;

/** The methods of `solveKrylov`. */
export const krylovMethods: MethodCatalog = krylovTable;

const solver: Solver<KrylovProblem, LinearSystem, LinearSystem> = {
  fields: /* @__PURE__ */ fieldsOf('linear'),
  methods: krylovTable,
  check: (problem) => toLinearSystem(problem, false),
  load: (problem) => problem,
  judge: (system, { x }, run) => byResidual(linearResidual(system, x, run), run, {}),
};

/**
 * Solves A x = b by a Krylov method, for a matrix or an operator. The test is ‖A x − b‖₂ ≤ tolerance ‖b‖₂; with more
 * rows than columns it is that of least squares, ‖Aᵀ(A x − b)‖₂ ≤ tolerance ‖Aᵀb‖₂.
 *
 * @example
 * solveKrylov({ A: [[4, 1], [1, 3]], b: [1, 2] }, { method: 'cg', preconditioner: 'diagonal' });
 */
export function solveKrylov(problem: KrylovProblem, options?: KrylovOptions): Result {
  return solve(solver, problem, options);
}

/** `solveKrylov`, yielding to the event loop. */
export function solveKrylovAsync(problem: KrylovProblem, options?: KrylovOptions): Promise<Result> {
  return solveAsync(solver, problem, options);
}
