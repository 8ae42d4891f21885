import { InputError, type VectorInput } from '@orthant/core';
import { toVector, toVectorOr } from '@orthant/core/internal';
import { SparseMatrix, toMatrix, toSparse, type MatrixInput } from '@orthant/linalg';
import { forEachEntry, rowSums } from '@orthant/linalg/internal';
import { checkNonnegative } from './solve-weighted-lcp';

/** A linear Fisher market: each buyer spends a budget on the goods that give the most utility for their price. */
export interface FisherMarketProblem<Utilities extends MatrixInput = MatrixInput> {
  readonly budgets: VectorInput;
  /** Buyers by goods: the utility of one unit. Zeros and ties are allowed. */
  readonly utilities: Utilities;
  /** The units of each good; 1, if left out. */
  readonly supplies?: VectorInput | null;
}

/** A checked market. Quantities are listed in the order of the stored utilities. */
export interface Market {
  readonly budgets: Float64Array;
  readonly utilities: SparseMatrix;
  readonly supplies: Float64Array;
  readonly sparse: boolean;
}

export function toMarket(problem: FisherMarketProblem): Market {
  const given = toMatrix(problem.utilities, 'utilities');
  const budgets = checkNonnegative(toVector(problem.budgets, 'budgets', given.rows), 'budgets');
  const supplies = toVectorOr(problem.supplies, 'supplies', given.cols, 1);
  const scarce = supplies.findIndex((supply) => !(supply > 0));
  if (scarce >= 0)
    throw new InputError(
      `supplies[${scarce}] must be positive, but is ${supplies[scarce]}. Leave out a good that is not on sale.`,
    );
  forEachEntry(given, (i, j, value) => {
    if (value < 0) throw new InputError(`utilities[${i}][${j}] must not be negative, but is ${value}.`);
  });
  const idle = rowSums(given).findIndex((total, i) => total === 0 && budgets[i] > 0);
  if (idle >= 0)
    throw new InputError(
      `Buyer ${idle} has a budget, but row ${idle} of utilities is all zero, so there is nothing to spend it on.`,
    );
  return { budgets, utilities: toSparse(given), supplies, sparse: given instanceof SparseMatrix };
}

/**
 * The largest of three relative errors: of a priced good's sales from its supply, of a buyer's spending from the
 * budget, and of a buyer's utility from the most that the budget could buy.
 */
export function marketResidual(
  { budgets, utilities, supplies }: Market,
  prices: Float64Array,
  quantities: Float64Array,
): number {
  const { rowStart, col, value } = utilities;
  const sold = new Float64Array(supplies.length);
  let worst = prices.every((price) => price >= 0) ? 0 : 1;
  for (let i = 0; i < budgets.length; i++) {
    let spent = 0;
    let utility = 0;
    let bestRate = 0;
    for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
      const quantity = quantities[p];
      const price = prices[col[p]];
      if (quantity < 0) worst = Math.max(worst, 1);
      sold[col[p]] += quantity;
      spent += quantity * price;
      utility += quantity * value[p];
      if (value[p] > bestRate * price) bestRate = value[p] / price;
    }
    if (budgets[i] > 0) worst = Math.max(worst, Math.abs(spent / budgets[i] - 1), 1 - utility / bestRate / budgets[i]);
  }
  return sold.reduce(
    (most, units, j) => (prices[j] > 0 ? Math.max(most, Math.abs(units / supplies[j] - 1)) : most),
    worst,
  );
}
