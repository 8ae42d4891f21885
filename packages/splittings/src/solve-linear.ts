import type { Complex, ComplexResult, MethodCatalog, Result, VectorInput } from '@orthant/core';
import { byResidual, fieldsOf, isAbsent, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import type { LinearOperator, MatrixInput } from '@orthant/linalg';
import {
  checkSquare,
  fromInterleaved,
  isComplex,
  linearResidual,
  toInterleaved,
  toLinearSystem,
  toRealForm,
} from '@orthant/linalg/internal';
import { linearTable } from './linear-methods';
import type { System } from './splitting-table';

/** A x = b, with A square. */
export interface LinearProblem {
  readonly A: MatrixInput | LinearOperator;
  readonly b: VectorInput;
  readonly x0?: VectorInput | null;
}

/** A x = b, where any of the fields may be complex. */
export interface ComplexLinearProblem {
  readonly A: MatrixInput | Complex<MatrixInput>;
  readonly b: VectorInput | Complex<VectorInput>;
  readonly x0?: VectorInput | Complex<VectorInput> | null;
}

export type LinearOptions = OptionsOf<typeof linearTable>;

/** The methods of `solveLinear`. */
export const linearMethods: MethodCatalog = linearTable;

type Input = LinearProblem | ComplexLinearProblem;

function hasComplexData({ A, b, x0 }: Input): boolean {
  return [A, b, x0].some(isComplex);
}

function realForm({ A, b, x0 }: ComplexLinearProblem): LinearProblem {
  const matrix = toRealForm(A, 'A');
  checkSquare({ rows: matrix.rows / 2, cols: matrix.cols / 2 }, 'A');
  const n = matrix.rows / 2;
  return { A: matrix, b: toInterleaved(b, 'b', n), x0: isAbsent(x0) ? null : toInterleaved(x0, 'x0', n) };
}

const solver: Solver<Input, System, System> = {
  fields: /* @__PURE__ */ fieldsOf('linear'),
  methods: linearTable,
  check(input) {
    const complex = hasComplexData(input);
    return {
      ...toLinearSystem(complex ? realForm(input as ComplexLinearProblem) : (input as LinearProblem), true),
      complex,
    };
  },
  load: (problem) => problem,
  judge: (system, { x }, run) => byResidual(linearResidual(system, x, run), run, {}),
};

function inCallersTerms(result: Result, problem: Input): Result | ComplexResult {
  return hasComplexData(problem) ? { ...result, x: fromInterleaved(result.x) } : result;
}

/**
 * Solves A x = b by a factorization, a splitting or a Krylov method. The test is ‖A x − b‖₂ ≤ tolerance ‖b‖₂.
 * If any of the data is complex, x is `{ re, im }`.
 *
 * @example
 * solveLinear({ A: [[4, 1], [-1, 3]], b: [1, 2] }, { method: 'hss' });
 */
export function solveLinear(problem: LinearProblem, options?: LinearOptions): Result;
export function solveLinear(problem: ComplexLinearProblem, options?: LinearOptions): ComplexResult;
export function solveLinear(problem: Input, options?: LinearOptions): Result | ComplexResult {
  return inCallersTerms(solve(solver, problem, options), problem);
}

/** `solveLinear`, yielding to the event loop. */
export function solveLinearAsync(problem: LinearProblem, options?: LinearOptions): Promise<Result>;
export function solveLinearAsync(problem: ComplexLinearProblem, options?: LinearOptions): Promise<ComplexResult>;
export async function solveLinearAsync(problem: Input, options?: LinearOptions): Promise<Result | ComplexResult> {
  return inCallersTerms(await solveAsync(solver, problem, options), problem);
}
