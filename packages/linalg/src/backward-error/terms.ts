import { hasRows } from '../matrix/blocks';
import { DenseMatrix } from '../matrix/dense-matrix';
import type { Operator } from '../matrix/types';
import { axpy, probeVector, times } from '../vector';

/** Products with random signs that stand in for the entries of an operator. */
const PROBES = 3;

/** Adds a lower bound on |A| |x|, which is seldom far below it: the largest of a few |A (s ∘ x)| with |sⱼ| ≤ 1. */
function addProbedTerms(A: Operator, x: Float64Array, terms: Float64Array): void {
  const signs = probeVector(PROBES * x.length);
  const largest = new Float64Array(A.rows);
  const image = new Float64Array(A.rows);
  for (let k = 0; k < PROBES; k++) {
    A.apply(times(x, signs.subarray(k * x.length)), image);
    for (let i = 0; i < A.rows; i++) largest[i] = Math.max(largest[i], Math.abs(image[i]));
  }
  axpy(1, largest, terms);
}

/** Adds |A| |x| to `terms`. */
export function addTerms(A: Operator, x: Float64Array, terms: Float64Array): Float64Array {
  if (!hasRows(A)) addProbedTerms(A, x, terms);
  else if (A instanceof DenseMatrix) {
    const { rows, cols, data } = A;

    for (let i = 0, p = 0; i < rows; i++) {
      let total = 0;
      for (let j = 0; j < cols; j++) total += Math.abs(data[p++] * x[j]);
      terms[i] += total;
    }
  } else {
    const { rows, rowStart, col, value } = A;
    for (let i = 0, p = 0; i < rows; i++) {
      let total = 0;
      for (const end = rowStart[i + 1]; p < end; p++) total += Math.abs(value[p] * x[col[p]]);
      terms[i] += total;
    }
  }
  return terms;
}
