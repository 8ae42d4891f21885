// The quadratic term: symmetric, and convex up to the rounding of its data.
import { InputError } from '@orthant/core';
import type { Work } from '@orthant/core/internal';
import {
  add,
  diagonalOf,
  isSymmetric,
  normInf,
  scale,
  shift,
  toSparse,
  transpose,
  type Matrix,
  type SparseMatrix,
} from '@orthant/linalg';
import { checkShape, forEachEntry, isDefinite, linearSolver, scaled, SparseBuilder } from '@orthant/linalg/internal';

/** Asymmetry and negative eigenvalues of this size, relative to the diagonal, are the rounding of a computation. */
const ROUNDING = 1e-8;
/** Errors in the fifth digit of each entry lower an eigenvalue by up to this share of a row's norm. */
const PRINTED = 1e-4;
/** The least shift that makes P convex is found to within this factor. */
const SHIFT_RATIO = 2;

const noiseOf = (P: SparseMatrix): number => 4 * Number.EPSILON * normInf(P.value);

/** `sign` times the caller's P. */
export function toHessian(input: Matrix | undefined, n: number, sign: number): SparseMatrix {
  if (!input) return new SparseBuilder(n, n).build();
  const given = toSparse(input);
  checkShape(given, 'P', n, n);
  if (isSymmetric(given)) return sign > 0 ? given : scale(given, sign);
  const diagonal = diagonalOf(given);
  const noise = noiseOf(given);
  forEachEntry(given, (i, j, value) => {
    const mirror = given.get(j, i);
    const size = Math.max(Math.abs(value), Math.sqrt(Math.abs(diagonal[i])) * Math.sqrt(Math.abs(diagonal[j])));
    if (Math.abs(value - mirror) <= ROUNDING * size + noise) return;
    throw new InputError(
      `P must be symmetric, with both triangles given, but P[${i}][${j}] is ${value} and P[${j}][${i}] is ${mirror}.`,
    );
  });
  return add(given, transpose(given), sign / 2, sign / 2);
}

/** For each unknown, the norm of its row in the matrix of correlations, times its own diagonal entry. */
function rowSizes(P: SparseMatrix, diagonal: Float64Array): Float64Array {
  const squares = new Float64Array(P.rows);
  forEachEntry(P, (i, j, value) => (squares[i] += Math.min(1, (value / diagonal[i]) * (value / diagonal[j]) || 0)));
  return squares.map((total, i) => Math.sqrt(Math.max(0, total)) * diagonal[i]);
}

/** A convex P in place of one that is indefinite only by the rounding of its data, and the share added to its diagonal. */
export interface Convexified {
  readonly P: SparseMatrix;
  readonly share: number;
}

/** Nothing if P is convex as it is. It throws if no rounding could explain a negative eigenvalue. */
export function* convexified(P: SparseMatrix, sign: number): Work<Convexified | undefined> {
  const noise = noiseOf(P);
  const diagonal = diagonalOf(P).map(Math.abs);
  const solver = linearSolver(undefined, { method: 'cholesky', illConditioned: true });
  const raised = (by: Float64Array): SparseMatrix =>
    shift(
      P,
      by.map((entry) => entry + noise),
    );
  if (noise === 0 || (yield* isDefinite(raised(scaled(ROUNDING, diagonal)), solver))) return undefined;
  const sizes = rowSizes(P, diagonal);
  if (!(yield* isDefinite(raised(scaled(PRINTED, sizes)), solver))) {
    const place = solver.factors?.failure ? ` (found at row ${solver.factors.failure.pivot})` : '';
    throw new InputError(
      sign > 0
        ? `P must be positive semidefinite, but has a negative eigenvalue${place}: the objective is not convex.`
        : `P must be negative semidefinite for a maximum, but has a positive eigenvalue${place}: the objective is not concave.`,
    );
  }
  let enough = PRINTED;
  for (let tooLittle = ROUNDING / 10; enough > SHIFT_RATIO * tooLittle;) {
    const middle = Math.sqrt(enough * tooLittle);
    if (yield* isDefinite(raised(scaled(middle, sizes)), solver)) enough = middle;
    else tooLittle = middle;
  }
  return {
    P: raised(scaled(enough, sizes)),
    share: enough * normInf(sizes.map((size, j) => size && size / diagonal[j])),
  };
}
