import type { MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, resumeAtX, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { judgeLinear } from './judge';
import { checkSystem, type CheckedSystem, type KrylovProblem } from './problem';
import { loadSystem, type LinearSystem } from './setup';
import { krylovTable } from './table';

export type KrylovOptions = OptionsOf<typeof krylovTable>;

/** The methods of `solveKrylov`. */
export const krylovMethods: MethodCatalog = krylovTable;

const solver: Solver<KrylovProblem, CheckedSystem, LinearSystem> = {
  fields: /* @__PURE__ */ fieldsOf('linear'),
  check: (problem, run) => checkSystem(problem, false, run),
  load: loadSystem,
  resume: resumeAtX,
  methods: krylovTable,
  judge: judgeLinear,
};

/**
 * Solves A x = b by a Krylov method, for a matrix or an operator. The test is ‖A x − b‖₂ ≤ tolerance ‖b‖₂; with more
 * rows than columns it is that of least squares, ‖Aᵀ(A x − b)‖₂ ≤ tolerance ‖Aᵀb‖₂. Each row must also hold to the
 * tolerance relative to its own terms. With no tolerance given, rows that all hold to rounding are enough.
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
