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

/** x ∘ y. The free coordinates of `out` are left as they are. */
export function jordanProduct(
  cones: Cones,
  x: Float64Array,
  y: Float64Array,
  out: Float64Array = new Float64Array(x.length),
): Float64Array {
  const { scalars, curved, start } = cones;
  for (let p = 0; p < scalars.length; p++) out[scalars[p]] = x[scalars[p]] * y[scalars[p]];
  for (let p = 0; p < curved.length; p++) {
    const k = curved[p];
    const head = start[k];
    out[head] = x[head] * y[head] + tailProduct(cones, x, y, k);
    for (let i = head + 1; i < start[k + 1]; i++) out[i] = x[head] * y[i] + y[head] * x[i];
  }
  return out;
}

/** The y with x ∘ y = b, for x inside the cones. It may be written over b. */
export function jordanQuotient(
  cones: Cones,
  b: Float64Array,
  x: Float64Array,
  y: Float64Array = new Float64Array(x.length),
): Float64Array {
  const { scalars, curved, start } = cones;
  for (let p = 0; p < scalars.length; p++) y[scalars[p]] = b[scalars[p]] / x[scalars[p]];
  for (let p = 0; p < curved.length; p++) {
    const k = curved[p];
    const head = start[k];
    y[head] = (x[head] * b[head] - tailProduct(cones, x, b, k)) / determinant(cones, x, k);
    for (let i = head + 1; i < start[k + 1]; i++) y[i] = (b[i] - y[head] * x[i]) / x[head];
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
  const { scalars, curved, start } = cones;
  let rate = 0;
  for (let p = 0; p < scalars.length; p++) {
    const i = scalars[p];
    if (!(-d[i] <= rate * x[i])) rate = Math.max(rate, -d[i] / x[i]);
  }
  for (let p = 0; p < curved.length; p++) {
    const k = curved[p];
    const head = start[k];
    const end = start[k + 1];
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
