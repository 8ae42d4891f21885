// When a point is a minimum: it passes the first-order test, and neither its full model nor a probe finds a lower one.
import { finish, ifItFits, type Run, type Verdict, type Work } from '@orthant/core/internal';
import { isSame } from '../starts';
import type { Cost, Located, Measurements } from './cost';
import { probeModel } from './full-step';
import { probeAround } from './probes';
import { measureSlopes, stationarity } from './stationarity';

/** A relative change of the cost below this is rounding. */
export const COST_ROUNDING: number = 1e-13;
/** The relative error of x, a few dozen units in the last place, whose effect on the cost is also put down to rounding. */
const POINT_ROUNDING = 1e-14;
/** Each axis may still promise a decrease of residual² T. Coupled axes are allowed this multiple of the sum. */
const COUPLING = 10;

const objections = {
  unmeasured: 'The solve ended before x could be tested.',
  undercut: 'The gradient is small at x, but a point nearby is lower.',
  endless: 'The objective has only levelled off, on a slope that runs to infinity.',
  level: 'The objective does not change near x.',
} as const;

/** By how much a probe must be lower to count. Nothing if the cost is too near its least possible value for that. */
function probeMargin<Point extends Located>(cost: Cost<Point>, measured: Measurements<Point>): number | undefined {
  const { residual, level, sensitivity } = stationarity(cost, measured);
  const value = cost.valueOf(measured.point);
  const promised = COUPLING * measured.point.x.length * residual ** 2;
  const margin = (COST_ROUNDING + promised) * level + POINT_ROUNDING * Math.sqrt(Math.abs(value)) * sensitivity;
  return value - margin <= (cost.leastPossible ?? -Infinity) ? undefined : margin;
}

/** Adds the probes to the measurements of a point that passes the first-order test. */
export function* addProbes<Point extends Located>(
  cost: Cost<Point>,
  measured: Measurements<Point>,
  tolerance: number,
): Work<void> {
  measured.probes ??= yield* probeModel(cost, measured, tolerance);
  const margin = probeMargin(cost, measured);
  measured.probes ??= margin === undefined ? { isLevel: false } : yield* probeAround(cost, measured, margin);
}

/** Why a point that passes the first-order test is not accepted, if it is not. It evaluates nothing. */
export function objectionTo<Point extends Located>(
  cost: Cost<Point>,
  measured: Measurements<Point>,
): string | undefined {
  const { x0, bounds, leastPossible } = cost;
  const { point, probes } = measured;
  if (!probes) return objections.unmeasured;
  if (probes.lower) return objections.undercut;
  if (probes.isEndless) return objections.endless;
  // Level ground is a minimum if the bounds allow no other point, or if f has fallen to it and might go no lower.
  const isPinned = bounds !== undefined && isSame(bounds.lower, bounds.upper);
  const isFloor = cost.acceptsLevel || (leastPossible === undefined && !isSame(point.x, x0));
  return probes.isLevel && !isPinned && !isFloor ? objections.level : undefined;
}

/** The result of more evaluations for the judge, or nothing if a limit of the solve or of memory forbids them. */
export function withinLimits<Value>(run: Run, work: () => Value): Value | undefined {
  const status = run.ending?.status;
  if (status === 'aborted' || status === 'time-limit' || status === 'max-evaluations') return undefined;
  return run.ifAffordable(() => ifItFits(work));
}

/** The verdict on x, with the point as its field. What has not been measured at x yet is measured now. */
export function judgeCost<Point extends Located>(cost: Cost<Point>, x: Float64Array, run: Run): Verdict<Point> {
  const known = cost.memory.recall(x);
  const point = known?.point ?? cost.at(x.slice());
  const measured = known ?? withinLimits(run, () => measureSlopes(cost, point, run.tolerance));
  if (!measured) return { residual: NaN, accepted: false, reason: objections.unmeasured, fields: point };
  const { residual } = stationarity(cost, measured);
  if (!(residual <= run.tolerance)) return { residual, accepted: false, fields: point };
  withinLimits(run, () => finish(addProbes(cost, measured, run.tolerance)));
  const reason = objectionTo(cost, measured);
  if (reason) return { residual, accepted: false, reason, fields: point };
  const limit = 'That is the limit of precision: the noise of f hides any further decrease.';
  return {
    residual,
    accepted: true,
    reason: measured.isAtNoise || cost.memory.isNoisy ? limit : undefined,
    fields: point,
  };
}
