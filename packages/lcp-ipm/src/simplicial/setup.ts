import { InputError } from '@orthant/core';
import { ifItFits, toBounds, type Run } from '@orthant/core/internal';
import { add, diagonalOf, multiply, shift, toDense, transpose, type Matrix } from '@orthant/linalg';
import {
  gram,
  isDefinite,
  isMatrix,
  lanczosRange,
  linearSolver,
  valuesOf,
  type Operator,
} from '@orthant/linalg/internal';
import { loadLcp, type Lcp } from '../lcp/setup';
import type { CheckedProgram } from './problem';

export interface Program extends Lcp {
  readonly Q: Matrix;
  readonly b: Float64Array;
  readonly image: Matrix;
}

/** A negative eigenvalue this small, after equilibration, is rounding. */
const ROUNDING = 1e-9;

/** An A this full makes AᵀQ A dense, and the dense product is many times faster. */
const FULL = 0.25;

function forProducts(A: Matrix): Matrix {
  return valuesOf(A).length > FULL * A.rows * A.cols ? toDense(A) : A;
}

/** The symmetric part of AᵀQ A; as an operator, if its entries cannot fit. */
function reducedHessian(Q: Matrix, A: Matrix): Operator {
  const symmetric = (M: Matrix): Matrix => add(M, transpose(M), 0.5, 0.5);
  const entries = ifItFits(() => symmetric(multiply(transpose(A), multiply(Q, A))));
  if (entries) return entries;
  const S = symmetric(Q);
  return { rows: A.cols, cols: A.cols, apply: (y, out) => A.applyTransposed(S.apply(A.apply(y)), out) };
}

function isConvex({ M, units }: Lcp, run: Run): boolean {
  if (!isMatrix(M)) {
    const { min, max } = lanczosRange(M, 1e-3);
    return min >= -ROUNDING * max;
  }
  const allowance = units.map((unit) => ROUNDING / unit ** 2);
  return isDefinite(shift(M, allowance), linearSolver(run, { method: 'cholesky', illConditioned: true }));
}

function coefficientsOf({ x0, y0 }: CheckedProgram, A: Matrix): Float64Array | undefined {
  if (!x0) return y0;
  const side = A.applyTransposed(x0);
  // A warm start is only a help: it is dropped if finding it takes too much memory.
  return ifItFits(() => {
    const normal = gram(A);
    const solver = linearSolver(undefined);
    const floor = diagonalOf(normal).map((entry) => 1e-14 * entry || 1);
    return solver.factor(shift(normal, floor)) ? solver.solve(side) : undefined;
  });
}

/** The complementarity problem in y, with M = AᵀQ A and q = Aᵀb. */
export function loadProgram(checked: CheckedProgram, run: Run): Program {
  const { Q, b } = checked;
  const A = forProducts(checked.A);
  const lcp = loadLcp({
    M: reducedHessian(Q, A),
    q: A.applyTransposed(b),
    ...toBounds({}, A.cols, 0),
    start: coefficientsOf(checked, A),
  });
  if (!isConvex(lcp, run)) {
    throw new InputError(
      'Q must be positive semidefinite on the range of A. For a stationary point of another Q, use solveLcp.',
    );
  }
  return { ...lcp, Q, b, image: A };
}
