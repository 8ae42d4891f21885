import type { Run } from '@orthant/core/internal';
import type { Scaling } from '../scaling/for-factors';
import { norm2, normInf, probeVector, sum, times } from '../vector';
import { SparseBuilder } from './assemble';
import { isMatrix } from './input';
import { scale } from './sums';
import type { Matrix, Operator } from './types';

/** Up to this many columns, reading an operator costs fewer products than a hard solve. */
const MOST_READ = 500;

/** The entries of an operator with few columns, from a product with each unit vector. */
export function* readEntries(A: Operator, run: Run): Generator<undefined, Matrix | undefined, void> {
  if (A.cols > MOST_READ) return undefined;
  const builder = new SparseBuilder(A.rows, A.cols);
  const unit = new Float64Array(A.cols);
  const column = new Float64Array(A.rows);
  for (let j = 0; j < A.cols; j++) {
    run.countEvaluation();
    unit.fill(0)[j] = 1;
    if (!(normInf(A.apply(unit, column)) < Infinity)) return undefined;
    column.forEach((value, i) => value !== 0 && builder.add(i, j, value));
    yield;
  }
  return builder.build();
}

/** diag(row) A diag(col), which is a matrix if A is one. */
export function scaleOperator(A: Operator, { row, col }: Scaling): Operator {
  if (isMatrix(A)) return scale(A, row, col);
  const backward = A.applyTransposed?.bind(A);
  return {
    rows: A.rows,
    cols: A.cols,
    apply: (x, out) => times(A.apply(times(x, col), out), row, out),
    applyTransposed: backward && ((y, out) => times(backward(times(y, row), out), col, out)),
  };
}

/** Whether a square operator has uᵀA v = vᵀA u, to rounding, for two vectors with no pattern. */
export function looksSymmetric(A: Operator): boolean {
  const probes = probeVector(2 * A.rows);
  const u = probes.slice(0, A.rows);
  const v = probes.slice(A.rows);
  const forward = times(u, A.apply(v, new Float64Array(A.rows)));
  const backward = times(v, A.apply(u, new Float64Array(A.rows)));
  return Math.abs(sum(forward) - sum(backward)) <= Math.sqrt(Number.EPSILON) * norm2(forward);
}
