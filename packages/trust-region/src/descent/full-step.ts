// The test of a point by its full model: no step that the model proposes may lower the cost by an amount worth having.
import { clamp, ifWorkFits, type Work } from '@orthant/core/internal';
import { combine } from '@orthant/linalg/internal';
import { isSame } from '../starts';
import type { Cost, FullModel, Located, Measurements } from './cost';
import { NOISE_MULTIPLE } from './stationarity';

/** A decrease is worth having above this share of the cost. */
export const WORTHWHILE: number = 1e-12;
/** The shares of the step that are tried. */
const SHARES: readonly number[] = [1, 1 / 4, 1 / 16, 1 / 256];
/** A move is negligible below this share of an unknown and of the way that it has come, or within its rounding. */
const NEGLIGIBLE = 1e-7;
const ROUNDING = 4 * Number.EPSILON;
/** Newton's step takes 1 / (k − 1) of the way to the minimum of xᵏ. This share serves up to k = 50. */
const HEADING = 0.02;

export function* addModel<Point extends Located>(
  cost: Cost<Point>,
  measured: Measurements<Point>,
): Work<FullModel | undefined> {
  if (measured.model === undefined)
    measured.model = (cost.fullModel && (yield* ifWorkFits(cost.fullModel(measured.point)))) ?? null;
  return measured.model ?? undefined;
}

export function isNegligible(step: Float64Array, x: Float64Array, x0: Float64Array): boolean {
  return x.every((value, j) => {
    const size = Math.abs(value);
    return Math.abs(step[j]) <= Math.max(NEGLIGIBLE * Math.min(size, Math.abs(value - x0[j])), ROUNDING * size);
  });
}

/** A point along the model's step, or along the floor of its valley, that is lower by an amount worth having. */
export function* lowerByModel<Point extends Located>(
  cost: Cost<Point>,
  measured: Measurements<Point>,
): Work<Point | undefined> {
  const model = yield* addModel(cost, measured);
  if (!model) return undefined;
  const { point, noise = 0 } = measured;
  const { step, promised } = model;
  const value = cost.valueOf(point);
  const least = WORTHWHILE * Math.abs(value) + model.rounding + NOISE_MULTIPLE * noise;
  if (value - least <= (cost.leastPossible ?? -Infinity)) return undefined;
  const ifLower = (x: Float64Array, by: number): Point | undefined => {
    const trial = isSame(clamp(x, cost.bounds), point.x) ? point : cost.at(x);
    return value - cost.valueOf(trial) > Math.max(least, by) ? trial : undefined;
  };
  if (promised > least) {
    // Zero has no rounding to end the approach to it, so the unknowns that are heading there are tried at zero.
    const arrived = point.x.map((entry, j) => (Math.abs(entry + step[j]) < (1 - HEADING) * Math.abs(entry) ? 0 : entry));
    let lower = ifLower(arrived, promised / 2);
    for (const share of SHARES)
      if (share * promised > least) lower ??= ifLower(combine(1, point.x, share, step), (share * promised) / 10);
    if (lower) return lower;
  }
  for (const trial of (!model.isRegular && cost.valleyFloor?.(point)) || []) {
    if (value - cost.valueOf(trial) > least) return trial;
    yield;
  }
  return undefined;
}
