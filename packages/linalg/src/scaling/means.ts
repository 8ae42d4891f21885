import { finish, seededRandom, type Run, type Work } from '@orthant/core/internal';
import { addTerms } from '../backward-error/terms';
import { hasRows, type Entries } from '../matrix/blocks';
import { isMatrix, transposedOperator } from '../matrix/input';
import { rowSums } from '../matrix/norms';
import { RowView } from '../matrix/row-view';
import { add, mapValues } from '../matrix/sums';
import type { Matrix, Operator } from '../matrix/types';
import { nearestPowerOfTwo, normInf, times } from '../vector';
import { scaleRowsAndColumns, type Scaling } from './for-factors';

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
export function balanceMeans(A: Matrix, settings?: MeanSettings): Scaling {
  return finish(balancingMeans(A, settings));
}

/** The same, with a pause after each pass. */
export function* balancingMeans(
  A: Matrix,
  { rowWeights, start, passes = MAX_PASSES }: MeanSettings = {},
): Work<Scaling> {
  const sizes = mapValues(A, Math.abs);
  const pattern = mapValues(sizes, Math.sign);
  const weights = rowWeights ?? new Float64Array(A.rows).fill(1);
  const inRow = rowSums(pattern);
  const inColumn = pattern.applyTransposed(weights);
  const row = new Float64Array(A.rows).fill(1);
  const col = start?.slice() ?? new Float64Array(A.cols).fill(1);
  const inRows = new Float64Array(A.rows);
  const totals = new Float64Array(A.cols);
  for (let pass = 0, change = Infinity; ; pass++) {
    sizes.apply(col, inRows);
    for (let i = 0; i < row.length; i++) if (inRows[i] > 0) row[i] = inRow[i] / inRows[i];
    if (pass === passes || change < SETTLED) break;
    yield;
    sizes.applyTransposed(times(row, weights, inRows), totals);
    change = 1;
    for (let j = 0; j < col.length; j++) {
      const next = totals[j] > 0 ? inColumn[j] / totals[j] : col[j];
      if (next > change * col[j] || col[j] > change * next) change = Math.max(next / col[j], col[j] / next);
      col[j] = next;
    }
  }
  return { row: row.map(nearestPowerOfTwo), col: col.map(nearestPowerOfTwo) };
}

/** Products that estimate the sizes of the rows, or of the columns, in each pass over an operator. */
const PROBES = 6;

/**
 * The like for an operator, from products with random vectors. Without a transpose, only the rows are scaled. Each
 * product is an evaluation of the `run`.
 */
export function* balancingByProbes(A: Operator, run?: Run): Work<Scaling> {
  const random = seededRandom(1);
  function* reciprocals(M: Operator, factors: Float64Array): Work<Float64Array> {
    const sizes = new Float64Array(M.rows);
    const image = new Float64Array(M.rows);
    for (let k = 0; k < PROBES; k++) {
      run?.countEvaluation();
      M.apply(
        factors.map((factor) => (random() < 0.5 ? -factor : factor) * (0.75 + random() / 2)),
        image,
      );
      for (let i = 0; i < M.rows; i++) sizes[i] += Math.abs(image[i]) / PROBES;
      yield;
    }
    return sizes.map((size) => 1 / (size || 1));
  }
  let col: Float64Array = new Float64Array(A.cols).fill(1);
  for (let pass = 0; A.applyTransposed && pass < MAX_PASSES; pass++)
    col = yield* reciprocals(transposedOperator(A, 'Scaling'), yield* reciprocals(A, col));
  return { row: (yield* reciprocals(A, col)).map(nearestPowerOfTwo), col: col.map(nearestPowerOfTwo) };
}

/** Units that differ by more than this slow an iteration, or mislead its choices. */
const WIDEST_SPREAD = 2 ** 10;

/** Whether the rows, or then the columns, differ widely in size. It takes one pass. An operator shows only its rows. */
export function isBadlyScaled(A: Operator): boolean {
  const isWide = (sizes: Float64Array): boolean =>
    normInf(sizes) * normInf(sizes.map((size) => size && 1 / size)) > WIDEST_SPREAD;
  if (!isMatrix(A)) return isWide(addTerms(A, new Float64Array(A.cols).fill(1), new Float64Array(A.rows)));
  const { row, col } = scaleRowsAndColumns(A);
  return isWide(row) || isWide(col);
}

/** |A| + |B| + …, for matrices of one shape. */
export function sumOfSizes(matrices: readonly Entries[]): Matrix {
  const sizes = matrices.map((A) => mapValues(A instanceof RowView ? A.sorted() : A, Math.abs));
  return sizes.reduce((total, next) => add(total, next));
}

/** One scaling for several matrices of one shape. Among operators, the first stands for all. */
export function balancingTogether(matrices: readonly Operator[], run?: Run): Work<Scaling> {
  return matrices.every(hasRows) ? balancingMeans(sumOfSizes(matrices)) : balancingByProbes(matrices[0], run);
}
