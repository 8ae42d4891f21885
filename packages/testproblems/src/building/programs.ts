import type { Definition } from '../definition';
import { HOCK_SCHITTKOWSKI } from '../sources';
import { repeat } from './arrays';

export type ProgramDefinition = Definition<'minimize', Record<never, never>>;

/** A program in the form of Hock and Schittkowski. A start or a bound that is shorter than `n` repeats. */
interface Statement {
  /** The length of `x0` by default. */
  readonly n?: number;
  readonly x0: readonly number[];
  readonly lower?: readonly number[];
  readonly upper?: readonly number[];
  readonly f: (x: Float64Array) => number;
  /** Values that must be 0. */
  readonly zero?: (x: Float64Array) => number[];
  /** Values that must be at least 0: the book's sign, which is the opposite of `minimize`'s. */
  readonly nonnegative?: (x: Float64Array) => number[];
  readonly minimum: number;
}

/** The slacks of least ≤ value ≤ most. */
export function between(least: number, value: number, most: number): number[] {
  return [value - least, most - value];
}

export function program(summary: string, statement: Statement): ProgramDefinition {
  const { x0, n = x0.length, lower, upper, f, zero, nonnegative, minimum } = statement;
  return {
    kind: 'minimize',
    summary,
    source: HOCK_SCHITTKOWSKI,
    parameters: {},
    build: () => ({
      kind: 'minimize',
      problem: {
        f,
        x0: repeat(n, ...x0),
        ...(lower && { lower: repeat(n, ...lower) }),
        ...(upper && { upper: repeat(n, ...upper) }),
        ...(zero && { equalities: (x: Float64Array) => Float64Array.from(zero(x)) }),
        ...(nonnegative && { inequalities: (x: Float64Array) => Float64Array.from(nonnegative(x), (value) => -value) }),
      },
      minimum,
    }),
  };
}
