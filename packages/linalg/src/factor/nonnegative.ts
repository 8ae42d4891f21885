import type { DenseMatrix } from '../matrix/dense-matrix';
import { range, submatrix, transpose } from '../matrix/structure';
import { scale } from '../matrix/sums';
import { combine, norm2, times } from '../vector';
import { PivotedQr } from './qr';

export interface NonnegativeFit {
  readonly y: Float64Array;
  /** ‖C y − b‖₂ / ‖b‖₂. */
  readonly residual: number;
  /** Whether r = b − C y has Cᵀr ≤ 0 to rounding. If r ≠ 0 as well, then by Farkas' lemma no y ≥ 0 solves C y = b. */
  readonly optimal: boolean;
}

/** A unit column this near to orthogonal to the residual cannot reduce it. */
const ORTHOGONAL = 1e-12;

/**
 * Minimizes ‖C y − b‖₂ over y ≥ 0 for a small matrix, by the active-set method of C. L. Lawson and R. J. Hanson,
 * "Solving least squares problems", 1974.
 */
export function fitNonnegative(given: DenseMatrix, b: Float64Array): NonnegativeFit {
  const { rows, cols } = given;
  const columns = transpose(given).data;
  const units = Float64Array.from(
    { length: cols },
    (_, j) => 1 / (norm2(columns.subarray(j * rows, (j + 1) * rows)) || 1),
  );
  const C = scale(given, 1, units);
  const y = new Float64Array(cols);
  const size = norm2(b) || 1;
  let support: number[] = [];
  for (let step = 0; ; step++) {
    const r = combine(1, b, -1, C.apply(y));
    const slopes = C.applyTransposed(r);
    for (const j of support) slopes[j] = 0;
    const steepest = Math.max(0, ...slopes);
    const optimal = steepest <= ORTHOGONAL * size;
    if (optimal || step > 3 * cols + 3) return { y: times(y, units), residual: norm2(r) / size, optimal };

    support.push(slopes.indexOf(steepest));
    // Move towards the unconstrained fit on the support, dropping each entry that reaches zero on the way.
    for (let blocked = 0; blocked >= 0;) {
      const fit = new PivotedQr(submatrix(C, range(rows), support)).solve(b);
      const lengths = support.map((j, k) => (fit[k] > 0 ? Infinity : y[j] / (y[j] - fit[k]) || 0));
      const length = Math.min(1, ...lengths);
      blocked = lengths.indexOf(length);
      support.forEach((j, k) => (y[j] = k === blocked ? 0 : Math.max(0, y[j] + length * (fit[k] - y[j]))));
      support = support.filter((j) => y[j] > 0);
    }
  }
}
