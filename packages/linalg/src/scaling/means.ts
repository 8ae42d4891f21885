import { rowSums } from '../matrix/norms';
import { mapValues } from '../matrix/sums';
import type { Matrix } from '../matrix/types';
import { nearestPowerOfTwo, times } from '../vector';
import type { Scaling } from './for-factors';

/** Balancing converges slowly along chains of rows, and need not be exact. */
const MAX_PASSES = 50;
/** The passes end once no column changes by this factor. */
const SETTLED = 1.1;
export interface MeanSettings {
  /** A row of small weight has less say in the columns. */
  readonly rowWeights?: Float64Array;
  /** The first factors of the columns. */
  readonly start?: Float64Array;
  readonly passes?: number;
}

/**
 * Powers of two that bring the mean magnitude of the nonzeros in each row and each column near 1, by alternating
 * passes (R. Sinkhorn and P. Knopp, "Concerning nonnegative matrices and doubly stochastic matrices", 1967). Unlike a
 * scaling by largest entries, its limit does not depend on the units of the rows and columns; and unlike a geometric
 * mean, it is not misled by rounding errors in place of zeros.
 */
export function balanceMeans(A: Matrix, { rowWeights, start, passes = MAX_PASSES }: MeanSettings = {}): Scaling {
  const sizes = mapValues(A, Math.abs);
  const pattern = mapValues(sizes, Math.sign);
  const weights = rowWeights ?? new Float64Array(A.rows).fill(1);
  const inRow = rowSums(pattern);
  const inColumn = pattern.applyTransposed(weights);
  const row = new Float64Array(A.rows).fill(1);
  const col = start?.slice() ?? new Float64Array(A.cols).fill(1);
  for (let pass = 0, change = Infinity; ; pass++) {
    const inRows = sizes.apply(col);
    for (let i = 0; i < row.length; i++) if (inRows[i] > 0) row[i] = inRow[i] / inRows[i];
    if (pass === passes || change < SETTLED) break;
    const totals = sizes.applyTransposed(times(row, weights));
    change = 1;
    for (let j = 0; j < col.length; j++) {
      const next = totals[j] > 0 ? inColumn[j] / totals[j] : col[j];
      change = Math.max(change, next / col[j], col[j] / next);
      col[j] = next;
    }
  }
  return { row: row.map(nearestPowerOfTwo), col: col.map(nearestPowerOfTwo) };
}
