import type { Cones } from '@orthant/steps/internal';
import { SMALL_CONE, type KktLayout } from './kkt-layout';

/**
 * For each small cone with the axis (1, q), the orthogonal matrix whose rows are (1, q)/√2, (1, −q)/√2, and vectors
 * across q. Those are the rows of the reflection that takes q to the first axis.
 */
export class Turns {
  private readonly matrices: Float64Array;
  /** The cones' entries of M before they are turned, run after run. */
  private readonly entries: Float64Array;
  private readonly block: Float64Array = new Float64Array(SMALL_CONE);

  constructor(
    private readonly cones: Cones,
    private readonly layout: KktLayout,
  ) {
    const { small, runStart, runs, upper } = layout;
    const sizes = small.map((cone) => cones.start[cone + 1] - cones.start[cone]);
    this.matrices = new Float64Array(sizes.reduce((total, size) => total + size * size, 0));
    this.entries = new Float64Array(
      sizes.reduce((total, size, k) => total + size * (runStart[k + 1] - runStart[k]), 0),
    );
    for (let k = 0, next = 0; k < small.length; k++)
      for (let run = runStart[k]; run < runStart[k + 1]; run++)
        for (let t = 0; t < sizes[k]; t++) this.entries[next++] = upper.value[runs[run] + t];
  }

  /** Takes new axes, and turns the cones' rows of the matrix to them. */
  follow(axis: Float64Array): void {
    const { matrices: Q, entries } = this;
    const { start } = this.cones;
    const { small, runStart, runs } = this.layout;
    const { value } = this.layout.upper;
    for (let k = 0, at = 0, next = 0; k < small.length; k++) {
      const head = start[small[k]];
      const size = start[small[k] + 1] - head;
      const sign = axis[head + 1] < 0 ? -1 : 1;
      Q[at] = Q[at + size] = Math.SQRT1_2;
      for (let j = 1; j < size; j++) {
        Q[at + size + j] = -(Q[at + j] = Math.SQRT1_2 * axis[head + j]);
        const share = (axis[head + j] + (j === 1 ? sign : 0)) / (1 + sign * axis[head + 1]);
        for (let i = 2; i < size; i++) Q[at + i * size + j] = (i === j ? 1 : 0) - share * axis[head + i];
      }
      for (let run = runStart[k]; run < runStart[k + 1]; run++, next += size)
        multiplyBlock(Q, at, size, 1, entries, next, value, runs[run]);
      at += size * size;
    }
  }

  /** Turns a lifted vector in place. */
  forth(v: Float64Array): Float64Array {
    return this.turn(v, false);
  }

  /** Turns back, in place, a vector with an entry for each row of M. */
  back(w: Float64Array): Float64Array {
    return this.turn(w, true);
  }

  private turn(v: Float64Array, isBack: boolean): Float64Array {
    const { matrices, block } = this;
    const { start } = this.cones;
    const { small, placeOf } = this.layout;
    for (let k = 0, at = 0; k < small.length; k++) {
      const head = start[small[k]];
      const size = start[small[k] + 1] - head;
      const first = isBack ? head : placeOf[head];
      for (let i = 0; i < size; i++) block[i] = v[first + i];
      multiplyBlock(matrices, at, size, isBack ? size : 1, block, 0, v, first);
      at += size * size;
    }
    return v;
  }
}

/** The matrix at `at` times the block of x at `from`. A `stride` of `size` in place of 1 transposes the matrix. */
function multiplyBlock(
  Q: Float64Array,
  at: number,
  size: number,
  stride: number,
  x: Float64Array,
  from: number,
  y: Float64Array,
  to: number,
): void {
  const rowStride = size + 1 - stride;
  if (size === 3) {
    const a = x[from];
    const b = x[from + 1];
    const c = x[from + 2];
    for (let i = 0, p = at; i < 3; i++, p += rowStride)
      y[to + i] = Q[p] * a + Q[p + stride] * b + Q[p + 2 * stride] * c;
    return;
  }
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = 0, p = at + i * rowStride; j < size; j++, p += stride) sum += Q[p] * x[from + j];
    y[to + i] = sum;
  }
}
