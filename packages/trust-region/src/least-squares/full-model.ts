// The Gauss–Newton model of a fit at a point that passes the first-order test, and the valley along which it is flat.
import { clamp, type Run, type Work } from '@orthant/core/internal';
import { normInf, scale } from '@orthant/linalg';
import { PivotedQr, times } from '@orthant/linalg/internal';
import type { FullModel } from '../descent/cost';
import { MAX_CORRECTIONS, STRIDE } from '../descent/full-step';
import { columnNorms, LinearModels } from '../models/linear-model';
import { modelDecrease, roundingOf, type Point, type System } from '../nonlinear/system';
import { isBlocked, sizesOf } from '../starts';
import { rankedColumns } from './rank';

/** Columns of unit length that are further than this from dependent make a regular model. */
const REGULAR = 1e-4;
/** The relative error of a residual's terms that is put down to rounding. */
const TERM_ROUNDING = 1e-15;

export function* gaussNewtonModel(fit: System, point: Point, run: Run): Work<FullModel | undefined> {
  const { x, F, norm } = point;
  const given = norm > 0 ? fit.jacobian(point) : undefined;
  if (!given) return undefined;
  const gradient = given.applyTransposed(F);
  const units = columnNorms(given).map((size, j) =>
    size > 0 && !isBlocked(fit.bounds, j, x[j], gradient[j]) ? 1 / size : 0,
  );
  const J = scale(given, 1, units);
  const model = yield* new LinearModels(run).of(J, F, fit.columnError?.());
  const step = yield* model.stepAt(0);
  const columns = rankedColumns(fit, point);
  return (
    step && {
      step: times(step, units),
      promised: modelDecrease(point, J.apply(step)) * norm ** 2,
      rounding: roundingOf(given, point, TERM_ROUNDING) * norm ** 2,
      isRegular: (columns?.pivots.at(-1) ?? 0) > REGULAR,
      isSingular: columns !== undefined && columns.qr.rank < columns.free.length,
    }
  );
}

/**
 * The profile of the cost: the unknown that the others can best stand in for is moved either way, and they are fitted
 * again. The cost is level along redundant unknowns, but falls along a valley that runs to infinity, however it bends.
 */
export function* valleyFloor(fit: System, point: Point): Generator<Point, void, void> {
  const columns = rankedColumns(fit, point);
  if (!columns) return;
  const { free, norms, unit, qr } = columns;
  const weakest = [...qr.permutation].reverse().find((k) => norms[k] > 0);
  if (weakest === undefined) return;
  const isOther = norms.map((_, k) => Number(k !== weakest));
  const others = new PivotedQr(scale(unit, 1, isOther) as typeof unit, fit.columnError?.());
  /** `base` less `share` times a change of the free unknowns, given in the units of their columns. */
  const moved = (base: Float64Array, share: number, change: Float64Array): Float64Array => {
    const y = base.slice();
    free.forEach((j, k) => (y[j] -= norms[k] && (share * change[k]) / norms[k]));
    return clamp(y, fit.bounds);
  };
  const tangent = others.solve(unit.apply(isOther.map((other) => 1 - other))).fill(-1, weakest, weakest + 1);
  const sizes = sizesOf(point.x);
  const pace = normInf(tangent.map((entry, k) => norms[k] && entry / norms[k] / sizes[free[k]]));
  for (const sign of [1, -1]) {
    let trial = fit.at(moved(point.x, (sign * STRIDE) / pace, tangent));
    for (let round = 0; round < MAX_CORRECTIONS && trial.norm > point.norm && trial.norm < Infinity; round++) {
      const next = fit.at(moved(trial.x, 1, others.solve(trial.F)));
      if (!(next.norm - point.norm < (trial.norm - point.norm) / 2)) break;
      trial = next;
    }
    yield trial;
  }
}
