// Substitution in a triangular factor whose lines are numbered by their pivots.
import type { Lines } from '../lines';
import { TINY, type Listed } from './listed';

/** Substitution with a unit diagonal, over only the pivots whose lines have entries. It ignores the list of v. */
export function sweepBusy(lines: Lines, busy: Listed, by: number, { value: x }: Listed): void {
  const { start, end, index, value } = lines;
  for (let k = by > 0 ? 0 : busy.count - 1, last = by > 0 ? busy.count : -1; k !== last; k += by) {
    const i = busy.index[k];
    const t = x[i];
    if (Math.abs(t) > TINY) for (let p = start[i], stop = end[i]; p < stop; p++) x[index[p]] -= t * value[p];
  }
}

/** An order of the pivots, with their values. */
export class Triangle {
  readonly place: Int32Array;
  /** The places in use. */
  length: number;
  /** A bit for each place whose entry may be nonzero. */
  private readonly pending: Int32Array;

  constructor(
    readonly order: Int32Array,
    readonly diagonal: Float64Array,
  ) {
    this.place = new Int32Array((this.length = diagonal.length));
    this.pending = new Int32Array((order.length >> 5) + 1);
  }

  /** Takes the pivots forwards (1) or backwards (−1), and eliminates each from v by its line. It ignores the list of v. */
  sweep(lines: Lines, by: number, v: Listed): void {
    const { order, diagonal, length } = this;
    const { start, end, index, value } = lines;
    const { value: x, index: list } = v;
    let count = 0;
    for (let k = by > 0 ? 0 : length - 1, last = by > 0 ? length : -1; k !== last; k += by) {
      const i = order[k];
      if (x[i] === 0) continue;
      const t = (x[i] = Math.abs(x[i]) > TINY ? x[i] / diagonal[i] : 0);
      if (t === 0) continue;
      list[count++] = i;
      for (let p = start[i], stop = end[i]; p < stop; p++) x[index[p]] -= t * value[p];
    }
    v.count = count;
  }

  /** The same from the list of v, passing over the zeros 32 at a time. */
  hop(lines: Lines, by: number, v: Listed): void {
    const { order, diagonal, place, pending } = this;
    const { start, end, index, value } = lines;
    const { value: x, index: list } = v;
    for (let k = 0; k < v.count; k++) pending[place[list[k]] >> 5] |= 1 << place[list[k]];
    let count = 0;
    for (let word = by > 0 ? 0 : pending.length - 1, last = by > 0 ? pending.length : -1; word !== last; word += by) {
      for (let bits = pending[word]; bits !== 0; bits = pending[word]) {
        const bit = 31 - Math.clz32(by > 0 ? bits & -bits : bits);
        pending[word] = bits ^ (1 << bit);
        const i = order[(word << 5) + bit];
        const t = (x[i] = Math.abs(x[i]) > TINY ? x[i] / diagonal[i] : 0);
        if (t === 0) continue;
        list[count++] = i;
        for (let p = start[i], stop = end[i]; p < stop; p++) {
          const at = place[index[p]];
          x[index[p]] -= t * value[p];
          pending[at >> 5] |= 1 << at;
        }
      }
    }
    v.count = count;
  }
}
