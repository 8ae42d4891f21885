import type { Complex, VectorInput } from '@orthant/core';
import { isAbsent, type Monitor } from '@orthant/core/internal';
import type { LinearOperator, MatrixInput } from '@orthant/linalg';
import {
  checkSquare,
  checkSystem,
  isComplex,
  toInterleaved,
  toRealForm,
  type CheckedSystem,
} from '@orthant/linalg/internal';

/** A x = b, with A square. */
export interface LinearProblem {
  readonly A: MatrixInput | LinearOperator;
  readonly b: VectorInput;
  readonly x0?: VectorInput | null;
}

/** A x = b, where any of the fields may be complex. */
export interface ComplexLinearProblem {
  readonly A: MatrixInput | Complex<MatrixInput>;
  readonly b: VectorInput | Complex<VectorInput>;
  readonly x0?: VectorInput | Complex<VectorInput> | null;
}

export type AnyLinearProblem = LinearProblem | ComplexLinearProblem;

/** A checked system. A complex one is held in its interleaved real form. */
export interface CheckedLinear extends CheckedSystem {
  readonly complex: boolean;
}

export function hasComplexData({ A, b, x0 }: AnyLinearProblem): boolean {
  return [A, b, x0].some(isComplex);
}

function realForm({ A, b, x0 }: ComplexLinearProblem): LinearProblem {
  const matrix = toRealForm(A, 'A');
  checkSquare({ rows: matrix.rows / 2, cols: matrix.cols / 2 }, 'A');
  const n = matrix.rows / 2;
  return { A: matrix, b: toInterleaved(b, 'b', n), x0: isAbsent(x0) ? null : toInterleaved(x0, 'x0', n) };
}

export function checkLinear(input: AnyLinearProblem, run?: Monitor): CheckedLinear {
  const complex = hasComplexData(input);
  return {
    ...checkSystem(complex ? realForm(input as ComplexLinearProblem) : (input as LinearProblem), true, run),
    complex,
  };
}
