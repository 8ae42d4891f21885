import { InputError, type VectorInput } from '@orthant/core';
import { toVector, toVectorOr } from '@orthant/core/internal';
import { SparseMatrix, toMatrix, toSparse, type MatrixInput } from '@orthant/linalg';
import { forEachEntry, rowSums } from '@orthant/linalg/internal';
import { checkNonnegative } from '../weighted/problem';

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

export function checkMarket(problem: FisherMarketProblem): Market {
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
