// The test of a point by its full model: no step that the model proposes may lower the cost by an amount worth having.
import { clamp, ifWorkFits, type Work } from '@orthant/core/internal';
import { combine } from '@orthant/linalg/internal';
import { isSame } from '../starts';
import type { Cost, FullModel, Located, Measurements, Probes } from './cost';
import { NOISE_MULTIPLE } from './stationarity';

/** A decrease is worth having above this share of the cost. */
export const WORTHWHILE: number = 1e-12;
/** A valley is followed until some unknown has changed by this share. */
export const STRIDE: number = 0.1;
/** Corrections back to its floor, with derivatives that are off by a stride, gain about a digit each. */
export const MAX_CORRECTIONS: number = 10;
/** The shares of the step that are tried. */
const SHARES: readonly number[] = [1, 1 / 4, 1 / 16, 1 / 256];
/** A move is negligible within so many tolerances of an unknown and of the way it has come, or within its rounding. */
const NEGLIGIBLE = 10;
const ROUNDING = 4 * Number.EPSILON;
/** A valley has no end in sight if its floor rises by less than this share of the cost on one side. */
const LEVEL_FLOOR = 1e-3;
/** An unknown has gone far once it is this multiple of its start. */
const FAR = 10;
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

/** The decrease that the model promises, or 0 if its step is negligible for each unknown. */
export function promiseOf({ step, promised }: FullModel, x: Float64Array, x0: Float64Array, tolerance: number): number {
  const isNegligible = x.every((value, j) => {
    const size = Math.abs(value);
    const scale = Math.min(size, Math.abs(value - x0[j]));
    return Math.abs(step[j]) <= Math.max(NEGLIGIBLE * tolerance * scale, ROUNDING * size);
  });
  return isNegligible ? 0 : promised;
}

/** Looks along the model's step and along the floor of its valley. It has a finding only against the point. */
export function* probeModel<Point extends Located>(
  cost: Cost<Point>,
  measured: Measurements<Point>,
  tolerance: number,
): Work<Probes<Point> | undefined> {
  const model = yield* addModel(cost, measured);
  if (!model) return undefined;
  const { point, noise = 0 } = measured;
  const { step } = model;
  const promised = promiseOf(model, point.x, cost.x0, tolerance);
  const value = cost.valueOf(point);
  const least = WORTHWHILE * Math.abs(value) + model.rounding + NOISE_MULTIPLE * noise;
  if (value - least <= (cost.leastPossible ?? -Infinity)) return undefined;
  const ifLower = (x: Float64Array, by: number): Point | undefined => {
    const trial = isSame(clamp(x, cost.bounds), point.x) ? point : cost.at(x);
    return value - cost.valueOf(trial) > Math.max(least, by) ? trial : undefined;
  };
  if (promised > least) {
    // Zero has no rounding to end the approach to it, so the unknowns that are heading there are tried at zero.
    const arrived = point.x.map((entry, j) =>
      Math.abs(entry + step[j]) < (1 - HEADING) * Math.abs(entry) ? 0 : entry,
    );
    let lower = ifLower(arrived, promised / 2);
    for (const share of SHARES)
      if (share * promised > least) lower ??= ifLower(combine(1, point.x, share, step), (share * promised) / 10);
    if (lower) return { lower, isLevel: false, isByModel: true };
  }
  if (model.isRegular && promised <= least) return undefined;
  let leastRise = Infinity;
  for (const trial of cost.valleyFloor?.(point) ?? []) {
    const rise = cost.valueOf(trial) - value;
    if (rise < -least) {
      cost.memory.valleyEntry ??= point.x;
      return { lower: trial, isLevel: false, isByModel: true };
    }
    leastRise = Math.min(leastRise, rise);
    yield;
  }
  // A floor that was seen to fall, and has been followed outward until rounding hides its slope, is no minimum.
  const hasGrown = cost.memory.valleyEntry?.some(
    (entry, j) => Math.abs(point.x[j]) > Math.max(Math.abs(entry), FAR * Math.abs(cost.x0[j])),
  );
  const isEndless = hasGrown && model.isSingular && leastRise <= LEVEL_FLOOR * Math.abs(value) + least;
  return isEndless ? { isLevel: false, isEndless } : undefined;
}
