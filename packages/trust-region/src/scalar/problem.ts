import { InputError } from '@orthant/core';
import { callBack, checkFunction, show, type Run } from '@orthant/core/internal';

/** f(x) = 0 for a number x. It needs `x0`, or a finite `lower` and `upper`. */
export interface ScalarProblem {
  /** It may return NaN outside its domain, and is never called outside the bounds. */
  readonly f: (x: number) => number;
  readonly x0?: number | null;
  readonly lower?: number | null;
  readonly upper?: number | null;
}

export interface CheckedScalar {
  readonly f: (x: number) => number;
  /** Inside the bounds. */
  readonly guess?: number;
  readonly lower: number;
  readonly upper: number;
}

function toNumber(input: unknown, name: string): number | undefined {
  if (input == null) return undefined;
  if (typeof input === 'number' && !Number.isNaN(input)) return input;
  throw new InputError(`${name} must be a number, but is ${show(input)}.`);
}

export function checkScalar(input: ScalarProblem, run: Run): CheckedScalar {
  const given = input.f;
  checkFunction(given, 'f');
  const x0 = toNumber(input.x0, 'x0');
  const lower = toNumber(input.lower, 'lower') ?? -Infinity;
  const upper = toNumber(input.upper, 'upper') ?? Infinity;
  if (!(lower <= upper && lower < Infinity && upper > -Infinity))
    throw new InputError(`No number lies between lower = ${lower} and upper = ${upper}.`);
  if (x0 === undefined && !(lower > -Infinity && upper < Infinity))
    throw new InputError('The problem needs a start x0, or a finite lower and upper.');
  if (!Number.isFinite(x0 ?? 0)) throw new InputError(`x0 must be a finite number, but is ${x0}.`);
  const f = (x: number): number => {
    run.countEvaluation();
    const value: unknown = callBack(() => given(x));
    if (typeof value === 'number') return value;
    throw new InputError(`f must return a number, not ${show(value)}. For vectors, use solveNonlinear.`);
  };
  return { f, guess: x0 === undefined ? x0 : Math.min(Math.max(x0, lower), upper), lower, upper };
}
