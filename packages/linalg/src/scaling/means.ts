import { mapValues } from '../matrix/sums';
import type { Matrix } from '../matrix/types';
import { nearestPowerOfTwo } from '../vector';
import type { Scaling } from './for-factors';

/** Balancing converges slowly along chains of rows, and need not be exact. */
const MAX_PASSES = 50;
/** The passes end once no column changes by this factor. */
const SETTLED = 1.1;

/**
 * Powers of two that bring the mean magnitude of the nonzeros in each row and each column near 1, by alternating
 * passes (R. Sinkhorn and P. Knopp, "Concerning nonnegative matrices and doubly stochastic matrices", 1967). Unlike a
 * scaling by largest entries, its limit does not depend on the units of the rows and columns; and unlike a geometric
 * mean, it is not misled by rounding errors in place of zeros.
 */
export function balanceMeans(A: Matrix): Scaling {
  const sizes = mapValues(A, Math.abs);
  const pattern = mapValues(sizes, Math.sign);
  const row = new Float64Array(A.rows).fill(1);
  const col = new Float64Array(A.cols).fill(1);
  const inRow = pattern.apply(col);
  const inColumn = pattern.applyTransposed(row);
  for (let pass = 0, change = Infinity; ; pass++) {
    sizes.apply(col).forEach((total, i) => total > 0 && (row[i] = inRow[i] / total));
    if (pass === MAX_PASSES || change < SETTLED) break;
    change = 1;
    sizes.applyTransposed(row).forEach((total, j) => {
      const next = total > 0 ? inColumn[j] / total : col[j];
      change = Math.max(change, next / col[j], col[j] / next);
      col[j] = next;
    });
  }
  return { row: row.map(nearestPowerOfTwo), col: col.map(nearestPowerOfTwo) };
}
