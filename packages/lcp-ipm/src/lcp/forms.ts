import { clamp } from '@orthant/core/internal';
import { blockMatrix, DenseMatrix, scale, submatrix, toDense, transpose, type Matrix } from '@orthant/linalg';
import { range, SparseBuilder } from '@orthant/linalg/internal';
import { slackOf, type Complementarity } from './problem';
import type { Lcp } from './setup';

/** An equivalent problem in other variables. */
export interface Form extends Complementarity {
  /** The caller's x for a point of this form, within the caller's bounds unless `loose`. */
  toCaller(z: Float64Array, loose?: boolean): Float64Array;
}

export interface ScaledForm extends Form {
  fromCaller(x: Float64Array): Float64Array;
  /** The caller's index of each variable. */
  readonly kept: Int32Array;
}

/** A matrix made of blocks, stored dense if `like` is. */
export function blocksLike(like: Matrix, blocks: (Matrix | null)[][]): Matrix {
  return like instanceof DenseMatrix ? toDense(blockMatrix(blocks)) : blockMatrix(blocks);
}

/** The equilibrated problem, without its fixed variables, and shifted so that zero lies within the bounds. */
export function scaledForm(lcp: Lcp<Matrix>): ScaledForm {
  const n = lcp.q.length;
  const origin = clamp(new Float64Array(n), lcp);
  const kept = range(n).filter((i) => lcp.lower[i] < lcp.upper[i]);
  const w = slackOf(lcp, origin);
  const units = Float64Array.from(kept, (i) => lcp.units[i]);
  const fromCaller = (x: Float64Array): Float64Array =>
    units.map((unit, k) => (x[kept[k]] - origin[kept[k]]) / unit / lcp.scale);
  return {
    M: scale(kept.length === n ? lcp.M : submatrix(lcp.M, kept, kept), units, units),
    q: units.map((unit, k) => (w[kept[k]] * unit) / lcp.scale),
    lower: fromCaller(lcp.lower),
    upper: fromCaller(lcp.upper),
    kept,
    fromCaller,
    toCaller(z, loose) {
      const x = origin.slice();
      for (let k = 0; k < kept.length; k++) x[kept[k]] += z[k] * units[k] * lcp.scale;
      return loose ? x : clamp(x, lcp);
    },
  };
}

export interface StandardForm extends Form {
  /** The first this many variables are distances; the rest are the multipliers of upper bounds. */
  readonly distances: number;
  /** The direction of the caller's x along a direction of this form. */
  direction(z: Float64Array): Float64Array;
}

/** The order of the standard form: free and boxed variables count twice, fixed ones not at all. */
export function standardOrder({ lower, upper }: Lcp): number {
  return lower.reduce(
    (order, low, i) => order + (low === upper[i] ? 0 : Number.isFinite(low) === Number.isFinite(upper[i]) ? 2 : 1),
    0,
  );
}

/**
 * The equilibrated problem with the bounds 0 and ∞. A variable becomes its distance from a bound, a free one the
 * difference of two, and a second bound a row of its own, with a multiplier.
 */
export function standardForm(lcp: Lcp<Matrix>): StandardForm {
  const form = scaledForm(lcp);
  const { lower, upper } = form;
  const owners: number[] = [];
  const signs: number[] = [];
  const widths: number[] = [];
  const anchor = lower.map((low, i) =>
    Number.isFinite(low) && -low <= upper[i] ? low : Number.isFinite(upper[i]) ? upper[i] : 0,
  );
  anchor.forEach((bound, i) => {
    for (const sign of bound === lower[i] ? [1] : bound === upper[i] ? [-1] : [1, -1]) {
      owners.push(i);
      signs.push(sign);
      widths.push(upper[i] - lower[i]);
    }
  });
  const w = slackOf(form, anchor);
  const boxed = range(owners.length).filter((k) => widths[k] < Infinity);
  const core = scale(submatrix(form.M, owners, owners), signs, signs);
  const builder = new SparseBuilder(owners.length, boxed.length);
  boxed.forEach((k, j) => builder.add(k, j, 1));
  const E = builder.build();
  const order = owners.length + boxed.length;
  const moved = (from: Float64Array, z: Float64Array): Float64Array => {
    owners.forEach((i, k) => (from[i] += signs[k] * z[k]));
    return from;
  };
  return {
    M:
      boxed.length === 0
        ? core
        : blocksLike(core, [
            [core, E],
            [scale(transpose(E), -1), null],
          ]),
    q: Float64Array.from({ length: order }, (_, k) =>
      k < owners.length ? signs[k] * w[owners[k]] : widths[boxed[k - owners.length]],
    ),
    lower: new Float64Array(order),
    upper: new Float64Array(order).fill(Infinity),
    distances: owners.length,
    toCaller: (z) => form.toCaller(moved(anchor.slice(), z)),
    direction(z) {
      const y = new Float64Array(lcp.q.length);
      moved(new Float64Array(anchor.length), z).forEach(
        (value, k) => (y[form.kept[k]] = value * lcp.units[form.kept[k]]),
      );
      return y;
    },
  };
}

/** Below this equilibrated gap, rounding decides the steps of an interior method. */
export const SMALLEST_GAP: number = 1e-24;
