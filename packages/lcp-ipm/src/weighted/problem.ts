import { InputError, type VectorInput } from '@orthant/core';
import { isAbsent, toVector, toVectorOr } from '@orthant/core/internal';
import { toMatrix, type Matrix, type MatrixInput } from '@orthant/linalg';
import { compact } from '@orthant/linalg/internal';

/** Find x ≥ 0, y and s ≥ 0 with A x = b, s = Aᵀy + c and xᵢ sᵢ = weightsᵢ. */
export interface WeightedLcpProblem {
  readonly A: MatrixInput;
  readonly b: VectorInput;
  /** Nonnegative. With all zero, the problem is the linear program of minimizing cᵀx. */
  readonly weights: VectorInput;
  /** Zero, if left out. */
  readonly c?: VectorInput | null;
  /** A start. Each part is used if it makes x, or s, strictly positive, or if together they are the answer. */
  readonly x0?: VectorInput | null;
  readonly y0?: VectorInput | null;
}

export function checkNonnegative(values: Float64Array, name: string): Float64Array {
  const i = values.findIndex((value) => value < 0);
  if (i >= 0) throw new InputError(`${name}[${i}] must not be negative, but is ${values[i]}.`);
  return values;
}

export interface CheckedWeighted {
  readonly A: Matrix;
  readonly b: Float64Array;
  readonly c: Float64Array;
  readonly weights: Float64Array;
  readonly x0: Float64Array;
  readonly y0?: Float64Array;
}

export function checkWeighted(problem: WeightedLcpProblem): CheckedWeighted {
  const A = compact(toMatrix(problem.A, 'A'));
  return {
    A,
    weights: checkNonnegative(toVector(problem.weights, 'weights', A.cols), 'weights'),
    b: toVector(problem.b, 'b', A.rows),
    c: toVectorOr(problem.c, 'c', A.cols, 0),
    x0: toVectorOr(problem.x0, 'x0', A.cols, 0),
    y0: isAbsent(problem.y0) ? undefined : toVector(problem.y0, 'y0', A.rows),
  };
}
