import type { Cones } from './cones';
import { determinant, tailProduct } from './jordan';

/**
 * A symmetric block-diagonal operator, each block a multiple of the identity plus rank two. With a unit vector q, a
 * block has the eigenvalue `plus` along a = (1, q)/√2, `minus` along b = (1, −q)/√2, and `rest` across both.
 */
export class ConeOperator {
  /** By coordinate. It is all there is to a scalar cone or a free coordinate. */
  readonly rest: Float64Array;
  /** By cone. */
  readonly plus: Float64Array;
  readonly minus: Float64Array;
  /** (1, q) for each cone. */
  readonly axis: Float64Array;

  /** Starts as the identity. */
  constructor(readonly cones: Cones) {
    this.rest = new Float64Array(cones.dimension).fill(1);
    this.plus = new Float64Array(cones.count).fill(1);
    this.minus = this.plus.slice();
    this.axis = new Float64Array(cones.dimension);
    for (const k of cones.curved) this.setBlock(k, this.axis, 0, 1, 1, 1);
  }

  /** The operator times v, or its inverse times v. `out` must not be v. */
  apply(v: Float64Array, inverse: boolean = false, out: Float64Array = new Float64Array(v.length)): Float64Array {
    const { cones, rest, plus, minus, axis } = this;
    for (let i = 0; i < v.length; i++) out[i] = inverse ? v[i] / rest[i] : v[i] * rest[i];
    for (let p = 0; p < cones.curved.length; p++) {
      const k = cones.curved[p];
      const head = cones.start[k];
      const end = cones.start[k + 1];
      const along = tailProduct(cones, axis, v, k);
      const a = ((v[head] + along) / 2) * (inverse ? 1 / plus[k] : plus[k]);
      const b = ((v[head] - along) / 2) * (inverse ? 1 / minus[k] : minus[k]);
      const change = a - b - (inverse ? along / rest[head] : along * rest[head]);
      out[head] = a + b;
      for (let i = head + 1; i < end; i++) out[i] += change * axis[i];
    }
    return out;
  }

  /** Becomes a generalized Jacobian of the projection at u. */
  setProjectionJacobian(u: Float64Array): this {
    const { cones } = this;
    for (let k = 0; k < cones.count; k++) {
      const t = u[cones.start[k]];
      const r = cones.radius(u, k);
      if (r <= -t) this.setBlock(k, u, r, 0, 0, 0);
      else if (r <= t) this.setBlock(k, u, r, 1, 1, 1);
      else this.setBlock(k, u, r, 1, 0, (1 + t / r) / 2);
    }
    return this;
  }

  /** Becomes the Nesterov-Todd scaling of two interior points: the W with W z = W⁻¹ s. */
  setScaling(s: Float64Array, z: Float64Array): this {
    const { cones, axis } = this;
    const { scalars, curved } = cones;
    for (let p = 0; p < scalars.length; p++) this.rest[scalars[p]] = Math.sqrt(s[scalars[p]] / z[scalars[p]]);
    for (let p = 0; p < curved.length; p++) {
      const k = curved[p];
      const head = cones.start[k];
      const end = cones.start[k + 1];
      const sSize = Math.sqrt(determinant(cones, s, k));
      const zSize = Math.sqrt(determinant(cones, z, k));
      // The scaling point, of determinant 1, is (s/sSize + J z/zSize) / length with J = diag(1, −I).
      const length = Math.sqrt(2 + (2 * (s[head] * z[head] + tailProduct(cones, s, z, k))) / (sSize * zSize));
      for (let i = head + 1; i < end; i++) axis[i] = (s[i] / sSize - z[i] / zSize) / length;
      const r = cones.radius(axis, k);
      const stretch = Math.sqrt(1 + r * r) + r;
      const size = Math.sqrt(sSize / zSize);
      this.setBlock(k, axis, r, size * stretch, size / stretch, size);
    }
    return this;
  }

  /** Takes q from the tail of u, whose length is r. At r = 0 any unit vector serves. */
  setBlock(k: number, u: Float64Array, r: number, plus: number, minus: number, rest: number): void {
    const head = this.cones.start[k];
    this.plus[k] = plus;
    this.minus[k] = minus;
    this.rest[head] = rest;
    this.axis[head] = 1;
    for (let i = head + 1; i < this.cones.start[k + 1]; i++) {
      this.rest[i] = rest;
      this.axis[i] = r > 0 ? u[i] / r : Number(i === head + 1);
    }
  }
}
