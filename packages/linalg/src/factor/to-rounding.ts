import type { Monitor, Work } from '@orthant/core/internal';
import { NOISE } from '../backward-error/refinement';
import { backwardError, ROUNDING_ERROR } from '../backward-error/rows';
import { addTerms } from '../backward-error/terms';
import { residualOf } from '../krylov/krylov';
import { mapValues, scale } from '../matrix/sums';
import type { Matrix } from '../matrix/types';
import type { Scaling } from '../scaling/for-factors';
import { balancingMeans } from '../scaling/means';
import { axpy, nearestPowerOfTwo, times } from '../vector';
import { type LinearSolver } from './linear-solver';
import { linearSolver } from './solver-of-run';

/** Each correction gains many digits, unless the factors do not suit the sizes of the rows' terms. */
const MAX_CORRECTIONS = 6;
/** Each new scaling rests on a better x than the one before. */
const MAX_RESCALINGS = 3;
/** Keeps the reciprocal of a row's terms, times an entry, from overflow. */
const SMALLEST_TERMS = 1e-280;

/** A solution, with its componentwise backward error and the solve that gave it. */
export interface Refined {
  readonly x: Float64Array;
  readonly error: number;
  solve(r: Float64Array): Float64Array;
}

/**
 * Brings the terms of each row at x to 1, and then the columns. Any stable elimination then leaves a small error in
 * every row (R. D. Skeel, "Scaling for numerical stability in Gaussian elimination", 1979).
 */
function scaleByTerms(A: Matrix, b: Float64Array, x: Float64Array): Scaling {
  const terms = addTerms(A, x, b.map(Math.abs));
  const row = terms.map((size) => (size > 0 ? 1 / nearestPowerOfTwo(Math.max(size, SMALLEST_TERMS)) : 0));
  const col = mapValues(A, Math.abs)
    .applyTransposed(row)
    .map((size) => 1 / nearestPowerOfTwo(size || 1));
  addTerms(A, col, terms.fill(0)).forEach((size, i) => (row[i] ||= 1 / nearestPowerOfTwo(size || 1)));
  return { row, col };
}

/** The best of a first solution and its corrections. A row that holds to rounding asks for no correction. */
function* refined(A: Matrix, b: Float64Array, solve: (r: Float64Array) => Float64Array): Work<Refined> {
  let best: Refined = { x: solve(b), error: Infinity, solve };
  for (let { x } = best, count = 0; ; count++) {
    yield;
    const errors = residualOf(A, b, x);
    const terms = addTerms(A, x, b.map(Math.abs));
    const { error } = backwardError({ matrices: [A], x, data: b, errors, terms }, ROUNDING_ERROR);
    if (error < best.error) best = { x, error, solve };
    if (!(error > ROUNDING_ERROR) || count === MAX_CORRECTIONS) return best;
    x = axpy(1, x, solve(errors.map((value, i) => (Math.abs(value) > NOISE * terms[i] ? value : 0))));
  }
}

/**
 * Solves A x = b until every row holds to the rounding of its own terms. If refinement cannot get there with the first
 * factors, it scales A by those terms and factors again. The result is absent if no elimination found nonzero pivots.
 * `first` keeps the factors of A itself.
 */
export function* solveToRounding(
  A: Matrix,
  b: Float64Array,
  monitor: Monitor,
  first: LinearSolver = linearSolver(monitor, { illConditioned: true }),
): Work<Refined | undefined> {
  let best = (yield* first.factoring(A)) ? yield* refined(A, b, (r) => first.solve(r)) : undefined;
  // The rounding of a long sum grows with its length, and no scaling removes it.
  const enough = ROUNDING_ERROR * Math.sqrt(b.length);
  for (let count = 0; count < MAX_RESCALINGS && !(best && best.error <= enough); count++) {
    const { row, col } = best && best.error < Infinity ? scaleByTerms(A, b, best.x) : yield* balancingMeans(A);
    const solver = linearSolver(monitor, { illConditioned: true });
    if (!(yield* solver.factoring(scale(A, row, col)))) break;
    const next = yield* refined(A, b, (r) => times(solver.solve(times(r, row)), col));
    if (!(next.error < (best?.error ?? Infinity))) break;
    best = next;
  }
  return best;
}
