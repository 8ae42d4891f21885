import type { ComplexResult, MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, resumeAtX, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { fromInterleaved } from '@orthant/linalg/internal';
import { judgeLinear } from './judge';
import {
  checkLinear,
  hasComplexData,
  type AnyLinearProblem,
  type CheckedLinear,
  type ComplexLinearProblem,
  type LinearProblem,
} from './problem';
import { loadLinear, type System } from './setup';
import { linearTable } from './table';

export type LinearOptions = OptionsOf<typeof linearTable>;

/** The methods of `solveLinear`. */
export const linearMethods: MethodCatalog = linearTable;

const solver: Solver<AnyLinearProblem, CheckedLinear, System> = {
  fields: /* @__PURE__ */ fieldsOf('linear'),
  check: checkLinear,
  load: loadLinear,
  resume: resumeAtX,
  methods: linearTable,
  judge: judgeLinear,
};

function inCallersTerms(result: Result, problem: AnyLinearProblem): Result | ComplexResult {
  return hasComplexData(problem) ? { ...result, x: fromInterleaved(result.x) } : result;
}

/**
 * Solves A x = b by a factorization, a splitting or a Krylov method. The test is ‖A x − b‖₂ ≤ tolerance ‖b‖₂, and each
 * row must hold to the tolerance relative to its own terms. With no tolerance given, rows that all hold to rounding are
 * enough. If any of the data is complex, x is `{ re, im }`.
 *
 * @example
 * solveLinear({ A: [[4, 1], [-1, 3]], b: [1, 2] }, { method: 'hss' });
 */
export function solveLinear(problem: LinearProblem, options?: LinearOptions): Result;
export function solveLinear(problem: ComplexLinearProblem, options?: LinearOptions): ComplexResult;
export function solveLinear(problem: AnyLinearProblem, options?: LinearOptions): Result | ComplexResult {
  return inCallersTerms(solve(solver, problem, options), problem);
}

/** `solveLinear`, yielding to the event loop. */
export function solveLinearAsync(problem: LinearProblem, options?: LinearOptions): Promise<Result>;
export function solveLinearAsync(problem: ComplexLinearProblem, options?: LinearOptions): Promise<ComplexResult>;
export async function solveLinearAsync(
  problem: AnyLinearProblem,
  options?: LinearOptions,
): Promise<Result | ComplexResult> {
  return inCallersTerms(await solveAsync(solver, problem, options), problem);
}
