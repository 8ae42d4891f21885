/** The longest step along d that keeps a positive v nonnegative; Infinity if there is no limit. */
export function stepToBoundary(v: Float64Array, d: Float64Array): number {
  let steepest = 0;
  for (let i = 0; i < v.length; i++) if (-d[i] > steepest * v[i]) steepest = -d[i] / v[i];
  return 1 / steepest;
}

/** A damped step goes this part of the way to the boundary. */
export const DAMPING: number = 0.95;
