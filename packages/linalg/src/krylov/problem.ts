import type { VectorInput } from '@orthant/core';
import { toVector, toVectorOr, type Monitor } from '@orthant/core/internal';
import { toCoefficient } from '../matrix/kept';
import { checkSquare } from '../matrix/shape';
import type { LinearOperator, Matrix, MatrixInput, Operator } from '../matrix/types';

/** A x = b. With more rows than columns, it is the least squares problem. */
export interface KrylovProblem {
  readonly A: MatrixInput | LinearOperator;
  readonly b: VectorInput;
  readonly x0?: VectorInput | null;
}

/** A checked linear system. */
export interface CheckedSystem {
  readonly A: Matrix | Operator;
  readonly b: Float64Array;
  readonly x0: Float64Array;
}

export function checkSystem(problem: KrylovProblem, square: boolean, run?: Monitor): CheckedSystem {
  const A = toCoefficient(problem.A, 'A', run);
  if (square) checkSquare(A, 'A');
  const b = toVector(problem.b, 'b', A.rows);
  return { A, b, x0: toVectorOr(problem.x0, 'x0', A.cols, 0) };
}
