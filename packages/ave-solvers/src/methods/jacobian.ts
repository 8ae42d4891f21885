import type { Run } from '@orthant/core/internal';
import { jacobianSource } from '@orthant/derivatives/internal';
import { add, diagonalMatrix, multiply, normInf, scale, shift, type Matrix, type SparseMatrix } from '@orthant/linalg';
import { scaled, SparseBuilder } from '@orthant/linalg/internal';
import { magnitude } from '../residual';
import type { Equation } from '../setup';

/** The slopes x / √(|x|² + ε²): for ε = 0, the signs, with 0 wherever |xᵢ| ≤ threshold ‖x‖∞. */
export function slopesOf(equation: Equation, x: Float64Array, threshold: number, epsilon: number = 0): Float64Array {
  const sizes = magnitude(equation, x, new Float64Array(x.length), epsilon);
  const floor = threshold * normInf(sizes);
  const mask = equation.complex ? ~1 : ~0;
  return x.map((value, i) => (sizes[i & mask] > floor ? value / sizes[i & mask] : 0));
}

/** The derivative D of |x|. Its pattern does not depend on the slopes, so a sparse analysis is reused. */
export function slopeMatrix({ complex }: Equation, slopes: Float64Array): SparseMatrix {
  if (!complex) return diagonalMatrix(slopes);
  const builder = new SparseBuilder(slopes.length, slopes.length, slopes.length);
  slopes.forEach((slope, i) => builder.add(i & ~1, i, slope));
  return builder.build();
}

/** J = A − B D. */
export function jacobianOf(equation: Equation<Matrix>, slopes: Float64Array): Matrix {
  const { A, B, complex } = equation;
  if (B && !complex) return add(A, scale(B, 1, slopes), 1, -1);
  if (!complex) return shift(A, scaled(-1, slopes));
  const D = slopeMatrix(equation, slopes);
  return add(A, B ? multiply(B, D) : D, 1, -1);
}

/** f′(x) given f(x), or nothing if the equation has no f. */
export type TermJacobian = (x: Float64Array, fx: Float64Array | undefined) => Matrix | undefined;

export function termJacobian({ f, jacobian, b }: Equation, run: Run): TermJacobian {
  const source = f && jacobianSource(f, { rows: b.length, cols: b.length, jacobian }, run);
  return (x, fx) => fx && source?.(x, fx);
}

export function plus(J: Matrix, extra: Matrix | undefined): Matrix {
  return extra ? add(J, extra) : J;
}
