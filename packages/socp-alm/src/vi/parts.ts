// Parts of an inequality that share no unknown may differ greatly in size, so each has its own lengths.
import type { Matrix } from '@orthant/linalg';
import { coupledRows, forEachEntry, SparseBuilder } from '@orthant/linalg/internal';
import type { Cones } from '@orthant/steps/internal';

/** For each unknown, and then each row of g, the number of its part. */
export function partsOf(J: Matrix, Gy: Matrix, cones: Cones): Int32Array {
  const { rows: m, cols: n } = Gy;
  const links = new SparseBuilder(n + m, n + m);
  for (let i = 0; i < n + m; i++) links.add(i, i, 1);
  cones.heads().forEach((head, i) => links.add(n + i, n + head, 1));
  forEachEntry(J, (i, j, value) => value !== 0 && links.add(i, j, 1));
  forEachEntry(Gy, (i, j, value) => value !== 0 && links.add(n + i, j, 1));
  return coupledRows([links.build()], false);
}

/** For each entry, the largest magnitude in its part. */
export function largestInPart(parts: Int32Array, values: Float64Array): Float64Array {
  const largest = new Float64Array(parts.length);
  values.forEach((value, j) => (largest[parts[j]] = Math.max(largest[parts[j]], Math.abs(value))));
  return values.map((_, j) => largest[parts[j]]);
}
