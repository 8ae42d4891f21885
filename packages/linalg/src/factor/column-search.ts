import type { Iterate, Monitor } from '@orthant/core/internal';
import { DenseMatrix } from '../matrix/dense-matrix';
import { scale } from '../matrix/sums';
import { scaleRowsAndColumns } from '../scaling/for-factors';
import { normInf, scaled, times } from '../vector';
import { linearSolver } from './linear-solver';
import { fitNonnegative } from './nonnegative';

/** With pivots above this, an entry below its negative is negative beyond rounding. */
const CLEAR = 1e-6;
/** A fit this near may be a solution blurred by rounding, so it rules nothing out. */
const NEAR = 1e-9;

/**
 * Tries all 2ⁿ matrices C whose column j comes from `first` or, if bit j of the choice is set, from `second`. It yields
 * a point for each C y = b that has a solution y ≥ 0, and returns true if every choice was ruled out. A singular C may
 * have a whole face of solutions, so a nonnegative fit decides it.
 */
export function* searchColumns(
  first: DenseMatrix,
  second: DenseMatrix,
  side: Float64Array,
  monitor: Monitor,
  toPoint: (choice: number, y: Float64Array) => Iterate,
): Generator<Iterate | undefined, boolean, void> {
  const n = side.length;
  const sizes = first.data.map((value, p) => Math.max(Math.abs(value), Math.abs(second.data[p])));
  const { row, col } = scaleRowsAndColumns(new DenseMatrix(n, n, sizes));
  const sources = [scale(first, row, col).data, scale(second, row, col).data];
  const unit = normInf(times(side, row)) || 1;
  const b = times(side, row).map((value) => value / unit);
  const C = new DenseMatrix(n, n);
  const solver = linearSolver(monitor, { method: 'lu', illConditioned: true });
  let ruledOut = true;
  for (let choice = 0; choice < 2 ** n; choice++) {
    if (choice % 64 === 63) yield;
    for (let p = 0; p < n * n; p++) C.data[p] = sources[(choice >> (p % n)) & 1][p];
    let y = solver.factor(C) ? solver.solve(b) : undefined;
    const lowest = y ? Math.min(...y) / normInf(y) : NaN;
    const isFirm = y !== undefined && Math.abs(solver.factors.inverse[solver.factors.weakestPivot()]) * CLEAR < 1;
    if (isFirm && lowest < -CLEAR) continue;
    if (y && lowest >= 0) y = solver.solveRefined(b);
    if (y && lowest >= 0 && !isFirm) yield toPoint(choice, scaled(unit, times(y, col)));
    if (!(y && lowest >= 0 && isFirm)) {
      const fit = fitNonnegative(C, b);
      if (!fit.optimal) ruledOut = false;
      if (fit.residual > NEAR) continue;
      y = fit.y;
    }
    ruledOut = false;
    yield toPoint(choice, scaled(unit, times(y, col)));
  }
  return ruledOut;
}
