import { InputError } from '@orthant/core';
import { ifItFits, toBounds, type Run, type Work } from '@orthant/core/internal';
import { add, diagonalOf, multiply, shift, SparseMatrix, toDense, transpose, type Matrix } from '@orthant/linalg';
import {
  addTerms,
  axpy,
  combine,
  findingLanczosRange,
  forEachEntry,
  gram,
  isDefinite,
  isMatrix,
  linearSolver,
  SparseBuilder,
  times,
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

/** Solving for the coefficients of x0 leaves about this share of its terms as noise. */
const UNSEEN = 1e-13;

/** An A this full makes AᵀQ A dense, and the dense product is many times faster. */
const FULL = 0.25;

function forProducts(A: Matrix): Matrix {
  return valuesOf(A).length > FULL * A.rows * A.cols ? toDense(A) : A;
}

/**
 * Clears the rounding from the lines of M = AᵀQ A that belong to directions without curvature. A semidefinite Q has
 * |qᵢₖ| ≤ √(qᵢᵢ qₖₖ), so the terms of mᵢⱼ add up to at most tᵢ tⱼ, with t = |A|ᵀ √diag(Q).
 */
function withFlatLinesCleared(M: Matrix, Q: Matrix, A: Matrix): Matrix {
  const t = addTerms(
    transpose(A),
    diagonalOf(Q).map((entry) => Math.sqrt(Math.abs(entry))),
    new Float64Array(A.cols),
  );
  const isNoise = (i: number, j: number, value: number): boolean => Math.abs(value) <= Number.EPSILON * t[i] * t[j];
  const kept = diagonalOf(M).map((entry, j) => Number(!isNoise(j, j, entry)));
  if (!kept.includes(0)) return M;
  const builder = new SparseBuilder(M.rows, M.cols);
  forEachEntry(M, (i, j, value) => (kept[i] * kept[j] > 0 || !isNoise(i, j, value)) && builder.add(i, j, value));
  return M instanceof SparseMatrix ? builder.build() : toDense(builder.build());
}

/** The symmetric part of AᵀQ A; as an operator, if its entries cannot fit. */
function reducedHessian(Q: Matrix, A: Matrix): Operator {
  const symmetric = (M: Matrix): Matrix => add(M, transpose(M), 0.5, 0.5);
  const entries = ifItFits(() => symmetric(multiply(transpose(A), multiply(Q, A))));
  if (entries) return withFlatLinesCleared(entries, Q, A);
  const S = symmetric(Q);
  return { rows: A.cols, cols: A.cols, apply: (y, out) => A.applyTransposed(S.apply(A.apply(y)), out) };
}

function* isConvex({ M, units }: Lcp, run: Run): Work<boolean> {
  if (!isMatrix(M)) {
    const { min, max } = yield* findingLanczosRange(M, 1e-3);
    return min >= -ROUNDING * max;
  }
  const allowance = units.map((unit) => ROUNDING / unit ** 2);
  return yield* isDefinite(shift(M, allowance), linearSolver(run, { method: 'cholesky', illConditioned: true }));
}

function coefficientsOf({ x0, y0 }: CheckedProgram, A: Matrix): Float64Array | undefined {
  if (!x0) return y0;

  // A warm start is only a help: it is dropped if finding it takes too much memory.
  return ifItFits(() => {
    const normal = gram(A);
    const solver = linearSolver(undefined);
    const floor = diagonalOf(normal).map((entry) => 1e-14 * entry || 1);
    if (!solver.factor(shift(normal, floor))) return undefined;
    const y = solver.solve(A.applyTransposed(x0));
    axpy(1, solver.solve(A.applyTransposed(combine(1, x0, -1, A.apply(y)))), y);
    // A coefficient that adds only rounding to each entry of x is zero.
    const terms = addTerms(A, y, new Float64Array(A.rows));
    const counts = new Float64Array(A.cols);
    forEachEntry(A, (i, j, value) => Math.abs(value * y[j]) > UNSEEN * terms[i] && x0[i] !== 0 && (counts[j] = 1));
    return times(y, counts, y);
  });
}

/** The complementarity problem in y, with M = AᵀQ A and q = Aᵀb. */
export function loadProgram(checked: CheckedProgram): Program {
  const { Q, b } = checked;
  const A = forProducts(checked.A);
  const lcp = loadLcp({
    M: reducedHessian(Q, A),
    q: A.applyTransposed(b),
    sides: addTerms(transpose(A), b, new Float64Array(A.cols)),
    ...toBounds({}, A.cols, 0),
    start: coefficientsOf(checked, A),
  });
  return { ...lcp, Q, b, image: A };
}

export function* checkConvexity(program: Program, run: Run): Work<void> {
  if (!(yield* isConvex(program, run))) {
    throw new InputError(
      'Q must be positive semidefinite on the range of A. For a stationary point of another Q, use solveLcp.',
    );
  }
}
