import { normInf, probeVector } from '../vector';

function norm1(x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += Math.abs(x[i]);
  return total;
}

/**
 * A lower bound on ‖B‖₁ from a few products, almost always within a factor of 3: gradient ascent of ‖B x‖₁ over
 * the unit ball, whose maximum lies at a unit vector (W. W. Hager, "Condition estimates", 1984).
 */
export function estimateNorm1(n: number, multiply: (x: Float64Array, transposed: boolean) => Float64Array): number {
  let estimate = 0;
  for (const start of [new Float64Array(n).fill(1), probeVector(n)]) {
    let x = start;
    for (let step = 0, reached = 0; step < 4; step++) {
      const size = norm1(x);
      const y = multiply(x, false);
      const value = norm1(y) / size;
      if (!(value < Infinity)) return Infinity;
      if (value <= reached) break;
      estimate = Math.max(estimate, (reached = value));
      const gradient = multiply(
        y.map((entry) => (entry < 0 ? -1 : 1)),
        true,
      ).map(Math.abs);
      x = new Float64Array(n);
      x[Math.max(0, gradient.indexOf(normInf(gradient)))] = 1;
    }
  }
  return estimate;
}
