import type { Result } from '@orthant/core';
import type { Candidate, Run, Verdict } from '@orthant/core/internal';
import { endsInStair, type Sample } from '@orthant/derivatives/internal';
import { changesSign, grainAt, isClosed, type Curve, type Pair, type Reading } from './curve';

export interface ScalarResult extends Result {
  /** x[0]. It is a root only if the result has `converged`. */
  root: number;
}

/**
 * A change of sign is a root if, within a share of the length of x, |f| grows to a multiple of the step across it. The
 * first rule allows for noise up to 10⁻⁵ of the terms of f, and the second for rounding at a very flat root.
 */
const GROWTHS: readonly { readonly share: number; readonly multiple: number }[] = [
  { share: 1e-4, multiple: 10 },
  { share: 0.1, multiple: 1e6 },
];
/** In any case, growth is looked for this many widths of the enclosure away. */
const LEAST_WIDTHS = 1000;
/** In widths of a step, the slope `near` it must foresee f `far` from it. Below `least` of x, a step is rounding. */
const LONE_STEP = { near: 0.1, far: 20, least: 1e-9 } as const;
/** The share of the span, or of 1, that serves as the length of an x near zero. */
const LENT = 1e-6;
/** An enclosure below this share of the length of x is narrow enough where f shows noise: about single precision. */
const NOISY_WIDTH = 1e-7;
/** Rounding hides a double root within about √ε of its size, and a simple one within a few grains. */
const DOUBLE_ROOT_SHARE = 4e-8;
const SIMPLE_ROOT_GRAINS = 16;

/** The size of x, which a far origin does not inflate. */
function lengthAt(curve: Curve, x: number): number {
  const span = curve.span();
  return Math.max(Math.min(Math.abs(x), span), LENT * Math.min(span, 1));
}

/** Whether an enclosure is as narrow as it can be made. In noise, neither end is lower than the reading behind it. */
export function isTight(curve: Curve, pair: Pair): boolean {
  if (isClosed(pair)) return true;
  const [a, b] = pair;
  if (b.x - a.x > NOISY_WIDTH * lengthAt(curve, a.x)) return false;
  const behind = (end: Reading, side: number): number => curve.readings[curve.readings.indexOf(end) + side]?.y ?? NaN;
  return behind(a, -1) / a.y <= 1 && behind(b, 1) / b.y <= 1 && crossingAt(curve, pair) === 'root';
}

/** Whether a small step lies between two straight pieces. Noise would step again within a few times its own width. */
function isLoneStep(curve: Curve, [a, b]: Pair, grown: Reading): boolean {
  const step = Math.abs(a.y) + Math.abs(b.y);
  const width = step * Math.abs((grown.x - a.x) / grown.y);
  if (!(width > Math.max(LONE_STEP.least * lengthAt(curve, a.x), LEAST_WIDTHS * (b.x - a.x)))) return false;
  return [a, b].every((end) => {
    const near = (end === a ? -1 : 1) * LONE_STEP.near * width;
    const foreseen = end.y + (LONE_STEP.far / LONE_STEP.near) * (curve.at(end.x + near).y - end.y);
    return Math.abs(curve.at(end.x + (LONE_STEP.far / LONE_STEP.near) * near).y - foreseen) < step / 4;
  });
}

/** What a narrow change of sign is: away from it, |f| grows at a root, falls at a pole, and stays at a jump. */
export function crossingAt(curve: Curve, [a, b]: Pair): 'root' | 'pole' | 'jump' {
  const step = Math.abs(a.y) + Math.abs(b.y);
  if (step === Infinity) return 'pole';
  const length = lengthAt(curve, a.x);
  for (const { share, multiple } of GROWTHS) {
    const reach = Math.max(share * length, LEAST_WIDTHS * (b.x - a.x));
    const hasGrown = ({ y }: Reading): boolean => Math.abs(y) >= multiple * step && Math.abs(y) < Infinity;
    const known = curve.readings.find((reading) => Math.abs(reading.x - a.x) <= reach && hasGrown(reading));
    if (known) return isLoneStep(curve, [a, b], known) ? 'jump' : 'root';
    // In a bracket that is itself as narrow as rounding, there is nothing to compare with.
    if (curve.upper - curve.lower <= multiple * (b.x - a.x)) return 'root';
    const sides = [curve.at(a.x - reach), curve.at(b.x + reach)];
    const grown = sides.find(hasGrown);
    if (grown) return isLoneStep(curve, [a, b], grown) ? 'jump' : 'root';
    if (share === GROWTHS[0].share && Math.abs(sides[0].y) + Math.abs(sides[1].y) < step / 2) return 'pole';
  }
  return 'jump';
}

/** Whether an exact zero is only the end of a tail, as that of exp(−x) or tanh(x) − 1 is. */
export function isFaded(curve: Curve, { x }: Reading): boolean {
  const clear = curve.readings.filter(({ y }) => Math.abs(y) > 0);
  if (clear.length === 0 || (clear[0].x < x && x < clear[clear.length - 1].x)) return false;
  const [start] = curve.x0;
  const from = clear.find((reading) => reading.x === start) ?? clear[x < clear[0].x ? 0 : clear.length - 1];
  const beyond = curve.at(x + (x - from.x) / 2);
  if (Math.abs(beyond.y) > 0) return false;
  // At the end of the domain there is no beyond, but a tail is also zero just before it.
  const isAtEnd = beyond.x === x || Number.isNaN(beyond.y);
  if (isAtEnd && curve.at(x + GROWTHS[0].share * (from.x - x)).y !== 0) return false;
  const sampleOf = (at: number, y: number): Sample => ({ x: Float64Array.of(at), F: Float64Array.of(y) });
  const f = ([at]: Float64Array): Float64Array => Float64Array.of(curve.problem.f(curve.inside(at)));
  return endsInStair(f, sampleOf(from.x, from.y), sampleOf(x, 0), 0);
}

/** Whether f comes down to zero without crossing it, to within rounding: at a double root, or at the end of its range. */
export function touchesZero(curve: Curve, { x, y }: Reading): boolean {
  const place = curve.readings.findIndex((reading) => reading.x === x);
  const isEnclosed = [-1, 1].every((side) => curve.readings[place + side]?.y / y >= 1);
  const grains = SIMPLE_ROOT_GRAINS * grainAt(x);
  const reach = isEnclosed ? Math.max(DOUBLE_ROOT_SHARE * Math.min(Math.abs(x), curve.span()), grains) : grains;
  const doubles = (side: number): boolean => curve.at(x + side * reach).y / y >= 2;
  if (isEnclosed) return doubles(-1) && doubles(1);
  // A slope must show, which the far side of a jump does not have.
  return [-1, 1].some((side) => doubles(side) && curve.at(x + 4 * side * reach).y / curve.at(x + side * reach).y > 1.5);
}

function isRoot(curve: Curve, reading: Reading): boolean {
  if (reading.y === 0) return !isFaded(curve, reading);
  const crossing = curve.pairs().find((pair) => pair.includes(reading) && changesSign(pair) && isTight(curve, pair));
  return crossing ? crossingAt(curve, crossing) === 'root' : touchesZero(curve, reading);
}

export function judgeScalar(curve: Curve, { x }: Candidate, run: Run): Verdict<{ root: number }> {
  const reading = curve.at(x[0]);
  const residual = Math.abs(reading.y);
  // After a limit, no more calls are spent on a point that no method has put forward.
  const isStopped = run.ending !== undefined;
  const isFound = residual < Infinity && !isStopped && (run.ifAffordable(() => isRoot(curve, reading)) ?? false);
  const isSmall = residual <= run.tolerance;
  const accepted = isFound && (isSmall || !run.settings.toleranceGiven);
  const reason = isFound && !isSmall ? 'That is the limit of precision: x is a root to within rounding.' : undefined;
  return { residual, accepted, reason, fields: { root: x[0] } };
}
