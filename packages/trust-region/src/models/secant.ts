import { checkCapacity } from '@orthant/core/internal';
import { DenseMatrix, norm2 } from '@orthant/linalg';
import { axpy, dot, linearSolver, scaled, times, type LinearSolver } from '@orthant/linalg/internal';

interface Pair {
  readonly s: Float64Array;
  readonly y: Float64Array;
  readonly sy: number;
}

/** The BFGS matrix B that the last `memory` pairs (s, y) make of σI. It is never formed. */
export class SecantPairs {
  readonly pairs: Pair[] = [];
  protected sigma: number = 1;

  constructor(
    private readonly memory: number,
    private readonly scaleInitial: boolean,
  ) {}

  /** Takes a pair, unless it would make B nearly singular or indefinite. */
  update(s: Float64Array, y: Float64Array): boolean {
    const sy = dot(s, y);
    if (!(sy > 1e-12 * norm2(s) * norm2(y))) return false;
    checkCapacity(3 * (this.pairs.length + 1) * s.length, 'The secant pairs');
    if (this.pairs.push({ s, y, sy }) > this.memory) this.pairs.shift();
    if (this.scaleInitial) this.sigma = (norm2(y) / sy) * norm2(y);
    return true;
  }

  /** The pairs on the unknowns where `free` is 1. The others must not move. */
  restrictedTo(free: Float64Array): SecantPairs {
    if (!free.includes(0)) return this;
    const restricted = new SecantPairs(this.memory, this.scaleInitial);
    restricted.sigma = this.sigma;
    for (const { s, y } of this.pairs) restricted.update(times(s, free), times(y, free));
    return restricted;
  }

  /** B⁻¹ v, by the two-loop recursion. `initial` solves with the matrix that the pairs update, if that is not σI. */
  solve(v: Float64Array, initial?: (q: Float64Array) => Float64Array): Float64Array {
    const { pairs } = this;
    const q = v.slice();
    const weights = new Float64Array(pairs.length);
    for (let k = pairs.length - 1; k >= 0; k--) axpy(-(weights[k] = dot(pairs[k].s, q) / pairs[k].sy), pairs[k].y, q);
    if (initial) q.set(initial(q));
    else scaled(1 / this.sigma, q, q);
    pairs.forEach(({ s, y, sy }, k) => axpy(weights[k] - dot(y, q) / sy, s, q));
    return q;
  }
}

export interface SecantMatrix extends SecantPairs {
  /** B v. */
  apply(v: Float64Array): Float64Array;
}

/** Limited memory, in the compact form B = σI − W K⁻¹Wᵀ with W = [σS, Y]. Updates and products take O(mn). */
export class CompactBfgs extends SecantPairs implements SecantMatrix {
  /** Row i holds sᵢᵀsⱼ and sᵢᵀyⱼ for j ≤ i. */
  private products: (readonly [ss: number, sy: number])[][] = [];
  private readonly middle: LinearSolver = linearSolver(undefined, { method: 'lu', illConditioned: true });

  override update(s: Float64Array, y: Float64Array): boolean {
    if (!super.update(s, y)) return false;
    const { pairs, sigma } = this;
    const m = this.pairs.length;
    if (this.products.length === m) this.products = this.products.slice(1).map((row) => row.slice(1));
    this.products.push(pairs.map((pair) => [dot(s, pair.s), dot(s, pair.y)]));
    // K = [[σ SᵀS, L], [Lᵀ, −diag(SᵀY)]], with L the strict lower triangle of SᵀY.
    const K = new DenseMatrix(2 * m, 2 * m);
    const put = (i: number, j: number, value: number): number =>
      (K.data[2 * m * i + j] = K.data[2 * m * j + i] = value);
    this.products.forEach((row, i) =>
      row.forEach(([ss, sy], j) => {
        put(i, j, sigma * ss);
        put(j < i ? i : m + i, m + j, j < i ? sy : -sy);
      }),
    );
    if (!this.middle.factor(K)) pairs.length = this.products.length = 0;
    return true;
  }

  apply(v: Float64Array): Float64Array {
    const { pairs, sigma } = this;
    const m = this.pairs.length;
    const out = scaled(sigma, v);
    if (m === 0) return out;
    const c = this.middle.solve(
      Float64Array.from([...pairs.map(({ s }) => sigma * dot(s, v)), ...pairs.map(({ y }) => dot(y, v))]),
    );
    pairs.forEach(({ s, y }, k) => axpy(-c[m + k], y, axpy(-sigma * c[k], s, out)));
    return out;
  }
}

/** Every update since B = I, as a sum of terms y yᵀ / sᵀy − (B s)(B s)ᵀ / sᵀB s. */
export class FullBfgs extends SecantPairs implements SecantMatrix {
  private readonly terms: (readonly [vector: Float64Array, divisor: number])[] = [];

  constructor() {
    super(Infinity, false);
  }

  override update(s: Float64Array, y: Float64Array): boolean {
    const image = this.apply(s);
    if (!(dot(s, image) > 0 && super.update(s, y))) return false;
    this.terms.push([y, dot(s, y)], [image, -dot(s, image)]);
    return true;
  }

  apply(v: Float64Array): Float64Array {
    return this.terms.reduce((out, [u, divisor]) => axpy(dot(u, v) / divisor, u, out), v.slice() as Float64Array);
  }
}
