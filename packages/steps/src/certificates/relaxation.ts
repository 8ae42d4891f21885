import type { Run, Work } from '@orthant/core/internal';
import { blockMatrix, identity, normInf, scale, shift, transpose, type SparseMatrix } from '@orthant/linalg';
import {
  addTerms,
  axpy,
  balancingMeans,
  combine,
  concatenate,
  DATA_ROUNDING,
  dot,
  linearSolver,
  ROUNDING_ERROR,
  scaled,
  times,
} from '@orthant/linalg/internal';
import { Cones } from '../cones/cones';
import { interiorLength, predictAndCorrect, stepInOrthant, type InteriorStep } from '../predictor-corrector';
import { provenConflict, type Conflict, type Constraints } from './conflict';

/** Keeps the Newton matrix nonsingular where the rows leave x free. */
const RIDGE = 1e-10;
/** The steps end long before, unless rounding has stopped their progress. */
const MAX_STEPS = 60;
/** Squared violations below this, in equilibrated units, are left to a closer look. */
const SMALLEST_GAP = 1e-14;
/** Each look resolves seven more digits, so these reach a side of 1 beside one of 1e30. */
const MAX_LOOKS = 6;
/** Multipliers are tried as a proof once the gap is this share of the squared violations. */
const DECIDED = 1e-6;
/** Each further step cleans them by two digits. */
const MAX_TRIES = 3;
/** From this share on, the violations are nearly the least. */
const SETTLED = 0.1;
/** From there, a large problem gets so many steps. Far more are needed if the multipliers decay without end. */
const MOST_CLEANING = 10;
/** A problem with fewer entries than this gets more, in proportion. */
const LARGE = 100_000;

interface Step extends InteriorStep {
  readonly solution: Float64Array;
  readonly dw: Float64Array;
  readonly ds: Float64Array;
}

/**
 * An interior-point method on the least squared violation of M x ≤ d, whose first rows are equalities. That problem
 * always has a solution, and its violations w = M x + s − d have Mᵀw = 0 and dᵀw = −‖w‖². It yields each (x, w), with
 * the gap that is left.
 */
function* leastViolation(
  M: SparseMatrix,
  d: Float64Array,
  equalities: number,
  run: Run,
): Generator<{ x: Float64Array; w: Float64Array; gap: number } | undefined, void, void> {
  const { rows: m, cols: n } = M;
  const kkt = blockMatrix([
    [scale(identity(n), RIDGE), transpose(M)],
    [M, scale(identity(m), -1)],
  ]);
  const signs = new Int8Array(n + m).fill(1).fill(-1, n);
  const solver = linearSolver(run, {
    method: 'ldl',
    signs,
    regularization: { threshold: RIDGE / 100, replacement: 1 },
  });
  const point = new Float64Array(n + m);
  const all = point.subarray(n);
  const s = d.slice(equalities).map((room) => Math.max(1, room));
  const w = all.subarray(equalities);
  w.set(s.map((room) => 1 / room));
  for (let count = 0; count < MAX_STEPS; count++) {
    const ratios = new Float64Array(n + m);
    s.forEach((room, k) => (ratios[n + equalities + k] = -room / w[k]));
    if (!(yield* solver.factoring(shift(kkt, ratios)))) break;
    const residual = concatenate(M.applyTransposed(all), axpy(-1, d, axpy(-1, all, M.apply(point.subarray(0, n)))));
    const mu = dot(s, w) / s.length || 0;
    const { step, predicted } = predictAndCorrect<Step>((sigma, affine, weight = 0) => {
      const target = s.map((_, k) => (sigma * mu - (affine ? weight * affine.ds[k] * affine.dw[k] : 0)) / w[k]);
      const side = scaled(-1, residual);
      axpy(-1, target, side.subarray(n + equalities));
      const solution = solver.solveRefined(side);
      const dw = solution.subarray(n + equalities);
      const ds = s.map((room, k) => target[k] - room - (room / w[k]) * dw[k]);
      return { solution, dw, ds, toBoundary: Math.min(stepInOrthant(s, ds), stepInOrthant(w, dw)) };
    });
    const length = interiorLength(step, predicted);
    axpy(length, step.solution, point);
    axpy(length, step.ds, s);
    run.stats.innerIterations++;
    yield { x: point.subarray(0, n), w: all, gap: dot(s, w) };
  }
}

/** d − M x, with zero where that is within the rounding of the data or of the sum. */
function slacksAt({ M, d }: Constraints, x: Float64Array): Float64Array {
  const terms = addTerms(M, x, new Float64Array(d.length));
  return combine(1, d, -1, M.apply(x)).map((slack, i) =>
    Math.abs(slack) <= ROUNDING_ERROR * terms[i] + (DATA_ROUNDING * Math.abs(d[i])) / 2 ? 0 : slack,
  );
}

/**
 * Looks for a conflict among equalities (the first rows) and inequalities M x ≤ d. It returns the conflict, however
 * weak, with its multipliers in the units of the given rows. One that is far smaller than the other sides shows only at a
 * closer look: from the last x, in units of what is still violated there.
 */
export function* findConflict(
  given: SparseMatrix,
  sides: Float64Array,
  equalities: number,
  run: Run,
): Work<Conflict | undefined> {
  const { row, col } = yield* balancingMeans(given);
  const M = scale(given, row, col);
  const constraints = {
    M,
    d: times(sides, row),
    cones: new Cones(new Float64Array(M.rows - equalities).fill(1), equalities),
  };
  const origin = new Float64Array(M.cols);
  const violated = (slacks: Float64Array): Float64Array =>
    slacks.map((slack, i) => (i < equalities || slack < 0 ? slack : 0));
  for (let look = 0; look < MAX_LOOKS; look++) {
    const slacks = slacksAt(constraints, origin);
    // Every conflict has a row with a side, and the least violation spreads over all its rows.
    if (violated(slacks).every((slack, i) => slack === 0 || sides[i] === 0)) break;
    const size = normInf(violated(slacks));
    const start = origin.slice();
    let tries = 0;
    let cleaning = 0;

    for (const point of leastViolation(M, scaled(1 / size, slacks), equalities, run)) {
      yield;
      if (!point) continue;
      const { x, w, gap } = point;
      combine(1, start, size, x, origin);
      const squares = dot(w, w);

      if (!(squares > SMALLEST_GAP) || normInf(violated(slacksAt(constraints, origin))) === 0) break;
      if (gap <= SETTLED * squares) cleaning++;
      const isLast = cleaning > MOST_CLEANING * Math.max(1, LARGE / M.value.length);
      if (gap > DECIDED * squares && !isLast) continue;
      const conflict = yield* provenConflict(constraints, w, run);
      if (conflict) return { ...conflict, w: times(conflict.w, row) };
      if (isLast) return undefined;
      if (++tries === MAX_TRIES) break;
    }
  }
  return undefined;
}
