import type { VectorInput } from '@orthant/core';
import { toVector, toVectorOr, type Run } from '@orthant/core/internal';
import { compact } from '../matrix/convert';
import { isMatrix, toOperator } from '../matrix/input';
import { checkSquare } from '../matrix/shape';
import type { LinearOperator, Matrix, MatrixInput, Operator } from '../matrix/types';
import { norm2 } from '../vector';
import { residualOf } from './krylov';
import { transposedOperator } from './lsqr';

/** A x = b. With more rows than columns, it is the least squares problem. */
export interface KrylovProblem {
  readonly A: MatrixInput | LinearOperator;
  readonly b: VectorInput;
  readonly x0?: VectorInput | null;
}

/** A checked linear system. */
export interface LinearSystem {
  readonly A: Matrix | Operator;
  readonly b: Float64Array;
  readonly x0: Float64Array;
  /** What the residual is measured against: ‖b‖₂, or ‖Aᵀb‖₂ for least squares, or 1 if that is zero. */
  readonly size: number;
}

function measure(A: Operator, r: Float64Array): number {
  return norm2(A.rows > A.cols ? transposedOperator(A, 'Least squares').apply(r, new Float64Array(A.cols)) : r);
}

export function toLinearSystem(problem: KrylovProblem, square: boolean): LinearSystem {
  const given = toOperator(problem.A, 'A');
  const A = isMatrix(given) ? compact(given) : given;
  if (square) checkSquare(A, 'A');
  const b = toVector(problem.b, 'b', A.rows);
  return { A, b, x0: toVectorOr(problem.x0, 'x0', A.cols, 0), size: measure(A, b) || 1 };
}

/** The convergence test of a linear system. */
export function linearResidual({ A, b, size }: LinearSystem, x: Float64Array, run: Run): number {
  run.countEvaluation();
  return measure(A, residualOf(A, b, x)) / size;
}
