import type { VectorFunction } from '@orthant/core';
import type { DenseMatrix } from './dense-matrix';
import type { SparseMatrix } from './sparse-matrix';
import type { Triplets } from './triplets';

/** What is read of an ml-matrix `Matrix`. */
export interface MlMatrixLike {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

export type Matrix = DenseMatrix | SparseMatrix;

/** A matrix as callers give it: an array of rows, an ml-matrix `Matrix`, triplets, or one of the two classes. */
export type MatrixInput = ArrayLike<ArrayLike<number>> | MlMatrixLike | Triplets | Matrix;

/** A matrix known only by its products. Both matrix classes are operators. */
export interface LinearOperator {
  readonly rows: number;
  readonly cols: number;
  /** A x. */
  readonly apply: VectorFunction;
  /** Aᵀ x, for the methods that need it. */
  readonly applyTransposed?: VectorFunction;
}

/** An operator that can be trusted to leave `x` alone and to fill and return `out`, which must not be `x`. */
export interface Operator {
  readonly rows: number;
  readonly cols: number;
  apply(x: Float64Array, out: Float64Array): Float64Array;
  applyTransposed?(x: Float64Array, out: Float64Array): Float64Array;
}
