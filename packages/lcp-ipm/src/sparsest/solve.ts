import type { MethodCatalog } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { judgeLcp } from '../lcp/judge';
import type { CheckedLcp } from '../lcp/problem';
import { loadLcp, type Lcp } from '../lcp/setup';
import type { LcpResult } from '../lcp/solve';
import { checkSparsestLcp, type SparsestLcpProblem } from './problem';
import { sparsestTable } from './table';

export type SparsestLcpOptions = OptionsOf<typeof sparsestTable>;

/** The methods of `solveSparsestLcp`. */
export const sparsestLcpMethods: MethodCatalog = sparsestTable;

const solver: Solver<SparsestLcpProblem, CheckedLcp, Lcp, Pick<LcpResult, 'w'>> = {
  fields: { ...fieldsOf('sparsest-lcp'), checkedElsewhere: ['lower', 'upper'] },
  check: checkSparsestLcp,
  load: loadLcp,
  methods: sparsestTable,
  judge: judgeLcp,
};

/**
 * Solves 0 ≤ x ⟂ M x + q ≥ 0 for an x with few nonzeros, under the test of `solveLcp`. It suits a symmetric
 * semidefinite M. The fewest nonzeros are likely, but never guaranteed.
 */
export function solveSparsestLcp(problem: SparsestLcpProblem, options?: SparsestLcpOptions): LcpResult {
  return solve(solver, problem, options);
}

/** `solveSparsestLcp`, yielding to the event loop. */
export function solveSparsestLcpAsync(problem: SparsestLcpProblem, options?: SparsestLcpOptions): Promise<LcpResult> {
  return solveAsync(solver, problem, options);
}
