import type { Run, Work } from '@orthant/core/internal';
import { blockMatrix, identity, normInf, scale, shift, transpose, type SparseMatrix } from '@orthant/linalg';
import {
  axpy,
  balanceMeans,
  concatenate,
  DATA_ROUNDING,
  dot,
  linearSolver,
  nearestPowerOfTwo,
  scaled,
  times,
  type Scaling,
} from '@orthant/linalg/internal';
import { Cones } from '../cones/cones';
import { interiorLength, predictAndCorrect, stepInOrthant, type InteriorStep } from '../predictor-corrector';
import { provenConflict, type Conflict } from './conflict';

/** Keeps the Newton matrix nonsingular where the rows leave x free. */
const RIDGE = 1e-10;
/** The steps end long before, unless rounding has stopped their progress. */
const MAX_STEPS = 60;
/** Squared violations below this, in equilibrated units, are rounding. */
const SMALLEST_GAP = 1e-32;
/** Multipliers are tried as a proof once the gap is this share of the squared violations. */
const DECIDED = 1e-6;

interface Step extends InteriorStep {
  readonly solution: Float64Array;
  readonly dw: Float64Array;
  readonly ds: Float64Array;
}

/**
 * Looks for a conflict among equalities (the first rows) and inequalities M x ≤ d, by an interior-point method on the
 * least squared violation. That problem always has a solution, and its violations w = M x + s − d have Mᵀw = 0 and
 * dᵀw = −‖w‖². It returns the conflict, however weak, with its multipliers in the units of the given rows.
 */
export function* findConflict(
  given: SparseMatrix,
  sides: Float64Array,
  equalities: number,
  run: Run,
): Work<Conflict | undefined> {
  const { row, col } = balanceRows(given, sides, equalities);
  const M = scale(given, row, col);
  const d = times(sides, row);
  const { rows: m, cols: n } = M;
  const cones = new Cones(new Float64Array(m - equalities).fill(1), equalities);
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
  for (let count = 0, tries = 0; count < MAX_STEPS && tries < 3; count++) {
    const ratios = new Float64Array(n + m);
    s.forEach((room, k) => (ratios[n + equalities + k] = -room / w[k]));
    if (!solver.factor(shift(kkt, ratios))) break;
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
    yield;
    const gap = dot(s, w);
    const squares = dot(all, all);
    if (!(squares > SMALLEST_GAP) || isFeasible(M, d, equalities, point.subarray(0, n))) break;
    if (gap > DECIDED * squares) continue;
    tries++;
    const conflict = yield* provenConflict({ M, d, cones }, all, run);
    if (conflict) return { ...conflict, w: times(conflict.w, row) };
  }
  return undefined;
}

/** Whether x meets every row to the rounding of the data, so that no conflict worth a proof is left. */
function isFeasible(M: SparseMatrix, d: Float64Array, equalities: number, x: Float64Array): boolean {
  const excess = axpy(-1, d, M.apply(x));
  return excess.every((value, i) => (i < equalities ? Math.abs(value) : value) <= DATA_ROUNDING * Math.abs(d[i]));
}

/** Powers of two that balance M, and bring the largest violation at x = 0 to 1. */
function balanceRows(M: SparseMatrix, d: Float64Array, equalities: number): Scaling {
  const { row, col } = balanceMeans(M);
  const size = nearestPowerOfTwo(normInf(times(d, row).map((side, i) => (i < equalities || side < 0 ? side : 0))) || 1);
  return { row: scaled(1 / size, row), col: scaled(size, col) };
}
