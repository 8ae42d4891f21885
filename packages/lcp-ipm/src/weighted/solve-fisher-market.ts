import type { Result } from '@orthant/core';
import { byResidual, fieldsOf, solve, solveAsync, type Solver } from '@orthant/core/internal';
import type { MatrixInput, SparseMatrix, Triplets } from '@orthant/linalg';
import { forEachEntry, SparseBuilder, withValues } from '@orthant/linalg/internal';
import { marketResidual, toMarket, type FisherMarketProblem } from './market';
import { MarketSystem } from './market-system';
import { weightedTable } from './methods';
import type { WeightedLcpOptions } from './solve-weighted-lcp';

/** `x` holds the prices too. */
export interface FisherMarketResult<Utilities extends MatrixInput = MatrixInput> extends Result {
  /** Per unit. A good that nobody wants is free, and stays unsold. */
  prices: Float64Array;
  /** The units that each buyer gets of each good: sparse if the utilities are, and otherwise an array of rows. */
  allocation: Utilities extends Triplets | SparseMatrix ? SparseMatrix : number[][];
}

const solver: Solver<
  FisherMarketProblem,
  MarketSystem,
  MarketSystem,
  Pick<FisherMarketResult, 'prices' | 'allocation'>
> = {
  fields: /* @__PURE__ */ fieldsOf('fisher-market'),
  methods: weightedTable,
  check: (problem, run) => new MarketSystem(toMarket(problem), run),
  load: (problem) => problem,
  judge({ market }, { x, companion: quantities = new Float64Array(market.utilities.col.length) }, run) {
    const allocation = withValues(market.utilities, quantities);
    const purchases = new SparseBuilder(allocation.rows, allocation.cols);
    forEachEntry(allocation, (i, j, quantity) => quantity !== 0 && purchases.add(i, j, quantity));
    return byResidual(marketResidual(market, x, quantities), run, {
      prices: x.slice(),
      allocation: market.sparse ? purchases.build() : allocation.toArray(),
    });
  },
};

/**
 * Finds the prices at which every buyer spends the whole budget on the best value, and every wanted good sells out.
 * The test is the largest relative error in any good's sales, any buyer's spending, or any buyer's utility.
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
