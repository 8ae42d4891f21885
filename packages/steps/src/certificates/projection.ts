import type { Monitor, Work } from '@orthant/core/internal';
import { blockMatrix, identity, normInf, scale, submatrix, transpose, type SparseMatrix } from '@orthant/linalg';
import { addTerms, linearSolver, range } from '@orthant/linalg/internal';

/** Keeps the projection defined where rows are dependent. The rows have been scaled to size 1. */
const RIDGE = 1e-13;
/** Each refinement gains several digits, unless the rows are nearly dependent. */
const REFINEMENTS = 12;

/**
 * Moves vectors onto the null space of K, by the least change relative to `weights`. An entry of weight zero stays.
 * Refinement goes on until each row of K v vanishes to the rounding of its terms, or gains no more.
 */
export function* nullProjection(
  K: SparseMatrix,
  weights: Float64Array,
  run: Monitor,
): Work<(v: Float64Array) => Float64Array> {
  const terms = addTerms(K, weights, new Float64Array(K.rows));
  const rows = range(K.rows).filter((i) => terms[i] > 0);
  const cols = range(K.cols).filter((j) => weights[j] !== 0);
  const balanced = submatrix(
    scale(
      K,
      terms.map((size) => 1 / (size || 1)),
      weights,
    ),
    rows,
    cols,
  );
  const signs = new Int8Array(cols.length + rows.length).fill(1).fill(-1, cols.length);
  const solver = linearSolver(run, {
    method: 'ldl',
    signs,
    regularization: { threshold: RIDGE / 100, replacement: 1 },
  });
  const isFactored =
    rows.length > 0 &&
    (yield* solver.factoring(
      blockMatrix([
        [scale(identity(cols.length), Math.sqrt(RIDGE)), transpose(balanced)],
        [balanced, scale(identity(rows.length), -Math.sqrt(RIDGE))],
      ]),
    ));
  return (start) => {
    const v = start.slice();
    const side = new Float64Array(signs.length);
    for (let count = 0, last = Infinity; isFactored && count < REFINEMENTS; count++) {
      const image = K.apply(v);
      side.fill(0);
      rows.forEach((i, k) => (side[cols.length + k] = image[i] / terms[i]));
      const size = normInf(side);
      if (!(size > Number.EPSILON && size < last)) break;
      last = size;
      solver.solve(side, side);
      cols.forEach((j, k) => (v[j] -= weights[j] * side[k]));
    }
    return v;
  };
}
