import { ifWorkFits, type Work } from '@orthant/core/internal';
import { diagonalOf } from '../matrix/structure';
import { scale } from '../matrix/sums';
import type { Matrix } from '../matrix/types';
import { findingLanczosRange } from '../spectrum/estimates';
import type { LinearSolver } from './linear-solver';

/**
 * Whether a symmetric matrix is positive definite, by a `cholesky` solver. Where the factors cannot fit, Lanczos steps
 * look for negative curvature instead: they never refuse a definite matrix, but may miss an eigenvalue just below zero.
 */
export function* isDefinite(A: Matrix, cholesky: LinearSolver): Work<boolean> {
  const factored = yield* ifWorkFits(cholesky.factoring(A));
  if (factored !== undefined) return factored;
  const units = diagonalOf(A).map((entry) => 1 / Math.sqrt(entry));
  return units.every(Number.isFinite) && (yield* findingLanczosRange(scale(A, units, units), 1e-3)).min > 0;
}
