import { clamp, type Work } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { combine, scaled, times } from '@orthant/linalg/internal';
import { isSame, signedRandom, sizesOf } from '../starts';
import type { Cost, Located, Measurements, Probes, Slopes } from './cost';

/** Unknowns without effect that are probed one by one. */
const MAX_IDLE = 20;
/** An unknown is idle if a change of its own size moves √f by less than this share. */
const IDLE_RESPONSE = 1e-5;
/** Relative lengths of probes: few where the curvature gives the scale, and a whole range where nothing does. */
const NEAR: readonly number[] = [1e-2, 1e-4];
const NEAR_REGULAR: readonly number[] = [1e-2];
const ANY: readonly number[] = [1, 0.1, 1e-2, 1e-3, 1e-4, 1e-6];
/** Multiples of an idle unknown. */
const FACTORS: readonly number[] = [0.9, 1.1, 0.5, 2, 0.1, 10, 1e-2, 1e-3, 1e-5, 0, -1];
/** The multiple of the way travelled at which the ground ahead is probed. */
const AHEAD = 10;
/** Over one retreat, an exponential tail grows from a visible share of the descent to no more than a tiny one. */
const TAIL = { retreat: 0.8, visible: 1e-12, tiny: 1e-7 } as const;

/** The axes along which a change of the unknown's own size does next to nothing. */
function idleAxes(rootCurvature: Float64Array, sizes: Float64Array, value: number): number[] {
  const idle: number[] = [];
  for (let j = 0; j < sizes.length; j++)
    if (rootCurvature[j] * sizes[j] <= IDLE_RESPONSE * Math.sqrt(Math.abs(value))) idle.push(j);
  return idle;
}

/**
 * Whether some unknowns have run out along a tail, as on 1 + exp(−x): the cost is level ahead of them, and on the way
 * back it first rises by a tiny share of its whole descent. At the edge of a true floor it rises abruptly.
 */
function isOnAsymptote<Point extends Located>(
  cost: Cost<Point>,
  point: Point,
  suspects: number[],
  margin: number,
): boolean {
  const { x0, bounds } = cost;
  const way = new Float64Array(x0.length);
  for (const j of suspects) way[j] = point.x[j] - x0[j];
  const value = cost.valueOf(point);
  const riseAt = (share: number): number =>
    cost.valueOf(cost.at(clamp(combine(1, point.x, share - 1, way), bounds))) - value;
  const ahead = combine(1, point.x, AHEAD - 1, way);
  if (normInf(way) === 0 || !isSame(clamp(ahead.slice(), bounds), ahead) || !(riseAt(AHEAD) <= margin)) return false;
  const descent = riseAt(0);
  const visible = Math.max(TAIL.visible * descent, margin);
  for (let share = TAIL.retreat; share > Number.EPSILON && TAIL.tiny * descent > visible; share *= TAIL.retreat) {
    const rise = riseAt(share);
    if (!(rise <= visible)) return rise < TAIL.tiny * descent;
  }
  return false;
}

/**
 * Looks for what a first-order test cannot see: a saddle, an inflection, or a plateau. It probes along negative
 * curvature, the way travelled, random directions, and each axis on which f is flat.
 */
export function* probeAround<Point extends Located>(
  cost: Cost<Point>,
  { point, slopes, model }: Measurements<Point>,
  margin: number,
): Work<Probes<Point>> {
  const { x0, bounds } = cost;
  const { x } = point;
  const value = cost.valueOf(point);
  const sizes = sizesOf(x, x0);
  const random = signedRandom();
  let lower: Point | undefined = undefined;
  let least: number = value - margin;
  let isLevel: boolean = true;
  const probe = (y: Float64Array): void => {
    const trial = isSame(clamp(y, bounds), x) ? point : cost.at(y);
    const found = cost.valueOf(trial);
    if (found < least && found > -Infinity) {
      lower = trial;
      least = found;
    }
    if (found !== value) isLevel = false;
  };
  const along = (direction: Float64Array, lengths: readonly number[], units: Float64Array = sizes): void => {
    const stride = normInf(direction.map((entry, j) => entry / units[j]));
    if (!(stride > 0 && stride < Infinity)) return;
    for (const t of lengths) for (const sign of [1, -1]) probe(combine(1, x, sign * t, scaled(1 / stride, direction)));
  };

  const { rootCurvature } = slopes as Slopes;
  const idle = idleAxes(rootCurvature, sizes, value);
  // A regular model leaves only its own derivatives in doubt.
  const isRegular = model?.isRegular && idle.length === 0;
  if (!isRegular) {
    const downhill = cost.negativeCurvature && (yield* cost.negativeCurvature(point));
    if (downhill) along(downhill, ANY);
    // An unknown that rounding has moved off zero has no size to speak of, but its curvature gives it a length.
    if (downhill && !lower)
      along(
        downhill,
        ANY,
        rootCurvature.map((root) => Math.sqrt(Math.abs(value)) / root),
      );
    along(combine(1, x, -1, x0), NEAR);
  }
  // Along each axis, the move that would double f.
  const scales = sizes.map((size, j) =>
    idle.length === x.length ? size : Math.min(size, Math.sqrt(Math.abs(value)) / rootCurvature[j] || size),
  );
  for (let k = 0; k < (idle.length > 1 ? 6 : 2) && !lower; k++, yield)
    along(times(scales, x.map(random)), idle.length > 0 ? ANY : isRegular ? NEAR_REGULAR : NEAR);
  for (const j of lower ? [] : idle.slice(0, MAX_IDLE)) {
    for (const factor of FACTORS) probe(x.slice().fill(factor * (x[j] || sizes[j]), j, j + 1));
    for (const other of [x0[j], x[j] + 1e-3, x[j] - 1e-3, x[j] + 1, x[j] - 1]) probe(x.slice().fill(other, j, j + 1));
    yield;
  }
  const suspects = idle.length > 0 ? idle : [...x.keys()];
  return { lower, isLevel, isEndless: !lower && !isRegular && isOnAsymptote(cost, point, suspects, margin) };
}
