import type { Matrix, SparseMatrix } from '@orthant/linalg';
import { forEachEntry, SparseBuilder } from '@orthant/linalg/internal';
import type { ConeOperator } from '@orthant/steps/internal';

/**
 * A sparse matrix whose Schur complement on its leading n by n block is I + J + Gyᵀ V Gd. The further unknowns are
 * V Gd d, and for each cone above size 1 the components of Gd d along its two axes, so that V is never formed.
 */
export function borderedMatrix(J: Matrix, Gy: Matrix, V: ConeOperator, Gd: Matrix): SparseMatrix {
  const { cones, rest, plus, minus, axis } = V;
  const { rows: m, cols: n } = Gy;
  const extraOf = new Int32Array(m).fill(-1);
  const isHead = new Uint8Array(m);
  let order = n + m;
  for (let k = 0; k < cones.count; k++) {
    if (cones.start[k + 1] === cones.start[k] + 1) continue;
    extraOf.fill(order, cones.start[k], cones.start[k + 1]);
    isHead[cones.start[k]] = 1;
    order += 2;
  }
  const builder = new SparseBuilder(order, order);
  for (let i = 0; i < order; i++) builder.add(i, i, i < n ? 1 : -1);
  builder.addBlock(0, 0, J);
  forEachEntry(Gy, (i, j, value) => builder.add(j, n + i, value));
  const mirrored = (i: number): number => (isHead[i] ? 1 : -axis[i]);
  forEachEntry(Gd, (i, j, value) => {
    builder.add(n + i, j, rest[i] * value);
    if (extraOf[i] < 0) return;
    builder.add(extraOf[i], j, axis[i] * value);
    builder.add(extraOf[i] + 1, j, mirrored(i) * value);
  });
  for (let k = 0; k < cones.count; k++) {
    for (let i = cones.start[k]; i < cones.start[k + 1] && extraOf[i] >= 0; i++) {
      builder.add(n + i, extraOf[i], ((plus[k] - rest[i]) * axis[i]) / 2);
      builder.add(n + i, extraOf[i] + 1, ((minus[k] - rest[i]) * mirrored(i)) / 2);
    }
  }
  return builder.build();
}
