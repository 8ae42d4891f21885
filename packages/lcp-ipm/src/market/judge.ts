import { byResidual, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import type { SparseMatrix } from '@orthant/linalg';
import { forEachEntry, ROUNDING_ERROR, SparseBuilder, withValues } from '@orthant/linalg/internal';
import type { Market } from './problem';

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

/**
 * The purchase that is furthest from its buyer's best rate, unless it is a negligible share of both the good and the
 * budget. The residual alone lets a rich buyer overpay for a cheap good, whose price is then wrong.
 */
function worstPurchase(
  { budgets, utilities: { rowStart, col, value }, supplies }: Market,
  prices: Float64Array,
  quantities: Float64Array,
): { error: number; buyer: number; good: number } {
  let worst = { error: 0, buyer: 0, good: 0 };
  for (let buyer = 0; buyer < budgets.length; buyer++) {
    let bestRate = 0;
    for (let p = rowStart[buyer]; p < rowStart[buyer + 1]; p++)
      if (value[p] > bestRate * prices[col[p]]) bestRate = value[p] / prices[col[p]];
    for (let p = rowStart[buyer]; p < rowStart[buyer + 1]; p++) {
      if (quantities[p] === 0) continue;
      const good = col[p];
      const share = quantities[p] * Math.max(1 / supplies[good], prices[good] / budgets[buyer]);
      const error = Math.min(share, 1 - value[p] / prices[good] / bestRate);
      if (error > worst.error) worst = { error, buyer, good };
    }
  }
  return worst;
}

export function judgeMarket(
  { market }: { readonly market: Market },
  { x, companion: quantities = new Float64Array(market.utilities.col.length) }: Candidate,
  run: Run,
): Verdict<{ prices: Float64Array; allocation: SparseMatrix | number[][] }> {
  const allocation = withValues(market.utilities, quantities);
  const purchases = new SparseBuilder(allocation.rows, allocation.cols);
  forEachEntry(allocation, (i, j, quantity) => quantity !== 0 && purchases.add(i, j, quantity));
  const verdict = byResidual(marketResidual(market, x, quantities), run, {
    prices: x.slice(),
    allocation: market.sparse ? purchases.build() : allocation.toArray(),
  });
  if (!verdict.accepted || run.settings.publishedTest) return verdict;
  const { error, buyer, good } = worstPurchase(market, x, quantities);
  if (error <= Math.max(run.tolerance, ROUNDING_ERROR)) return verdict;
  return { ...verdict, accepted: false, reason: `Buyer ${buyer} still buys good ${good} at less than the best rate.` };
}
