import { DenseMatrix, norm2, type Matrix } from '@orthant/linalg';
import {
  forEachEntry,
  isMatrix,
  nearestPowerOfTwo,
  probeVector,
  valuesOf,
  type Operator,
} from '@orthant/linalg/internal';

/** Scaling by the diagonal is kept unless it leaves an entry above this. */
const LARGEST_ENTRY = 100;
const MAX_PASSES = 30;

/** Scales the diagonal to 1, which balances any semidefinite matrix. False if that fails for this one. */
function balanceByDiagonal(M: Matrix, units: Float64Array): boolean {
  const n = M.rows;
  const values = valuesOf(M);
  const sparse = M instanceof DenseMatrix ? undefined : M;
  for (let i = 0; i < n; i++) {
    const entry = sparse ? sparse.get(i, i) : values[i * n + i];
    if (!(entry > 0)) return false;
    units[i] = 1 / Math.sqrt(entry);
  }
  for (let i = 0, p = 0; i < n; i++) {
    const limit = LARGEST_ENTRY / units[i];
    if (sparse) {
      for (const end = sparse.rowStart[i + 1]; p < end; p++)
        if (Math.abs(values[p]) * units[sparse.col[p]] > limit) return false;
    } else {
      for (let j = 0; j < n; j++, p++) if (Math.abs(values[p]) * units[j] > limit) return false;
    }
  }
  return true;
}

/** D. Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices", 2001, kept symmetric. */
function balanceByLargest(M: Matrix, units: Float64Array): Float64Array {
  const largest = new Float64Array(M.rows);
  units.fill(1);
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    largest.fill(0);
    forEachEntry(M, (i, j, value) => {
      const size = Math.abs(value) * units[i] * units[j];
      if (size > largest[i]) largest[i] = size;
      if (size > largest[j]) largest[j] = size;
    });
    if (largest.every((size) => size === 0 || (size > 0.25 && size < 4))) break;
    largest.forEach((size, i) => (units[i] /= nearestPowerOfTwo(Math.sqrt(size || 1))));
  }
  // A variable that M does not touch takes the typical unit of the others.
  const touched = units.filter((_, i) => largest[i] > 0).sort();
  return units.map((unit, i) => (largest[i] > 0 ? unit : (touched.at(touched.length >> 1) ?? 1)));
}

/** A positive d for which diag(d) M diag(d) has entries up to about 1. It keeps symmetry and monotonicity. `units` is storage for it. */
export function equilibrate(M: Operator, units: Float64Array, diagonal?: Float64Array): Float64Array {
  if (isMatrix(M)) return balanceByDiagonal(M, units) ? units : balanceByLargest(M, units);
  if (diagonal?.every((entry) => entry > 0)) return diagonal.map((entry) => 1 / Math.sqrt(entry));
  const probe = probeVector(M.rows);
  return units.fill(1 / Math.sqrt(norm2(M.apply(probe, units)) / norm2(probe) || 1));
}
