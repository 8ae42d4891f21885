// The sizes against which equations and unknowns are measured near a point.
import { norm2, normInf, type Matrix } from '@orthant/linalg';
import { addTerms, axpy, combine, forEachEntry } from '@orthant/linalg/internal';
import type { Sample } from './fading';

/** A value within so many units of rounding of its terms is zero to working precision. */
export const ROUNDING_UNITS: number = 4 * Number.EPSILON;
/** Rounds of refinement in which old factors must settle a correction to this share of itself. */
const REFINEMENTS = 3;
const SETTLED = 0.1;

/** Σⱼ |Jᵢⱼ xⱼ| for each equation. With an origin it is at most the same sum for the way from there. */
export function rowSizes(J: Matrix, x: Float64Array, origin?: Float64Array): Float64Array {
  const sizes = addTerms(J, x, new Float64Array(J.rows));
  if (!origin) return sizes;
  const travelled = addTerms(J, combine(1, x, -1, origin), new Float64Array(J.rows));
  return sizes.map((size, i) => Math.min(size, travelled[i]));
}

/** F without the values that lie within their floors. */
export function aboveFloors({ F }: Sample, floors: Float64Array): Float64Array {
  return F.map((value, i) => (Math.abs(value) <= floors[i] ? 0 : value));
}

/** An unknown whose correction changes some equation by more than that is allowed to; or −1. */
export function unsettledColumn(J: Matrix, d: Float64Array, allowed: Float64Array): number {
  let column = -1;
  forEachEntry(J, (i, j, value) => {
    // An equation without terms, whose unknowns are all zero, lends no size.
    if (column < 0 && allowed[i] > 0 && !(Math.abs(value * d[j]) <= allowed[i])) column = j;
  });
  return column;
}

/** −J⁻¹F by refinement on an approximate correction, or nothing if that does not settle. */
export function refinedCorrection(
  J: Matrix,
  F: Float64Array,
  approximate: (F: Float64Array) => Float64Array,
): Float64Array | undefined {
  const d = approximate(F);
  for (let round = 0; round < REFINEMENTS; round++) {
    const left = axpy(1, F, J.apply(d));
    const change = approximate(left);
    axpy(1, change, d);
    if (normInf(change) <= SETTLED * normInf(d) && norm2(left) <= norm2(F)) return d;
  }
  return undefined;
}
