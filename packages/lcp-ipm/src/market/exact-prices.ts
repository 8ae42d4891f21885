import { transpose, type SparseMatrix } from '@orthant/linalg';

/**
 * The prices p, then the costs of utility β, that a set of purchases implies: pⱼ = Uᵢⱼ βᵢ along each purchase, and
 * each connected group of buyers and goods spends just its budgets. At a tie the interior path nears the prices only
 * as the square root of its gap, while these are exact.
 */
export function exactPrices(purchases: SparseMatrix, budgets: Float64Array): Float64Array {
  const { rows: buyers, cols: goods } = purchases;
  const byGood = transpose(purchases);
  const values = new Float64Array(goods + buyers);
  for (let root = goods; root < values.length; root++) {
    if (values[root] > 0) continue;
    const group = [root];
    let money = 0;
    let cost = 0;
    values[root] = 1;
    for (const node of group) {
      const isGood = node < goods;
      const [{ rowStart, col, value }, k] = isGood ? [byGood, node] : [purchases, node - goods];
      if (isGood) cost += values[node];
      else money += budgets[k];
      for (let p = rowStart[k]; p < rowStart[k + 1]; p++) {
        const other = isGood ? goods + col[p] : col[p];
        if (values[other] > 0) continue;
        values[other] = Math.max(Number.MIN_VALUE, isGood ? values[node] / value[p] : values[node] * value[p]);
        group.push(other);
      }
    }
    for (const node of group) values[node] *= money / cost;
  }
  return values;
}
