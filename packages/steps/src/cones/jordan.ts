// The Jordan algebra of the cones: x ∘ y = (xᵀy, x₀ȳ + y₀x̄) in each block, with the unit e = (1, 0).
import type { Cones } from './cones';

/** x̄ᵀȳ in cone k. */
export function tailProduct({ start }: Cones, x: Float64Array, y: Float64Array, k: number): number {
  let total = 0;
  for (let i = start[k] + 1; i < start[k + 1]; i++) total += x[i] * y[i];
  return total;
}

/** x₀² − ‖x̄‖² in cone k, factored so that it keeps its digits near the boundary. */
export function determinant(cones: Cones, x: Float64Array, k: number): number {
  const t = x[cones.start[k]];
  const r = cones.radius(x, k);
  return (t - r) * (t + r);
}

/** x ∘ y. */
export function jordanProduct(cones: Cones, x: Float64Array, y: Float64Array): Float64Array {
  const out = new Float64Array(x.length);
  for (let k = 0; k < cones.count; k++) {
    const head = cones.start[k];
    out[head] = x[head] * y[head] + tailProduct(cones, x, y, k);
    for (let i = head + 1; i < cones.start[k + 1]; i++) out[i] = x[head] * y[i] + y[head] * x[i];
  }
  return out;
}

/** The y with x ∘ y = b, for x inside the cones. */
export function jordanQuotient(cones: Cones, b: Float64Array, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  for (let k = 0; k < cones.count; k++) {
    const head = cones.start[k];
    y[head] = (x[head] * b[head] - tailProduct(cones, x, b, k)) / determinant(cones, x, k);
    for (let i = head + 1; i < cones.start[k + 1]; i++) y[i] = (b[i] - y[head] * x[i]) / x[head];
  }
  return y;
}

/** x ← x + αe. */
export function addUnit(cones: Cones, alpha: number, x: Float64Array): Float64Array {
  for (let k = 0; k < cones.count; k++) x[cones.start[k]] += alpha;
  return x;
}

/** The largest t for which x + t d is in the cones, for x inside them. It may be infinite. */
export function stepToBoundary(cones: Cones, x: Float64Array, d: Float64Array): number {
  let rate = 0;
  for (let k = 0; k < cones.count; k++) {
    const head = cones.start[k];
    const end = cones.start[k + 1];
    if (end === head + 1) {
      rate = Math.max(rate, -d[head] / x[head]);
      continue;
    }
    // The hyperbolic rotation that takes x to a multiple of e takes d to (along, across).
    const size = Math.sqrt(determinant(cones, x, k));
    const along = (x[head] * d[head] - tailProduct(cones, x, d, k)) / size;
    const share = (along + d[head]) / (x[head] + size);
    let across = 0;
    for (let i = head + 1; i < end; i++) across += (d[i] - share * x[i]) ** 2;
    rate = Math.max(rate, (Math.sqrt(across) - along) / size);
  }
  return 1 / rate;
}
