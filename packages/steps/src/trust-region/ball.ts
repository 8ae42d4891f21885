import type { Work } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { axpy, combine, dot, scaled } from '@orthant/linalg/internal';

/** The t ≥ 0 at which ‖from + t direction‖ = radius, for ‖from‖ ≤ radius. */
export function reachBoundary(from: Float64Array, direction: Float64Array, radius: number): number {
  const length = norm2(direction);
  const along = dot(from, scaled(1 / length, direction)) / radius;
  const room = Math.max(0, 1 - (norm2(from) / radius) ** 2);
  const root = Math.sqrt(along * along + room);
  // Each form avoids cancellation on its side.
  return (radius / length) * (along > 0 ? room / (along + root) : root - along);
}

/** −(‖g‖ / ‖A g‖)² g, which minimizes ‖F + A d‖ along g = AᵀF. */
export function cauchyStep(g: Float64Array, apply: (v: Float64Array) => Float64Array): Float64Array {
  const length = norm2(g);
  const unit = scaled(1 / length, g);
  const stretch = norm2(apply(unit));
  return scaled(-length / stretch / stretch, unit, unit);
}

/** The point where the path from 0 through `cauchy` to `target` leaves the ball, or else its end. */
export function doglegStep(cauchy: Float64Array, target: Float64Array, radius: number): Float64Array {
  if (norm2(target) <= radius) return target;
  if (norm2(cauchy) >= radius) return scaled(radius / norm2(cauchy), cauchy);
  const leg = combine(1, target, -1, cauchy);
  return combine(1, cauchy, reachBoundary(cauchy, leg, radius), leg, leg);
}

/** The model gᵀp + ½ pᵀB p, known through solves with B + λI. */
export interface ShiftedModel {
  readonly gradient: Float64Array;
  /** −(B + λI)⁻¹ g, or nothing if the matrix is not positive definite. */
  stepAt(shift: number): Work<Float64Array | undefined>;
  /** vᵀ(B + λI)⁻¹ v, for the last shift. */
  energy(v: Float64Array): number;
  /** The least shift worth trying, and the eigenvector of a negative eigenvalue. */
  readonly leastShift?: number;
  readonly downhill?: Float64Array;
}

/** Newton's method needs about three rounds; the rest is for bisection across the range of the shift. */
const MAX_ROUNDS = 40;

/**
 * Minimizes the model on ‖p‖ ≤ radius (1 + slack), by Newton's method on 1/‖p(λ)‖ = 1/radius inside a bracket. In the
 * hard case p(λ) stays short, and the eigenvector takes it to the boundary.
 */
export function* stepOnBall(model: ShiftedModel, radius: number, slack: number = 0.1): Work<Float64Array> {
  const { gradient, leastShift = 0, downhill } = model;
  let low = leastShift;
  let high = leastShift + norm2(gradient) / radius;
  let shift = leastShift;
  let step = scaled(-radius / (norm2(gradient) || 1), gradient);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const p = yield* model.stepAt(shift);
    const length = p ? norm2(p) : NaN;
    if (p && length < Infinity) {
      step = p;
      if (Math.abs(length - radius) <= slack * radius) return p;
      if (length < radius && shift <= low * (1 + 1e-3)) break;
      if (length > radius) low = shift;
      else high = shift;
      shift += (length / radius - 1) / model.energy(scaled(1 / length, p));
    } else {
      low = shift;
      high = Math.max(high, 4 * shift);
    }
    if (!(shift > low && shift < high)) shift = Math.max(Math.sqrt(low) * Math.sqrt(high), 1e-3 * high);
  }
  if (norm2(step) > radius) return scaled(radius / norm2(step), step);
  if (!downhill) return step;
  const direction = scaled(dot(downhill, gradient) > 0 ? -1 : 1, downhill);
  return axpy(reachBoundary(step, direction, radius), direction, step);
}
