import { blockMatrix, toSparse, triangle, type Matrix } from '@orthant/linalg';
import type { Highs, ModelData } from 'highs';
import type { ProblemOf } from '../verify/optimality';
import type { Instance } from './instances';

function compressed(A: Matrix): { starts: Int32Array; indices: Int32Array; values: Float64Array } {
  const { rowStart, col, value } = toSparse(A);
  return { starts: rowStart, indices: col, values: value };
}

/** HiGHS takes arrays, so no text is parsed on the clock. Its multipliers have the other sign. */
export function highsCall(highs: Highs, { problem }: Instance, accuracy: number): () => object {
  const { P, c, A, b = [], G, h, cones, lower } = problem as ProblemOf<'socp'>;
  if (cones.some((size) => size > 1)) throw new Error('This package takes no cones.');
  const shape = { numCols: c.length, numRows: b.length + h.length };
  const data: ModelData = {
    ...shape,
    colCost: c,
    colLower: lower ?? c.map(() => -Infinity),
    colUpper: c.map(() => Infinity),
    rowLower: [...b, ...h.map(() => -Infinity)],
    rowUpper: [...b, ...h],
    matrix: { format: 'csr', ...shape, ...compressed(A ? blockMatrix([[A], [G]]) : G) },
    // The rows of the upper triangle are the columns of the lower one.
    hessian: P && { format: 'triangular', dimension: c.length, ...compressed(triangle(P, 'upper')) },
  };
  const options = { output_flag: false, primal_feasibility_tolerance: accuracy, dual_feasibility_tolerance: accuracy };
  return () =>
    highs.withModel(data, (model) => {
      model.options.set(P ? { ...options, qp_regularization_value: accuracy } : options);
      model.run();
      const { colValue, colDual, rowDual } = model.getSolution();
      const multipliers = rowDual.map((value) => -value);
      return {
        x: colValue,
        y: multipliers.subarray(0, b.length),
        z: multipliers.subarray(b.length),
        boundMultipliers: colDual.map((value) => -value),
      };
    });
}
