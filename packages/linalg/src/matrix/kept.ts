// A matrix that has not changed since the last solve in a workspace is the same object as then. So whatever was derived
// from it can be found again, and nothing is converted twice.
import type { Allocate, Monitor } from '@orthant/core/internal';
import { compact } from './convert';
import { DenseMatrix } from './dense-matrix';
import { isMatrix, toOperator, valuesOf } from './input';
import { SparseMatrix } from './sparse-matrix';
import type { Triplets } from './triplets';
import type { LinearOperator, Matrix, MatrixInput, Operator } from './types';

interface Kept {
  /** Shares nothing with the caller. */
  readonly matrix: Matrix;
  /** The same in the storage that suits it. */
  readonly compacted: Matrix;
  /** A copy of the caller's triplets, if it gave those. */
  readonly triplets?: Triplets;
}

function areEqual(given: ArrayLike<unknown> | undefined, kept: ArrayLike<number>): boolean {
  if (given?.length !== kept.length) return false;
  for (let k = 0; k < kept.length; k++) if (given[k] !== kept[k]) return false;
  return true;
}

/** The same for typed arrays alone, which keeps that loop fast. */
export function haveSameEntries(a: Float64Array | Int32Array, b: Float64Array | Int32Array): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

export function haveSamePattern(A: Matrix, B: Matrix): boolean {
  if (A.rows !== B.rows || A.cols !== B.cols) return false;
  if (!(A instanceof SparseMatrix && B instanceof SparseMatrix))
    return A instanceof DenseMatrix && B instanceof DenseMatrix;
  return haveSameEntries(A.rowStart, B.rowStart) && haveSameEntries(A.col, B.col);
}

export function copyOf(A: Matrix): Matrix {
  return A instanceof DenseMatrix
    ? new DenseMatrix(A.rows, A.cols, A.data.slice())
    : new SparseMatrix(A.rows, A.cols, A.rowStart.slice(), A.col.slice(), A.value.slice());
}

function isTriplets(input: unknown): input is Triplets {
  return typeof input === 'object' && input !== null && 'row' in input && !isMatrix(input);
}

function hasTriplets(input: unknown, kept: Triplets): boolean {
  return (
    isTriplets(input) &&
    input.rows === kept.rows &&
    input.cols === kept.cols &&
    areEqual(input.value, kept.value) &&
    areEqual(input.row, kept.row) &&
    areEqual(input.col, kept.col)
  );
}

/** The checked field `name` of a problem, in sparse storage if it is nearly all zeros. `allocate` may lend the storage. */
export function toCoefficient(
  input: MatrixInput | LinearOperator,
  name: string,
  run?: Monitor,
  allocate?: Allocate,
): Matrix | Operator {
  const shelf = run?.structure.isLasting ? run.structure.keep(toCoefficient, () => new Map<string, Kept>()) : undefined;
  const last = shelf?.get(name);
  if (last?.triplets && hasTriplets(input, last.triplets)) return last.compacted;
  const A = toOperator(input, name, shelf ? undefined : allocate);
  if (!isMatrix(A)) return A;
  if (!shelf) return compact(A);
  if (last && haveSamePattern(A, last.matrix) && haveSameEntries(valuesOf(A), valuesOf(last.matrix)))
    return last.compacted;
  const matrix = copyOf(A);
  const triplets = isTriplets(input)
    ? {
        ...input,
        row: Int32Array.from(input.row),
        col: Int32Array.from(input.col),
        value: Float64Array.from(input.value),
      }
    : undefined;
  const kept = { matrix, compacted: compact(matrix), triplets };
  shelf.set(name, kept);
  return kept.compacted;
}
