import type { Work } from '@orthant/core/internal';
import { toSparse } from '../matrix/convert';
import { rowSums } from '../matrix/norms';
import { findEntry, type SparseMatrix } from '../matrix/sparse-matrix';
import { diagonalOf } from '../matrix/structure';
import { shift } from '../matrix/sums';
import type { Matrix } from '../matrix/types';
import { times } from '../vector';
import type { Precondition } from './krylov';

/** Division by the diagonal; with `definite`, by its magnitudes. A zero entry counts as 1. */
export function diagonalPreconditioner(A: Matrix, definite: boolean): Precondition {
  const inverse = diagonalOf(A).map((entry) => 1 / ((definite ? Math.abs(entry) : entry) || 1));
  return (r, out) => times(r, inverse, out);
}

/** A pivot below this fraction of its row counts as a breakdown. */
const BREAKDOWN = 1e-8;

/** Updates of an entry between two pauses, which take a few milliseconds. */
const PAUSE_EFFORT = 1e6;

/**
 * Gaussian elimination in place, on the pattern only. `relaxation` times the dropped fill goes to the diagonal.
 * The diagonal is left holding the pivots' reciprocals.
 */
function* eliminateOnPattern(
  A: SparseMatrix,
  diagonal: Int32Array,
  sizes: Float64Array,
  definite: boolean,
  relaxation: number,
): Work<boolean> {
  const position = new Int32Array(A.rows).fill(-1);
  for (let i = 0, effort = 0; i < A.rows; i++) {
    effort += eliminateRow(A, i, diagonal, position, relaxation);
    const pivot = A.value[diagonal[i]];
    if (!((definite ? pivot : Math.abs(pivot)) > BREAKDOWN * sizes[i])) return false;
    A.value[diagonal[i]] = 1 / pivot;
    if (effort < PAUSE_EFFORT) continue;
    effort = 0;
    yield;
  }
  return true;
}

/** Subtracts the earlier rows from row i, and returns the number of entries visited. */
function eliminateRow(
  { rowStart, col, value }: SparseMatrix,
  i: number,
  diagonal: Int32Array,
  position: Int32Array,
  relaxation: number,
): number {
  let effort = rowStart[i + 1] - rowStart[i];
  for (let p = rowStart[i]; p < rowStart[i + 1]; p++) position[col[p]] = p;
  for (let p = rowStart[i]; p < diagonal[i]; p++) {
    const k = col[p];
    const multiplier = (value[p] *= value[diagonal[k]]);
    effort += rowStart[k + 1] - diagonal[k];
    for (let q = diagonal[k] + 1; q < rowStart[k + 1]; q++) {
      if (position[col[q]] >= rowStart[i]) value[position[col[q]]] -= multiplier * value[q];
      else value[diagonal[i]] -= relaxation * multiplier * value[q];
    }
  }
  return effort;
}

/**
 * Incomplete LU with no fill, which for a symmetric matrix is incomplete Cholesky. After a breakdown (with `definite`,
 * a pivot that is not positive) it starts again with a heavier diagonal. A `relaxation` near 1 nearly keeps the row sums,
 * which suits discretized diffusion.
 */
export function* incompletePreconditioner(
  matrix: Matrix,
  definite: boolean,
  relaxation: number = 0,
): Work<Precondition> {
  const A = toSparse(matrix);
  const sizes = rowSums(A).map((size) => size || 1);
  const entries = diagonalOf(A);
  let factor = shift(A, 0);
  const { rows, rowStart, col } = factor;
  const diagonal = rowStart.subarray(1).map((_, i) => findEntry(factor, i, i));
  // A weight above 2 makes any finite matrix diagonally dominant.
  for (
    let weight = 1e-3;
    !(yield* eliminateOnPattern(factor, diagonal, sizes, definite, weight > 1e-3 ? 0 : relaxation));
    weight *= 4
  ) {
    yield;
    if (weight > 20) return diagonalPreconditioner(A, definite);
    factor = shift(
      A,
      sizes.map((size, i) => (entries[i] < 0 && !definite ? -weight : weight) * size),
    );
  }
  const { value } = factor;
  return (r, out) => {
    for (let i = 0; i < rows; i++) {
      let sum = r[i];
      for (let p = rowStart[i], end = diagonal[i]; p < end; p++) sum -= value[p] * out[col[p]];
      out[i] = sum;
    }
    for (let i = rows - 1; i >= 0; i--) {
      let sum = out[i];
      const end = diagonal[i];
      for (let p = rowStart[i + 1] - 1; p > end; p--) sum -= value[p] * out[col[p]];
      out[i] = sum * value[end];
    }
    return out;
  };
}
