import { forEachEntry } from '../matrix/assemble';
import { DenseMatrix } from '../matrix/dense-matrix';
import { isMatrix, valuesOf } from '../matrix/input';
import { isSymmetric } from '../matrix/structure';
import { mapValues } from '../matrix/sums';
import type { Matrix, Operator } from '../matrix/types';
import { nearestPowerOfTwo, norm2, probeVector } from '../vector';
import type { Scaling } from './for-factors';
import { balanceMeans } from './means';
import { balanceLargest } from './ruiz';

/** Scaling by the diagonal is kept unless it leaves an entry above this. */
export const LARGEST_ENTRY: number = 100;
/** Each pass halves the exponents, so this many serve any range of doubles. */
const MAX_PASSES = 30;
/** Entries within this factor of 1 are balanced enough. */
const BALANCED = 4;
/** Magnitudes that differ by rounding alone still count as symmetric. */
const SYMMETRIC = 1e-12;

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

/** Ruiz's passes, kept symmetric. */
function balanceByLargest(M: Matrix, units: Float64Array): Float64Array {
  const largest = new Float64Array(M.rows);
  const measure = (): Float64Array => {
    largest.fill(0);
    forEachEntry(M, (i, j, value) => {
      const size = Math.abs(value) * units[i] * units[j];
      if (size > largest[i]) largest[i] = size;
      if (size > largest[j]) largest[j] = size;
    });
    return largest;
  };
  balanceLargest(units.fill(1), measure, MAX_PASSES, BALANCED);
  // A variable that M does not touch takes the typical unit of the others.
  const touched = units.filter((_, i) => largest[i] > 0).sort();
  return units.map((unit, i) => nearestPowerOfTwo(largest[i] > 0 ? unit : (touched.at(touched.length >> 1) ?? 1)));
}

/** Two scalings of a square matrix whose row i and column i belong together. */
export interface PairedScaling extends Scaling {
  /** A positive d for which diag(d) M diag(d) has entries up to about 1. It keeps symmetry and monotonicity. */
  readonly units: Float64Array;
}

/** Rows and columns each in their own units; but alike where the magnitudes are symmetric, which keeps monotonicity. */
function balanceApart(M: Matrix): Scaling {
  const { row, col } = balanceMeans(M);
  if (!isSymmetric(mapValues(M, Math.abs), SYMMETRIC)) return { row, col };
  const both = row.map((factor, i) => nearestPowerOfTwo(Math.sqrt(factor) * Math.sqrt(col[i])));
  return { row: both, col: both };
}

function unitsOfOperator(M: Operator, storage: Float64Array, diagonal?: Float64Array): Float64Array {
  if (diagonal?.every((entry) => entry > 0)) return diagonal.map((entry) => 1 / Math.sqrt(entry));
  const probe = probeVector(M.rows);
  return storage.fill(1 / Math.sqrt(norm2(M.apply(probe, storage)) / norm2(probe) || 1));
}

/** `row` and `col` are the same vector as `units`, unless the diagonal fails to balance a matrix. */
export function scalePairs(M: Operator, storage: Float64Array, diagonal?: Float64Array): PairedScaling {
  if (isMatrix(M) && !balanceByDiagonal(M, storage)) return { units: balanceByLargest(M, storage), ...balanceApart(M) };
  const units = isMatrix(M) ? storage : unitsOfOperator(M, storage, diagonal);
  return { units, row: units, col: units };
}
