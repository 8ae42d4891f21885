import { InputError } from '@orthant/core';
import { checkFunction, show } from '@orthant/core/internal';
import type { DenseMatrix } from '@orthant/linalg';
import { allocateDense } from '@orthant/linalg/internal';
import type { ScalarFunction } from './types';

/** A caller's scalar function made safe to use: it leaves `x` alone, and its value is checked. */
export function toScalarFunction(input: unknown, name: string, beforeCall?: () => void): ScalarFunction {
  checkFunction(input, name);
  return (x) => {
    beforeCall?.();
    const value: unknown = (input as ScalarFunction)(x.slice());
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
}

interface Stencil {
  readonly step: number;
  readonly slope: number;
  readonly curvature: number;
  /** How far the five values are from a parabola, by truncation or by rounding. */
  readonly misfit: number;
  /** The largest change of f. */
  readonly change: number;
}

/** f(x + t eⱼ) − f(x). */
type Line = (t: number) => number;

/** About ε^(1/4), which suits second differences. */
const STEP = 2 ** -13;
const GOOD_FIT = 1e-3;
const RATIO = 8;
const RUNGS = 16;

function stencil(line: Line, step: number, rounding: number): Stencil {
  const [a, b, c, d] = [line(-2 * step), line(-step), line(step), line(2 * step)];
  const [first, second, third, fourth] = [(c - b) / 2, b + c, (d - a) / 2 - (c - b), a + d - 4 * (b + c)];
  const misfit = (Math.abs(third) + 1e3 * (Math.abs(fourth) + rounding)) / (Math.abs(second) + 1e-6 * Math.abs(first));
  const change = Math.max(Math.abs(a), Math.abs(d));
  const slope = (first - third / 6) / step;
  return { step, slope, curvature: second / step / step, misfit: misfit >= 0 ? misfit : Infinity, change };
}

/** Moves the step by factors until a parabola fits: upward if f hardly responds, and otherwise downward first. */
function bestStencil(line: Line, step: number, shortest: number, rounding: number): Stencil {
  const first = stencil(line, step, rounding);
  const isFaint = ({ change }: Stencil): boolean => change <= 1e7 * rounding;
  let best = first;
  for (const ratio of isFaint(first) ? [RATIO, 1 / RATIO] : [1 / RATIO, RATIO]) {
    for (let rung = 0, last = first; rung < RUNGS && best.misfit > GOOD_FIT && last.step * ratio >= shortest; rung++) {
      last = stencil(line, last.step * ratio, rounding);
      if (last.misfit < best.misfit / 2 || (!Number.isFinite(best.slope) && Number.isFinite(last.slope))) best = last;
      else if (best.misfit < 1 || (ratio > 1 ? !isFaint(last) : last.change <= rounding)) break;
    }
    if (best !== first) break;
  }
  return best;
}

/** The parabola through three values on the side where f is finite. */
function edgeStencil(line: Line, length: number): Pick<Stencil, 'step' | 'slope' | 'curvature'> {
  for (const step of [length, -length, length / 4096, -length / 4096]) {
    const [near, far] = [line(step), line(2 * step)];
    if (!Number.isFinite(near + far)) continue;
    return { step, slope: (4 * near - far) / (2 * step), curvature: (far - 2 * near) / step / step };
  }
  return { step: length, slope: NaN, curvature: NaN };
}

/** Five-point differences along each axis, with steps fitted to f. The steps of a `nearby` profile are tried first. */
export function profileOf(f: ScalarFunction, x: Float64Array, fx: number, nearby?: Profile): Profile {
  const [gradient, curvature, steps] = [0, 1, 2].map(() => new Float64Array(x.length));
  const [point, oneSided] = [x.slice(), new Uint8Array(x.length)];
  for (let j = 0; j < x.length; j++) {
    const line: Line = (t) => {
      point[j] = x[j] + t;
      return f(point) - fx;
    };
    const size = Math.abs(x[j]);
    const shortest = 2 ** -44 * size;
    const guess = Math.max(shortest, Math.abs(nearby?.steps[j] ?? STEP * (size > 1 ? size : Math.sqrt(size) || 1)));
    // A power of two is added to xⱼ without rounding.
    const step = 2 ** Math.ceil(Math.log2(guess));
    const centred = bestStencil(line, step, shortest, Number.EPSILON * Math.abs(fx));
    const found = Number.isFinite(centred.slope) ? centred : edgeStencil(line, (STEP / 16) * Math.max(size, 1));
    [gradient[j], curvature[j], steps[j], point[j]] = [found.slope, found.curvature, found.step, x[j]];
    oneSided[j] = Number(found !== centred);
  }
  return { gradient, curvature, steps, oneSided };
}

/** Second differences with the steps of the profile at x: n (n − 1) evaluations. */
export function hessianOf(f: ScalarFunction, x: Float64Array, fx: number, profile: Profile): DenseMatrix {
  const { gradient, curvature, steps, oneSided } = profile;
  const [n, point] = [x.length, x.slice()];
  const H = allocateDense(n, n);
  for (let i = 0; i < n; i++) {
    H.data[i * n + i] = curvature[i];
    for (let j = 0; j < i; j++) {
      /** The mixed derivative from one corner, after the terms along the axes are taken off. */
      const corner = (sign: number): number => {
        const [a, b] = [sign * steps[i], sign * steps[j]];
        [point[i], point[j]] = [x[i] + a, x[j] + b];
        const axial = gradient[i] * a + gradient[j] * b + (curvature[i] * a * a + curvature[j] * b * b) / 2;
        return (f(point) - fx - axial) / a / b;
      };
      const corners = (oneSided[i] || oneSided[j] ? [1] : [1, -1]).map(corner).filter(Number.isFinite);
      H.data[i * n + j] = H.data[j * n + i] = corners.reduce((mean, value) => mean + value / corners.length, 0);
      [point[i], point[j]] = [x[i], x[j]];
    }
  }
  return H;
}
