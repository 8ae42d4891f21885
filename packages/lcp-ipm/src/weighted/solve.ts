import type { MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { judgeWeighted, type Weighted } from './judge';
import { checkWeighted, type CheckedWeighted, type WeightedLcpProblem } from './problem';
import { loadWeighted } from './setup';
import type { WeightedSystem } from './system';
import { weightedTable } from './table';

export interface WeightedLcpResult extends Result {
  s: Float64Array;
  y: Float64Array;
}

export type WeightedLcpOptions = OptionsOf<typeof weightedTable>;

/** The methods of `solveWeightedLcp` and of `solveFisherMarket`. */
export const weightedLcpMethods: MethodCatalog = weightedTable;

const solver: Solver<
  WeightedLcpProblem,
  CheckedWeighted,
  WeightedSystem & Weighted,
  Pick<WeightedLcpResult, 's' | 'y'>
> = {
  fields: /* @__PURE__ */ fieldsOf('weighted-lcp'),
  check: checkWeighted,
  load: loadWeighted,
  methods: weightedTable,
  judge: judgeWeighted,
};

/**
 * Solves the weighted complementarity problem A x = b, s = Aᵀy + c, x ∘ s = weights, with x, s ≥ 0. The test is the
 * largest error in the three equations, relative to ‖b‖∞, to max(‖c‖∞, ‖s‖∞) and to ‖weights‖∞. Each row and each
 * product must also hold relative to its own terms, so a pair of weight zero has an exact zero.
 */
export function solveWeightedLcp(problem: WeightedLcpProblem, options?: WeightedLcpOptions): WeightedLcpResult {
  return solve(solver, problem, options);
}

/** `solveWeightedLcp`, yielding to the event loop. */
export function solveWeightedLcpAsync(
  problem: WeightedLcpProblem,
  options?: WeightedLcpOptions,
): Promise<WeightedLcpResult> {
  return solveAsync(solver, problem, options);
}
