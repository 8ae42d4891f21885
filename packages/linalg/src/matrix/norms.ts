import { InputError } from '@orthant/core';
import { norm2, normInf } from '../vector';
import { forEachEntry } from './assemble';
import { asMatrix, valuesOf } from './input';
import { SparseMatrix } from './sparse-matrix';
import type { Matrix, MatrixInput } from './types';

/** Σⱼ |aᵢⱼ| for each row i. */
export function rowSums(A: Matrix): Float64Array {
  const values = valuesOf(A);
  const sums = new Float64Array(A.rows);
  const rowStart = A instanceof SparseMatrix ? A.rowStart : undefined;
  for (let i = 0, p = 0; i < A.rows; i++) {
    let sum = 0;
    for (const end = rowStart ? rowStart[i + 1] : p + A.cols; p < end; p++) sum += Math.abs(values[p]);
    sums[i] = sum;
  }
  return sums;
}

/** Σᵢ |aᵢⱼ| for each column j. */
function columnSums(A: Matrix): Float64Array {
  const sums = new Float64Array(A.cols);
  forEachEntry(A, (_, j, value) => (sums[j] += Math.abs(value)));
  return sums;
}

/** The largest column sum, the largest row sum, the Frobenius norm, or the largest magnitude of an entry. */
export function matrixNorm(input: MatrixInput, kind: 'one' | 'infinity' | 'frobenius' | 'max' = 'frobenius'): number {
  const A = asMatrix(input);
  if (kind === 'one') return normInf(columnSums(A));
  if (kind === 'infinity') return normInf(rowSums(A));
  if (kind === 'frobenius') return norm2(valuesOf(A));
  if (kind === 'max') return normInf(valuesOf(A));
  throw new InputError(`kind must be 'one', 'infinity', 'frobenius' or 'max', but is '${kind}'.`);
}
