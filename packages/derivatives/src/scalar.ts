import { InputError } from '@orthant/core';
import { callBack, checkFunction, show, type Bounds } from '@orthant/core/internal';
import type { ScalarFunction } from './types';

/** A caller's scalar function made safe to use: it leaves `x` alone, and its value is checked. */
export function toScalarFunction(input: unknown, name: string, beforeCall?: () => void): ScalarFunction {
  checkFunction(input, name);
  return (x) => {
    beforeCall?.();
    const value: unknown = callBack(() => (input as ScalarFunction)(x.slice()));
    if (typeof value !== 'number') throw new InputError(`${name} must return a number, not ${show(value)}.`);
    return value;
  };
}

/** The first and second derivative along each axis. */
export interface Profile {
  readonly gradient: Float64Array;
  readonly curvature: Float64Array;
  /** The steps that were found to suit. One is negative or positive as the domain asks, if `oneSided` marks it. */
  readonly steps: Float64Array;
  readonly oneSided: Uint8Array;
  /** Marks each axis on which f has a corner, where the curvature only reflects the step. */
  readonly kinked: Uint8Array;
}

interface Stencil {
  readonly step: number;
  readonly slope: number;
  readonly curvature: number;
  /** How far the five values are from a parabola, by truncation or by rounding. */
  readonly misfit: number;
  /** The largest change of f. */
  readonly change: number;
  /** Whether rounding alone explains the fourth difference, so that a longer step may do better. */
  readonly isRounded: boolean;
  /** 1 or −1 if a bound has put all the values on that side of x, and otherwise 0. */
  readonly side: number;
}

/** f(x + t eⱼ) − f(x), and how far the bounds let t go either way. */
interface Line {
  (t: number): number;
  readonly above: number;
  readonly below: number;
}

/** About ε^(1/4), which suits second differences. */
const STEP = 2 ** -13;
/** A misfit this small ends the search for a step. */
const GOOD_FIT = 1e-3;
/** A longer step with a misfit above this has run into a steep rise of f. */
const WALL = 100;
/** Trial steps differ by this power of two, and so many of them span the 48 bits below the leading ones of xⱼ. */
const RATIO = 8;
const RUNGS = 16;

/** The quartic through x and four values on one side of it. */
function sidedStencil(line: Line, step: number, rounding: number): Stencil {
  const side = line.above >= line.below ? 1 : -1;
  const fits = 4 * step <= Math.max(line.above, line.below);
  const [a, b, c, d] = [1, 2, 3, 4].map((k) => (fits ? line(side * k * step) : NaN));
  // Newton's forward differences.
  const second = b - 2 * a;
  const third = c - 3 * b + 3 * a;
  const fourth = d - 4 * c + 6 * b - 4 * a;
  // A slope that holds x at its bound needs few digits, so it counts for more here than in the middle.
  const misfit = (Math.abs(third) + 1e3 * (Math.abs(fourth) + rounding)) / (Math.abs(second) + 1e-3 * Math.abs(a));
  return {
    step,
    slope: (side * (a - second / 2 + third / 3 - fourth / 4)) / step,
    curvature: (second - third) / step / step,
    misfit: misfit >= 0 ? misfit : Infinity,
    change: Math.abs(d),
    isRounded: Math.abs(fourth) <= 32 * rounding,
    side,
  };
}

function stencil(line: Line, step: number, rounding: number): Stencil {
  if (2 * step > Math.min(line.above, line.below)) return sidedStencil(line, step, rounding);
  const a = line(-2 * step);
  const b = line(-step);
  const c = line(step);
  const d = line(2 * step);
  const first = (c - b) / 2;
  const second = b + c;
  const third = (d - a) / 2 - (c - b);
  const fourth = a + d - 4 * (b + c);
  const misfit = (Math.abs(third) + 1e3 * (Math.abs(fourth) + rounding)) / (Math.abs(second) + 1e-6 * Math.abs(first));
  const change = Math.max(Math.abs(a), Math.abs(d));
  // Level ground on one side, and a rise on the other, is the edge of a flat minimum.
  const isFloor = (a === 0 && b === 0 && c >= 0 && d >= 3 * c) || (c === 0 && d === 0 && b >= 0 && a >= 3 * b);
  const slope = isFloor ? 0 : (first - third / 6) / step;
  const isRounded = Math.abs(fourth) <= 32 * rounding;
  return {
    step,
    slope,
    curvature: second / step / step,
    misfit: misfit >= 0 ? misfit : Infinity,
    change,
    isRounded,
    side: 0,
  };
}

/** Moves the step by factors until a parabola fits: upward if f hardly responds, and otherwise downward first. */
function bestStencil(line: Line, step: number, shortest: number, rounding: number): Stencil {
  const first = stencil(line, step, rounding);
  const isFaint = ({ change }: Stencil): boolean => change <= 1e7 * rounding;
  let best = first;
  for (const ratio of isFaint(first) ? [RATIO, 1 / RATIO] : [1 / RATIO, RATIO]) {
    for (let rung = 0, last = first; rung < RUNGS && best.misfit > GOOD_FIT && last.step * ratio >= shortest; rung++) {
      const before = last.misfit;
      last = stencil(line, last.step * ratio, rounding);
      // A long step that runs into a wall fits no better than one that is lost in rounding.
      const isBetter = last.misfit < best.misfit / 2 && (ratio < 1 || last.misfit < WALL);
      if (isBetter || (!Number.isFinite(best.slope) && Number.isFinite(last.slope))) best = last;
      else if (ratio > 1 && last.isRounded) continue;
      else if (best.misfit < 1 && last.misfit > 2 * best.misfit) break;
      else if (ratio > 1 ? !isFaint(last) && !(last.misfit < before / 2) : last.change <= rounding) break;
    }
    if (best !== first) break;
  }
  return best;
}

/** At a corner, the curvature that a stencil sees falls in proportion as its step grows. */
function hasCorner(line: Line, { step, curvature, misfit, side }: Stencil, rounding: number): boolean {
  if (side !== 0 || misfit <= 1 || !(curvature * step * step > 100 * rounding)) return false;
  const wide = 64 * step;
  return (line(wide) + line(-wide)) / wide / wide < curvature / 4;
}

/** The parabola through three values on the side where f is finite. */
function edgeStencil(line: Line, length: number): Pick<Stencil, 'step' | 'slope' | 'curvature'> {
  for (const step of [length, -length, length / 4096, -length / 4096]) {
    const near = line(step);
    const far = line(2 * step);
    if (!Number.isFinite(near + far)) continue;
    return { step, slope: (4 * near - far) / (2 * step), curvature: (far - 2 * near) / step / step };
  }
  return { step: length, slope: NaN, curvature: NaN };
}

/** The last step, shortened as f nears zero: rounding shrinks with f, and a singular minimum needs the accuracy. */
function nextStep({ steps, curvature }: Profile, j: number, size: number, terms: number): number {
  const last = Math.abs(steps[j]);
  const enough = Math.sqrt((1e-4 * terms) / Math.abs(curvature[j]));
  return enough < last ? Math.min(last, Math.max(enough, last / RATIO, 1e-6 * size)) : last;
}

/**
 * Five-point differences along each axis, with steps fitted to f. The steps of a `nearby` profile are tried first.
 * `noise` is the size of the errors in f, where they are known to be more than its own rounding. With `bounds`, f
 * must be `confined` to them.
 */
export function profileOf(
  f: ScalarFunction,
  x: Float64Array,
  fx: number,
  nearby?: Profile,
  noise: number = 0,
  bounds?: Bounds,
): Profile {
  const rounding = Math.max(Number.EPSILON * Math.abs(fx), noise);
  const gradient = new Float64Array(x.length);
  const curvature = new Float64Array(x.length);
  const steps = new Float64Array(x.length);
  const point = x.slice();
  const oneSided = new Uint8Array(x.length);
  const kinked = new Uint8Array(x.length);
  for (let j = 0; j < x.length; j++) {
    const room = {
      above: bounds ? bounds.upper[j] - x[j] : Infinity,
      below: bounds ? x[j] - bounds.lower[j] : Infinity,
    };
    if (room.above + room.below === 0) continue;
    const line: Line = Object.assign((t: number) => {
      point[j] = x[j] + t;
      return f(point) - fx;
    }, room);
    const size = Math.abs(x[j]);
    const shortest = 2 ** -44 * size;
    const guess = Math.max(
      shortest,
      nearby ? nextStep(nearby, j, size, rounding / Number.EPSILON) : STEP * (size > 1 ? size : Math.sqrt(size) || 1),
    );
    // A power of two is added to xⱼ without rounding.
    const searchFrom = (step: number): Stencil =>
      bestStencil(
        line,
        2 ** Math.ceil(Math.log2(Math.min(step, Math.max(room.above, room.below) / 8))),
        shortest,
        rounding,
      );
    let centred = searchFrom(guess);
    // The scale of a tiny xⱼ may be its own size or that of 1, and either can lie beyond the reach of one search.
    for (const scale of size > 0 && size < 1e-8 ? [1, size] : []) {
      const other = centred.misfit > 1 ? searchFrom(STEP * scale) : centred;
      if (other.misfit < 1 || !Number.isFinite(centred.slope)) centred = other;
    }
    // Errors alone would give a slope and a curvature whose ratio means nothing.
    if (noise > 0 && centred.change <= 2 * noise && Number.isFinite(centred.slope))
      centred = { ...centred, slope: 0, curvature: 0 };
    const isCorner = hasCorner(line, centred, rounding);
    const found = Number.isFinite(centred.slope) ? centred : edgeStencil(line, (STEP / 16) * Math.max(size, 1));
    gradient[j] = found.slope;
    curvature[j] = found.curvature;
    steps[j] = found === centred ? (centred.side || 1) * found.step : found.step;
    point[j] = x[j];
    oneSided[j] = Number(found !== centred || centred.side !== 0);
    kinked[j] = Number(isCorner);
  }
  return { gradient, curvature, steps, oneSided, kinked };
}

/** The curvature along each axis where f is smooth, and 0 at a corner. */
export function smoothCurvature({ curvature, kinked }: Profile): Float64Array {
  return curvature.map((value, j) => (kinked[j] ? 0 : value));
}

/** f, with the outside of the bounds taken off its domain. */
export function confined(f: ScalarFunction, bounds?: Bounds): ScalarFunction {
  if (!bounds) return f;
  const { lower, upper } = bounds;
  return (x) => {
    for (let j = 0; j < x.length; j++) if (!(x[j] >= lower[j] && x[j] <= upper[j])) return NaN;
    return f(x);
  };
}
