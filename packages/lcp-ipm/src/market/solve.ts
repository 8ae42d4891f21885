import type { Result } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type Solver } from '@orthant/core/internal';
import type { MatrixInput, SparseMatrix, Triplets } from '@orthant/linalg';
import type { WeightedLcpOptions } from '../weighted/solve';
import { weightedTable } from '../weighted/table';
import { judgeMarket } from './judge';
import { checkMarket, type FisherMarketProblem, type Market } from './problem';
import { MarketSystem } from './setup';

/** `x` holds the prices too. */
export interface FisherMarketResult<Utilities extends MatrixInput = MatrixInput> extends Result {
  /** Per unit. A good that nobody wants is free, and stays unsold. */
  prices: Float64Array;
  /** The units that each buyer gets of each good: sparse if the utilities are, and otherwise an array of rows. */
  allocation: Utilities extends Triplets | SparseMatrix ? SparseMatrix : number[][];
}

const solver: Solver<FisherMarketProblem, Market, MarketSystem, Pick<FisherMarketResult, 'prices' | 'allocation'>> = {
  fields: /* @__PURE__ */ fieldsOf('fisher-market'),
  check: checkMarket,
  load: (market, run) => new MarketSystem(market, run),
  methods: weightedTable,
  judge: judgeMarket,
};

/**
 * Finds the prices at which every buyer spends the whole budget on the best value, and every wanted good sells out.
 * The test is the largest relative error in any good's sales, any buyer's spending, or any buyer's utility;
 * and each purchase must be at its buyer's best rate.
 * The prices are unique; the allocation need not be.
 *
 * @example
 * solveFisherMarket({ budgets: [12], utilities: [[1, 3]] }).prices; // [3, 9]
 */
export function solveFisherMarket<Utilities extends MatrixInput>(
  problem: FisherMarketProblem<Utilities>,
  options?: WeightedLcpOptions,
): FisherMarketResult<Utilities> {
  return solve(solver, problem, options) as FisherMarketResult<Utilities>;
}

/** `solveFisherMarket`, yielding to the event loop. */
export function solveFisherMarketAsync<Utilities extends MatrixInput>(
  problem: FisherMarketProblem<Utilities>,
  options?: WeightedLcpOptions,
): Promise<FisherMarketResult<Utilities>> {
  return solveAsync(solver, problem, options) as Promise<FisherMarketResult<Utilities>>;
}
