import type { MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { judgeLcp } from './judge';
import { checkLcp, resumeLcp, type CheckedLcp, type LcpProblem } from './problem';
import { loadLcp, type Lcp } from './setup';
import { lcpTable } from './table';

export type LcpOptions = OptionsOf<typeof lcpTable>;
export interface LcpResult extends Result {
  /** M x + q. */
  w: Float64Array;
}

/** The methods of `solveLcp` and of `solveSimplicialQp`. */
export const lcpMethods: MethodCatalog = lcpTable;
const solver: Solver<LcpProblem, CheckedLcp, Lcp, Pick<LcpResult, 'w'>> = {
  fields: /* @__PURE__ */ fieldsOf('lcp'),
  check: checkLcp,
  load: loadLcp,
  resume: resumeLcp,
  methods: lcpTable,
  judge: judgeLcp,
};

/**
 * Solves the linear complementarity problem lower ≤ x ≤ upper ⟂ w = M x + q; by default, 0 ≤ x ⟂ w ≥ 0.
 * The test is ‖x − clamp(x − w)‖∞ ≤ tolerance × max(1, ‖q‖∞), on the problem as given and after equilibration;
 * and each wᵢ must vanish relative to the terms of its own row, unless xᵢ is exactly on the bound that excuses its sign.
 *
 * @example
 * solveLcp({ M: [[2, 1], [1, 2]], q: [-4, 1] }).x; // [2, 0]
 */
export function solveLcp(problem: LcpProblem, options?: LcpOptions): LcpResult {
  return solve(solver, problem, options);
}

/** `solveLcp`, yielding to the event loop. */
export function solveLcpAsync(problem: LcpProblem, options?: LcpOptions): Promise<LcpResult> {
  return solveAsync(solver, problem, options);
}
