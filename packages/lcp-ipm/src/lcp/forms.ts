import { clamp } from '@orthant/core/internal';
import { blockMatrix, DenseMatrix, scale, submatrix, toDense, transpose, type Matrix } from '@orthant/linalg';
import { addTerms, range, scaled, SparseBuilder } from '@orthant/linalg/internal';
import { FAR, frameAt, originOf, type Frame } from './frame';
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

/** A problem with the frame that a method works in. */
export type Framed = Lcp<Matrix> & Frame;

/** The frame of the papers' methods, which keeps their central path. */
export function inPublishedFrame(lcp: Lcp<Matrix>): Framed {
  const { units, scale } = lcp;
  const centre = originOf(lcp);
  return { ...lcp, centre, offset: slackOf(lcp, centre), row: scaled(1 / scale, units), col: scaled(scale, units) };
}

/** The frame for a method that starts afresh. */
export function inFirstFrame(lcp: Lcp<Matrix>): Framed {
  return { ...lcp, ...frameAt(lcp, originOf(lcp), true) };
}

/** The equilibrated problem without its fixed variables. Zero lies within its bounds. */
export function scaledForm(lcp: Framed): ScaledForm {
  const { centre, offset } = lcp;
  const n = centre.length;
  const kept = range(n).filter((i) => lcp.lower[i] < lcp.upper[i]);
  const row = Float64Array.from(kept, (i) => lcp.row[i]);
  const col = Float64Array.from(kept, (i) => lcp.col[i]);
  const fromCaller = (x: Float64Array): Float64Array => col.map((unit, k) => (x[kept[k]] - centre[kept[k]]) / unit);
  return {
    M: scale(kept.length === n ? lcp.M : submatrix(lcp.M, kept, kept), row, col),
    q: row.map((factor, k) => offset[kept[k]] * factor),
    lower: fromCaller(lcp.lower),
    upper: fromCaller(lcp.upper),
    kept,
    fromCaller,
    toCaller(z, loose) {
      const x = centre.slice();
      for (let k = 0; k < kept.length; k++) x[kept[k]] += z[k] * col[k];
      return loose ? x : clamp(x, lcp);
    },
  };
}

export interface StandardForm extends Form {
  /** The first this many variables are distances; the rest are the multipliers of upper bounds. */
  readonly distances: number;
  /** The sum of the magnitudes of the terms from which each entry of q was computed. */
  readonly sides: Float64Array;
}

/** The order of the standard form, where no bound is far: free and boxed variables count twice, fixed ones not at all. */
export function standardOrder({ lower, upper }: Lcp): number {
  return lower.reduce(
    (order, low, i) => order + (low === upper[i] ? 0 : Number.isFinite(low) === Number.isFinite(upper[i]) ? 2 : 1),
    0,
  );
}

/** Where a variable is measured from: a bound that is near, or that a large w presses it to; or else the centre. */
function anchorOf(lower: number, upper: number, w: number): number {
  const pressedTo = w > 0 ? lower : upper;
  const nearest = -lower <= upper ? lower : upper;
  return Math.abs(w) > FAR && Math.abs(pressedTo) <= FAR ? pressedTo : Math.abs(nearest) <= FAR ? nearest : 0;
}

/**
 * The equilibrated problem with the bounds 0 and ∞. A variable becomes its distance from a bound, or the difference of
 * its distances above and below the centre. Any other bound becomes a row of its own, with a multiplier, unless it is
 * more than `horizon` away.
 */
export function standardForm(lcp: Framed, horizon: number = Number.MAX_VALUE): StandardForm {
  const form = scaledForm(lcp);
  const { lower, upper } = form;
  const owners: number[] = [];
  const signs: number[] = [];
  const widths: number[] = [];
  const anchor = lower.map((low, i) => anchorOf(low, upper[i], form.q[i]));
  anchor.forEach((from, i) => {
    for (const sign of from === lower[i] ? [1] : from === upper[i] ? [-1] : [1, -1]) {
      owners.push(i);
      signs.push(sign);
      widths.push(sign > 0 ? upper[i] - from : from - lower[i]);
    }
  });
  const boxed = range(owners.length).filter((k) => widths[k] <= horizon);
  const core = scale(submatrix(form.M, owners, owners), signs, signs);
  const builder = new SparseBuilder(owners.length, boxed.length);
  boxed.forEach((k, j) => builder.add(k, j, 1));
  const E = builder.build();
  const order = owners.length + boxed.length;
  const withWidths = (entry: (i: number, sign: number) => number): Float64Array =>
    Float64Array.from({ length: order }, (_, k) =>
      k < owners.length ? entry(owners[k], signs[k]) : widths[boxed[k - owners.length]],
    );
  const toCaller = (z: Float64Array): Float64Array => {
    const moved = anchor.slice();
    owners.forEach((i, k) => (moved[i] += signs[k] * z[k]));
    return form.toCaller(moved);
  };
  const w = slackOf(form, anchor);
  const terms = addTerms(lcp.M, form.toCaller(anchor), (lcp.sides ?? lcp.q).map(Math.abs));
  return {
    M:
      boxed.length === 0
        ? core
        : blocksLike(core, [
            [core, E],
            [scale(transpose(E), -1), null],
          ]),
    q: withWidths((i, sign) => sign * w[i]),
    sides: withWidths((i) => terms[form.kept[i]] * lcp.row[form.kept[i]]),
    lower: new Float64Array(order),
    upper: new Float64Array(order).fill(Infinity),
    distances: owners.length,
    toCaller,
  };
}

/** Below this equilibrated gap, rounding decides the steps of an interior method. */
export const SMALLEST_GAP: number = 1e-24;
