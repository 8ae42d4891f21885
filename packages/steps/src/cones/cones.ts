import { InputError, limits } from '@orthant/core';
import { isAbsent, toVector } from '@orthant/core/internal';
import { range, sum } from '@orthant/linalg/internal';

/**
 * A product of cones {(t, v): ‖v‖ ≤ t}, where size 1 is a nonnegative scalar. It may follow `free` coordinates
 * without a sign, which are the multipliers of equalities.
 */
export class Cones {
  readonly count: number;
  /** Cone k has the coordinates from `start[k]` up to `start[k + 1]`. */
  readonly start: Int32Array;
  readonly dimension: number;
  /** The coordinates of the cones of size 1, and the numbers of the others. */
  readonly scalars: Int32Array;
  readonly curved: Int32Array;

  constructor(
    sizes: ArrayLike<number>,
    readonly free: number = 0,
  ) {
    this.count = sizes.length;
    this.start = new Int32Array(this.count + 1).fill(free);
    for (let k = 0; k < this.count; k++) this.start[k + 1] = this.start[k] + sizes[k];
    this.dimension = this.start[this.count];
    const lists = new Int32Array(this.count);
    let scalars = 0;
    for (let k = 0; k < this.count; k++) if (sizes[k] === 1) lists[scalars++] = this.start[k];
    for (let k = 0, next = scalars; next < this.count; k++) if (sizes[k] !== 1) lists[next++] = k;
    this.scalars = lists.subarray(0, scalars);
    this.curved = lists.subarray(scalars);
  }

  /** ‖v‖ of the block (t, v) in cone k. */
  radius(u: Float64Array, k: number): number {
    let squares = 0;
    for (let i = this.start[k] + 1; i < this.start[k + 1]; i++) squares += u[i] * u[i];
    return Math.sqrt(squares);
  }

  /** t − ‖v‖, the lesser eigenvalue of block k, which is negative outside the cone. */
  margin(u: Float64Array, k: number): number {
    return u[this.start[k]] - this.radius(u, k);
  }

  /** The least `margin` of all the cones. */
  leastMargin(u: Float64Array): number {
    const { scalars, curved } = this;
    let least = Infinity;
    for (let p = 0; p < scalars.length; p++) if (!(u[scalars[p]] >= least)) least = Math.min(least, u[scalars[p]]);
    for (let p = 0; p < curved.length; p++) least = Math.min(least, this.margin(u, curved[p]));
    return least;
  }

  /** For each coordinate, the first of its cone. A free one stands alone. */
  heads(): Int32Array {
    const heads = range(this.dimension);
    for (const k of this.curved) heads.fill(this.start[k], this.start[k], this.start[k + 1]);
    return heads;
  }

  /** The nearest point of the product. `out` may be u. */
  project(u: Float64Array, out: Float64Array = new Float64Array(u.length)): Float64Array {
    if (out !== u) out.set(u);
    const { scalars, curved } = this;
    for (let p = 0; p < scalars.length; p++) if (out[scalars[p]] < 0) out[scalars[p]] = 0;
    for (const k of curved) {
      const head = this.start[k];
      const t = u[head];
      const r = this.radius(u, k);
      if (r <= t) continue;
      const c = r <= -t ? 0 : (1 + t / r) / 2;
      out[head] = c * r;
      for (let i = head + 1; i < this.start[k + 1]; i++) out[i] *= c;
    }
    return out;
  }

  /** Gives each coordinate the largest value in its cone, since only a uniform scaling keeps a cone. */
  spreadLargest(values: Float64Array): Float64Array {
    return this.spread(values, true);
  }

  /** Gives each coordinate the sum of the values in its cone. */
  spreadSum(values: Float64Array): Float64Array {
    return this.spread(values, false);
  }

  private spread(values: Float64Array, largest: boolean): Float64Array {
    for (const k of this.curved) {
      const head = this.start[k];
      const end = this.start[k + 1];
      for (let i = head + 1; i < end; i++)
        values[head] = largest ? Math.max(values[head], values[i]) : values[head] + values[i];
      for (let i = head + 1; i < end; i++) values[i] = values[head];
    }
    return values;
  }
}

/** The caller's list of block sizes, checked. */
export function toConeSizes(input: unknown): Float64Array {
  const sizes = isAbsent(input) ? new Float64Array(0) : toVector(input, 'cones');
  const k = sizes.findIndex((size) => !(Number.isInteger(size) && size >= 1));
  if (k >= 0) throw new InputError(`cones[${k}] must be a whole number of at least 1, but is ${sizes[k]}.`);
  if (sum(sizes) > limits.dimension)
    throw new InputError(`The sizes in cones add up to ${sum(sizes)}; the limit is ${limits.dimension}.`);
  return sizes;
}
