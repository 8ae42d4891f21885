// The cheap part of the way to a minimum: secant updates, forward differences, and no test.
import type { Run, Steps } from '@orthant/core/internal';
import { jacobianSource } from '@orthant/derivatives/internal';
import { norm2 } from '@orthant/linalg';
import { allFinite, combine, dot, scaled, times } from '@orthant/linalg/internal';
import { SecantPairs } from '../../models/secant';
import { freeSlopes, secantStep } from '../box';
import { SMALL_ORDER, type Objective } from '../objective';
import { extendLine, interpolateLine } from './line-search';
import type { Differentiable, Sample } from '../sample';

/** Secant pairs kept: nearly all where they are small, and else few. */
const MEMORY = { small: 100, large: 20 } as const;
/** The approach ends once a step promises less than this share of the decrease so far. */
const ARRIVED = 1e-10;
/** The first step moves the unknowns by this share of their units, so that none changes its sign blindly. */
const FIRST_STEP = 0.5;
/** Unknowns whose sizes are within this factor of each other are taken to share a unit. */
const SAME_UNIT = 30;

/** f with the caller's gradient, or with one from n forward differences. Its samples are not the objective's own. */
function roughly(objective: Objective, run: Run): Differentiable & { lengths(x: Float64Array): Float64Array } {
  const { f, x0, bounds, hasGradient } = objective;
  const source = jacobianSource(
    (x, out = new Float64Array(1)) => out.fill(f(x)),
    { rows: 1, cols: x0.length, ...bounds },
    run,
  );
  const gradients = new WeakMap<Sample, Float64Array>();
  return {
    at: (x) => objective.at(x),
    bounds,
    lengths: source.lengths,
    gradient(point) {
      if (hasGradient) return objective.gradient(point);
      if (!gradients.has(point))
        gradients.set(point, source(point.x, Float64Array.of(point.value)).applyTransposed([1]));
      return gradients.get(point) as Float64Array;
    },
  };
}

/** The units that a start suggests. Only a size far from the typical one is a sign of another unit. */
function unitsOf(lengths: Float64Array): Float64Array {
  const known = lengths.filter((length) => length > 0).sort();
  const typical = known[known.length >> 1] ?? 1;
  const isPeculiar = (length: number): boolean => length > SAME_UNIT * typical || length < typical / SAME_UNIT;
  return lengths.map((length) => (length > 0 && isPeculiar(length) ? length : typical));
}

export function* approach(objective: Objective, from: Sample, run: Run): Steps {
  const rough = roughly(objective, run);
  const B = new SecantPairs(from.x.length <= SMALL_ORDER ? MEMORY.small : MEMORY.large, true);
  let g = rough.gradient(from);
  const units = unitsOf(rough.lengths(from.x));
  for (let point = from; allFinite(g);) {
    const slope = times(freeSlopes(objective.bounds, point.x, g), units);
    const step =
      B.pairs.length > 0
        ? secantStep(B, times(g, units), point.x, objective.bounds)
        : scaled(-FIRST_STEP / norm2(slope), slope);
    const promised = -dot(slope, step) / 2;
    const residual = Math.min(1, Math.sqrt(promised / Math.abs(point.value)) || 0);
    yield { x: point.x, residual, merit: point.value, provisional: true };
    if (!(promised > ARRIVED * (from.value - point.value))) return;
    const reached = interpolateLine(rough, point, times(step, units));
    if (!reached) return;
    const next = extendLine(rough, point, reached);
    const move = next.x.map((entry, j) => (entry - point.x[j]) / units[j]);
    B.update(move, times(combine(1, rough.gradient(next), -1, g), units));
    g = rough.gradient((point = next));
  }
}
