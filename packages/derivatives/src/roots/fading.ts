import { clamp, type Bounds, type Evaluator } from '@orthant/core/internal';
import type { Matrix } from '@orthant/linalg';
import { addTerms, combine, forEachEntry } from '@orthant/linalg/internal';

/** From the edge of a flat stretch, this share of the way is gone back. Fading values have wider stairs than that. */
const BACK = 1e-4;
const MAX_BISECTIONS = 200;
/** A term this many times all that its equation held at the start leaves only half the digits of that. */
const DROWNING = 1e7;
/** A relative move that an equation notices if it holds an unknown, but that keeps drowned data below the rounding. */
const RETREAT = 1e-9;

export interface Sample {
  readonly x: Float64Array;
  readonly F: Float64Array;
}

/** Whether value i reaches its exact zero by a stair, as a value that fades does, and not by a slope as max(0, x). */
export function endsInStair(f: Evaluator, from: Sample, to: Sample, i: number): boolean {
  const valueAt = (t: number): number => f(combine(1 - t, from.x, t, to.x))[i];
  let outside = 0;
  let edge = from.F[i];
  for (let round = 0, inside = 1; round < MAX_BISECTIONS && inside - outside > (BACK / 10) * outside; round++) {
    const middle = (outside + inside) / 2;
    const value = valueAt(middle);
    if (value === 0) inside = middle;
    else {
      outside = middle;
      edge = value;
    }
  }
  // That is ten times as far from the zero as the edge, which a slope shows. An overflow, as in 1 / exp(x), is one stair.
  return Math.abs(valueAt(outside * (1 - BACK))) < 2 * Math.abs(edge);
}

/**
 * A value that is within its floor only because it has faded there on the way from a start, as tanh(x) − 1 does; or −1.
 * Beyond a root, a value grows again. Only suspects are looked at.
 */
export function fadedRow(
  f: Evaluator,
  from: Sample,
  to: Sample,
  floors: Float64Array,
  isSuspect: (row: number) => boolean,
  bounds?: Bounds,
): number {
  const hasFallen = (i: number): boolean => isSuspect(i) && Math.abs(from.F[i]) > 100 * floors[i];
  if (!to.F.some((_, i) => hasFallen(i))) return -1;
  const further = clamp(combine(1.5, to.x, -0.5, from.x), bounds);
  const isCornered = bounds !== undefined && further.every((value, j) => value === to.x[j]);
  const beyond = f(further);
  const row = beyond.findIndex((value, i) => hasFallen(i) && Math.abs(value) <= floors[i]);
  return row >= 0 && (to.F[row] === 0 ? endsInStair(f, from, to, row) : !isCornered) ? row : -1;
}

/**
 * An unknown that has run so far that its terms drown an equation, though no equation holds it there; or −1. Far out
 * along a null vector every value is within its floor, whether or not the equations allow a root.
 */
export function runawayColumn(f: Evaluator, J: Matrix, from: Sample, to: Sample, floors: Float64Array): number {
  const held = addTerms(J, from.x, from.F.map(Math.abs));
  const back = to.x.slice();
  let column = -1;
  forEachEntry(J, (i, j, value) => {
    if (from.F[i] === 0 || !(Math.abs(value * to.x[j]) > DROWNING * held[i])) return;
    back[j] = (1 - RETREAT) * to.x[j];
    column = j;
  });
  return column >= 0 && f(back).every((value, i) => Math.abs(value - to.F[i]) <= 2 * floors[i]) ? column : -1;
}
