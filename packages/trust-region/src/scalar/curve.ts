import type { Iterate } from '@orthant/core/internal';
import type { CheckedScalar } from './problem';

export interface Reading {
  readonly x: number;
  /** f(x), or NaN where that says nothing. */
  y: number;
}

export type Pair = readonly [Reading, Reading];

/** The graph of f, as far as it is known. Methods and the judge share it, so that no value is asked for twice. */
export class Curve {
  /** In the order of x. */
  readonly readings: Reading[] = [];
  readonly x0: Float64Array;
  readonly lower: number;
  readonly upper: number;
  readonly isBounded: boolean;
  /** The reading with the least |f|. */
  lowest?: Reading;
  /** The readings that were zero only because f is too small to represent there. */
  readonly faded: Set<Reading> = new Set();

  constructor(readonly problem: CheckedScalar) {
    this.x0 = Float64Array.of(problem.guess ?? problem.lower);
    this.lower = problem.lower;
    this.upper = problem.upper;
    this.isBounded = this.lower > -Infinity && this.upper < Infinity;
  }

  inside(x: number): number {
    return Math.min(Math.max(x, this.lower, -Number.MAX_VALUE), this.upper, Number.MAX_VALUE);
  }

  /** The reading at the nearest point inside the bounds. */
  at(wanted: number): Reading {
    const { readings } = this;
    const x = this.inside(wanted);
    const place = readings.findIndex((reading) => reading.x >= x);
    if (readings[place]?.x === x) return readings[place];
    const reading = { x, y: this.problem.f(x) };
    readings.splice(place < 0 ? readings.length : place, 0, reading);
    if (reading.y !== 0 && Math.abs(reading.y) < Math.abs(this.lowest?.y ?? Infinity)) this.lowest = reading;
    return reading;
  }

  /** The distance between the outermost readings. */
  span(): number {
    return this.readings[this.readings.length - 1].x - this.readings[0].x;
  }

  /** Every two neighbours. */
  pairs(): Pair[] {
    return this.readings.slice(1).map((reading, k) => [this.readings[k], reading]);
  }
}

export function changesSign([a, b]: Pair): boolean {
  return Math.sign(a.y) * Math.sign(b.y) < 0;
}

/** The least step worth taking from x: one or two floating-point numbers. */
export function grainAt(x: number): number {
  return Math.max(Number.EPSILON * Math.abs(x), Number.MIN_VALUE);
}

/** Whether no more than rounding separates two readings. */
export function isClosed([a, b]: Pair): boolean {
  return Math.abs(b.x - a.x) <= 4 * Math.min(grainAt(a.x), grainAt(b.x));
}

/** Ends within this ratio are of one order of magnitude. */
const SAME_ORDER = 4;

/**
 * A point that divides an interval. One that reaches towards zero is cut at ½, ¼, ¹⁄₁₆, … of `extent` until the
 * geometric mean takes over, so that the exponent of a root costs the logarithm of what halving would.
 */
export function divide([a, b]: Pair, extent: number): number {
  if (Math.sign(a.x) * Math.sign(b.x) < 0) return 0;
  const near = Math.max(Math.min(Math.abs(a.x), Math.abs(b.x)), Number.MIN_VALUE);
  const far = Math.max(Math.abs(a.x), Math.abs(b.x));
  if (far <= SAME_ORDER * near) return a.x + (b.x - a.x) / 2;
  return Math.sign(a.x + b.x) * Math.max(Math.sqrt(near) * Math.sqrt(far), far * Math.min(0.5, far / extent));
}

/** A reading as the driver takes it. Only a `final` one goes to the judge. */
export function iterateOf({ x, y }: Reading, final: boolean = false): Iterate | undefined {
  const residual = Math.abs(y);
  if (!(residual < Infinity) || (y === 0 && !final)) return undefined;
  return { x: Float64Array.of(x), residual, merit: residual, exact: final, provisional: !final };
}
