import type { ComplexResult, MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, resumeAtX, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { fromInterleaved } from '@orthant/linalg/internal';
import { judgeEquation } from './judge';
import {
  checkComplexEquation,
  checkEquation,
  type AveProblem,
  type CheckedEquation,
  type ComplexAveProblem,
} from './problem';
import { loadEquation, type Equation } from './setup';
import { aveTable, complexAveTable } from './table';

export type AveOptions = OptionsOf<typeof aveTable>;
export type ComplexAveOptions = OptionsOf<typeof complexAveTable>;

/** The methods of `solveAve`. */
export const aveMethods: MethodCatalog = aveTable;
/** The methods of `solveComplexAve`. */
export const complexAveMethods: MethodCatalog = complexAveTable;

const real: Solver<AveProblem, CheckedEquation, Equation> = {
  fields: /* @__PURE__ */ fieldsOf('ave'),
  check: checkEquation,
  load: loadEquation,
  resume: resumeAtX,
  methods: aveTable,
  judge: judgeEquation,
};

const complex: Solver<ComplexAveProblem, CheckedEquation, Equation> = {
  fields: /* @__PURE__ */ fieldsOf('complex-ave'),
  check: checkComplexEquation,
  load: loadEquation,
  resume: resumeAtX,
  methods: complexAveTable,
  judge: judgeEquation,
};

/**
 * Solves the absolute value equation A x − B|x| + f(x) = b. The test is ‖residual‖₂ ≤ tolerance ‖b‖₂, or
 * ‖residual‖₂ ≤ tolerance if b = 0, and each row must hold to the tolerance relative to its own terms. With no tolerance
 * given, rows that all hold to rounding are enough. The papers' methods, run by name, keep the first test alone.
 * There may be several solutions; `analyzeAve` tells when there is just one.
 *
 * @example
 * solveAve({ A: [[4, 1], [1, 3]], b: [1, -7] }).x; // [1, -2]
 */
export function solveAve(problem: AveProblem, options?: AveOptions): Result {
  return solve(real, problem, options);
}

/** `solveAve`, yielding to the event loop. */
export function solveAveAsync(problem: AveProblem, options?: AveOptions): Promise<Result> {
  return solveAsync(real, problem, options);
}

function asComplex(result: Result): ComplexResult {
  return { ...result, x: fromInterleaved(result.x) };
}

/** Solves A x − B|x| = b for complex x, where |x| holds the moduli. The test is that of `solveAve`. */
export function solveComplexAve(problem: ComplexAveProblem, options?: ComplexAveOptions): ComplexResult {
  return asComplex(solve(complex, problem, options));
}

/** `solveComplexAve`, yielding to the event loop. */
export async function solveComplexAveAsync(
  problem: ComplexAveProblem,
  options?: ComplexAveOptions,
): Promise<ComplexResult> {
  return asComplex(await solveAsync(complex, problem, options));
}
