// The record of a presolve, and the way back for x and the duals: E. Andersen and K. Andersen, "Presolving in linear
// programming", 1995. Each step takes a solution of the program after a reduction to one of the program before it.
import { ROUNDING_ERROR } from '@orthant/linalg/internal';
import type { RangedPoint } from '../ranged';

/** A row or a column as it was at the time. The indices are those of variables. */
export interface Entries {
  readonly index: number[];
  readonly value: number[];
}

/** With `weight` 0 in place of 1 the costs, sides and bounds count as zero, which maps certificates. */
export type Undo = (point: RangedPoint, weight: number) => void;

/** A sum, or zero if it is no more than the rounding of its terms. */
export function cleaned(sum: number, terms: number): number {
  return Math.abs(sum) <= 4 * ROUNDING_ERROR * terms && terms < Infinity ? 0 : sum;
}

export function difference(a: number, b: number): number {
  return cleaned(a - b, Math.abs(a));
}

/** What is left of `side` after the product of the entries with v. */
function remainder(side: number, { index, value }: Entries, v: Float64Array): number {
  let left = side;
  let terms = Math.abs(side);
  for (let k = 0; k < index.length; k++) {
    left -= value[k] * v[index[k]];
    terms += Math.abs(value[k] * v[index[k]]);
  }
  return cleaned(left, terms);
}

/** `curvature` is row j of P, over the unknowns that were left. */
export function fixedColumn(j: number, at: number, cost: number, column: Entries, curvature: Entries): Undo {
  return ({ x, duals }, weight) => {
    x[j] = weight && at;
    duals[j] = remainder(-weight * remainder(-cost, curvature, x), column, duals);
  };
}

/** A bound that came from the row gives its dual back to it. */
export function singletonRow(row: number, j: number, entry: number, gaveLower: boolean, gaveUpper: boolean): Undo {
  return ({ duals }) => {
    if (!(duals[j] > 0 ? gaveLower : gaveUpper)) return;
    duals[row] = duals[j] / entry;
    duals[j] = 0;
  };
}

/** The row takes the least dual of its `sign` that gives those of its unknowns their signs. */
export function forcingRow(row: number, sign: number, { index, value }: Entries): Undo {
  return ({ duals }) => {
    const y = (duals[row] = sign * index.reduce((most, j, k) => Math.max(most, (sign * duals[j]) / value[k]), 0));
    index.forEach((j, k) => (duals[j] = difference(duals[j], value[k] * y)));
  };
}

/** The equality pivot × x_j + rest = side gave x_j, and then stood for its bounds. */
export interface Substitution {
  readonly row: number;
  readonly j: number;
  readonly pivot: number;
  readonly side: number;
  readonly cost: number;
  readonly bounds: readonly [number, number];
  readonly rest: Entries;
  readonly column: Entries;
}

export function substitution({ row, j, pivot, side, cost, bounds, rest, column }: Substitution): Undo {
  return ({ x, duals }, weight) => {
    duals[j] = -pivot * duals[row];
    duals[row] = remainder(weight * cost - duals[j], column, duals) / pivot;
    const isMet = (bound: number): boolean => remainder(side - pivot * bound, rest, x) === 0;
    const solved = remainder(weight * side, rest, x) / pivot + 0;
    x[j] = weight ? (bounds.find(isMet) ?? Math.min(bounds[1], Math.max(bounds[0], solved))) : solved;
  };
}
