import { InputError, type VectorInput } from '@orthant/core';
import { checkFields, fieldsOf, toVector, toVectorOr } from '@orthant/core/internal';
import {
  add,
  blockMatrix,
  DenseMatrix,
  identity,
  scale,
  shift,
  toDense,
  toMatrix,
  transpose,
  type Matrix,
  type MatrixInput,
} from '@orthant/linalg';
import { axpy, checkSquare, combine, linearSolver, scaled } from '@orthant/linalg/internal';
import type { AveProblem } from '../problem';
import { toPlainEquation } from '../setup';

/** An equivalent problem of another kind. */
export interface Conversion<Problem> {
  readonly problem: Problem;
  /** Turns a solution of `problem` into one of the original. */
  recover(solution: VectorInput): Float64Array;
}

/**
 * Writes the complementarity problem 0 ≤ z ⟂ w = M z + q ≥ 0 as (M + I) x − (M − I)|x| = q, where z = |x| − x and
 * w = |x| + x. It holds for any M.
 */
export function lcpToAve(lcp: {
  readonly M: MatrixInput;
  readonly q: VectorInput;
}): Conversion<{ A: Matrix; B: Matrix; b: Float64Array }> {
  checkFields(lcp, fieldsOf('lcp'));
  const M = toMatrix(lcp.M, 'M');
  checkSquare(M, 'M');
  const n = M.rows;
  const { lower, upper } = lcp as { lower?: unknown; upper?: unknown };
  const bounded =
    (lower != null && toVector(lower, 'lower', undefined, true).some(Boolean)) ||
    toVectorOr(upper, 'upper', n, Infinity).some(Number.isFinite);
  if (bounded) throw new InputError('lcpToAve takes only lower = 0 and upper = Infinity.');
  return {
    problem: { A: shift(M, 1), B: shift(M, -1), b: toVector(lcp.q, 'q', n) },
    recover: (solution) => toVector(solution, 'solution', n).map((x) => Math.abs(x) - x),
  };
}

/**
 * Writes A x − B|x| = b as a problem for `solveLcp`, in z = |x| − x. A dense equation with A − B nonsingular gives
 * M = (A − B)⁻¹(A + B) and q = 2 (A − B)⁻¹ b. Any other gives a sparse mixed problem in (z, x), with x free.
 */
export function aveToLcp(ave: AveProblem): Conversion<{ M: Matrix; q: Float64Array; lower?: Float64Array }> {
  const { A, b, B = identity(b.length) } = toPlainEquation(ave, 'aveToLcp');
  const n = b.length;
  const difference = add(A, B, 1, -1);
  const solver = linearSolver(undefined);
  if (difference instanceof DenseMatrix && solver.factor(difference)) {
    const columns = transpose(toDense(add(A, B)));
    for (let j = 0; j < n; j++) columns.data.set(solver.solveRefined(columns.data.subarray(j * n, (j + 1) * n)), j * n);
    const M = transpose(columns);
    const q = scaled(2, solver.solveRefined(b));
    const recover = (solution: VectorInput): Float64Array => {
      const z = toVector(solution, 'solution', n);
      return combine(0.5, axpy(1, q, M.apply(z)), -0.5, z);
    };
    return { problem: { M, q }, recover };
  }
  // |x| = z + x, so the slack is w = z + 2x, and the equation reads (A − B) x − B z = b.
  const M = blockMatrix([
    [identity(n), scale(identity(n), 2)],
    [scale(B, -1), difference],
  ]);
  const q = new Float64Array(2 * n);
  q.set(scaled(-1, b), n);
  return {
    problem: { M, q, lower: new Float64Array(2 * n).fill(-Infinity, n) },
    recover: (solution) => toVector(solution, 'solution', 2 * n).slice(n),
  };
}
