import fc from 'fast-check';
import { list, uniform } from '../../../tooling/test/arithmetic';

/** Draws a number between −1 and 1. */
export type Next = () => number;

export function forSeeds(numRuns: number, check: (next: Next) => void): void {
  fc.assert(
    fc.property(fc.nat(), (seed) => check(uniform(seed))),
    { numRuns, seed: 1 },
  );
}

export const powers = (n: number, next: Next, digits: number = 9): number[] => list(n, () => 10 ** (digits * next()));

export const product = (x: ArrayLike<number>, y: number[]): number[] => y.map((value, i) => value * x[i]);
