import type { VectorInput } from '@orthant/core';
import { isAbsent, toVector } from '@orthant/core/internal';
import { toMatrix, type Matrix, type MatrixInput } from '@orthant/linalg';
import { checkShape, compact } from '@orthant/linalg/internal';

/** Minimize ½ xᵀQ x + bᵀx over the cone x = A y, y ≥ 0. Q must be semidefinite on the range of A. */
export interface SimplicialQpProblem {
  readonly Q: MatrixInput;
  readonly b: VectorInput;
  readonly A: MatrixInput;
  /** A warm start, as x or as its coefficients y. */
  readonly x0?: VectorInput | null;
  readonly y0?: VectorInput | null;
}

export interface CheckedProgram {
  readonly Q: Matrix;
  readonly b: Float64Array;
  readonly A: Matrix;
  readonly x0?: Float64Array;
  readonly y0?: Float64Array;
}

export function checkProgram(problem: SimplicialQpProblem): CheckedProgram {
  const Q = compact(toMatrix(problem.Q, 'Q'));
  const A = compact(toMatrix(problem.A, 'A'));
  checkShape(Q, 'Q', A.rows, A.rows);
  const b = toVector(problem.b, 'b', A.rows);
  if (!isAbsent(problem.y0)) return { Q, b, A, y0: toVector(problem.y0, 'y0', A.cols) };
  return { Q, b, A, x0: isAbsent(problem.x0) ? undefined : toVector(problem.x0, 'x0', A.rows) };
}
