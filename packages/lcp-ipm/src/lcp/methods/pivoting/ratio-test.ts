import { normInf } from '@orthant/linalg';

/** Basic values this near to each other, or to zero, are tied. */
export const TIE: number = 1e-12;

/**
 * The row that leaves when the basic values move by −t × sign × d, or −1 if none bounds t. It has the lexicographically
 * least ratio (value, perturbation) / d. The perturbation stands for a generic infinitesimal change of q, so no basis
 * can return. Among tied rows, one that `ends` the path comes first.
 */
export function ratioTest(
  values: Float64Array,
  perturbation: Float64Array,
  d: Float64Array,
  sign: 1 | -1,
  pivotFloor: number,
  ends: (row: number) => boolean,
): number {
  const floor = pivotFloor * Math.max(1, normInf(d));
  const valueAt = (i: number): number => (sign > 0 ? Math.max(0, values[i]) : values[i]);
  let reach = Infinity;
  for (let i = 0; i < d.length; i++)
    if (sign * d[i] > floor) reach = Math.min(reach, (valueAt(i) + TIE * (1 + Math.abs(values[i]))) / (sign * d[i]));
  let best = -1;
  let least = Infinity;
  for (let i = 0; i < d.length; i++) {
    if (!(sign * d[i] > floor && valueAt(i) <= reach * sign * d[i])) continue;
    if (ends(i)) return i;
    if (perturbation[i] < least * sign * d[i]) [best, least] = [i, perturbation[i] / (sign * d[i])];
  }
  return best;
}
