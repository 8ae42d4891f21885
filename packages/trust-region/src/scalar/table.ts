import { InputError } from '@orthant/core';
import type { Method } from '@orthant/core/internal';
import { references } from '../references';
import type { Curve } from './curve';
import { moves } from './methods/explore';
import { inverseQuadratic, noInterpolation, type Interpolation } from './methods/narrow';
import { search } from './methods/search';

/** What a method needs that only narrows the caller's bracket. */
function bracketing(interpolate: Interpolation): Omit<Method<Curve>, 'summary'> {
  return {
    converges: 'f is continuous, and has opposite signs at lower and upper.',
    parameters: {},
    patience: Infinity,
    iterate(curve, _, run) {
      if (curve.isBounded) return search(curve, interpolate, []);
      throw new InputError(`'${run.settings.method}' needs a finite lower and upper. From a start, use 'auto'.`);
    },
  };
}

const auto: Method<Curve> = {
  summary:
    'Looks for a change of sign, outwards from x0, in the dips of |f| and at the edges of its domain, and narrows it as chandrupatla does.',
  parameters: {},
  patience: Infinity,
  iterate: (curve) => search(curve, inverseQuadratic, moves),
};

const chandrupatla: Method<Curve> = {
  ...bracketing(inverseQuadratic),
  summary: 'A secant step, then inverse quadratic interpolation where that is monotone, and bisection elsewhere.',
  recurrence: String.raw`x^+ = \sum_i x_i \prod_{j \ne i} \frac{f_j}{f_j - f_i}`,
  reference: references.chandrupatla,
};

const bisection: Method<Curve> = {
  ...bracketing(noInterpolation),
  summary: 'Halves the bracket, or its range of exponents while that is wide.',
  recurrence: String.raw`x^+ = (a + b)/2 \quad\text{or}\quad x^+ = \sqrt{a b}`,
  reference: references.bisection,
};

export const scalarTable = { auto, chandrupatla, bisection } as const;
