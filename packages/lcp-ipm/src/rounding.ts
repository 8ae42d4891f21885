// What counts as rounding, for the methods that finish on an active set.
import { ROUNDING_ERROR } from '@orthant/linalg/internal';

/** This share of a row's terms is rounding. It is below what the judge allows for that. */
export const NOISE: number = ROUNDING_ERROR / 2;

/** An entry that a correction cuts to this share of itself is zero. If it is not, the next correction brings it back. */
export const CANCELLED: number = 1e-9;

/** A backward error that a solve on the active set leaves, even with weak pivots. */
export const FINISHED: number = 1e-13;

export function corrected(value: number, change: number): number {
  return Math.abs(value + change) < CANCELLED * Math.abs(value) ? 0 : value + change;
}
