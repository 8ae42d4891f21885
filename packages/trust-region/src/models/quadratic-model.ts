import type { Monitor, Work } from '@orthant/core/internal';
import { matrixNorm, norm2, shift as shifted, type Matrix } from '@orthant/linalg';
import {
  axpy,
  combine,
  dot,
  linearSolver,
  probeVector,
  scaled,
  type LinearSolver,
  type Operator,
} from '@orthant/linalg/internal';
import { reachBoundary, type ShiftedModel } from '@orthant/steps/internal';

/** How far a symmetric matrix is from positive definite. */
export interface Indefiniteness {
  /** max(0, −λmin). */
  readonly deficit: number;
  /** A shift just above the deficit, with which the matrix can be factored. */
  readonly leastShift: number;
  /** The unit eigenvector of λmin, if that is negative. */
  readonly downhill?: Float64Array;
}

/** Cholesky factors of H + λI, dense or sparse, for one H after another. */
export class QuadraticModels {
  private readonly solver: LinearSolver;
  private factored?: { readonly H: Matrix; readonly shift: number; readonly ok: boolean };

  constructor(monitor?: Monitor) {
    this.solver = linearSolver(monitor, { method: 'cholesky', illConditioned: true });
  }

  /** −(H + λI)⁻¹ g, or nothing if the matrix is not positive definite. */
  *step(H: Matrix, shift: number, g: Float64Array): Work<Float64Array | undefined> {
    return (yield* this.factor(H, shift)) ? this.solver.solve(scaled(-1, g)) : undefined;
  }

  /** Brackets −λmin between shifts that do and do not allow a factorization, and ends with inverse iteration. */
  *indefiniteness(H: Matrix): Work<Indefiniteness> {
    if (yield* this.factor(H, 0)) return { deficit: 0, leastShift: 0 };
    let high = 2 * matrixNorm(H, 'infinity') || 1;
    let low = 1e-14 * high;
    if (yield* this.factor(H, low)) return { deficit: 0, leastShift: low };
    while (high > 1.05 * low && high < Infinity) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      if (yield* this.factor(H, middle)) high = middle;
      else low = middle;
    }
    if (!(yield* this.factor(H, high))) return { deficit: high, leastShift: high };
    const v = probeVector(H.rows);
    for (let round = 0; round < 12; round++) scaled(1 / norm2(this.solver.solve(v, v)), v, v);
    const deficit = Math.max(low, -dot(v, H.apply(v)));
    return { deficit, leastShift: Math.min(high, 1.001 * deficit), downhill: v };
  }

  *of(H: Matrix, gradient: Float64Array): Work<ShiftedModel> {
    return {
      ...(yield* this.indefiniteness(H)),
      gradient,
      stepAt: (shift) => this.step(H, shift, gradient),
      energy: (v) => dot(v, this.solver.solve(v)),
    };
  }

  private *factor(H: Matrix, shift: number): Work<boolean> {
    if (this.factored?.H !== H || this.factored.shift !== shift) {
      this.factored = { H, shift, ok: yield* this.solver.factoring(shifted(H, shift)) };
    }
    return this.factored.ok;
  }
}

export interface TruncatedStep {
  readonly step: Float64Array;
  readonly predicted: number;
  /** The direction of negative curvature that ended the iteration, if one did. */
  readonly downhill?: Float64Array;
}

/** Conjugate gradients on gᵀp + ½ pᵀH p, cut off at the boundary, at negative curvature, or at `forcing` ‖g‖. */
export function* truncatedCg(
  H: Operator,
  g: Float64Array,
  radius: number,
  { forcing, maxIterations }: { readonly forcing: number; readonly maxIterations: number },
  monitor: Monitor,
): Work<TruncatedStep> {
  const step = new Float64Array(g.length);
  const image = new Float64Array(g.length);
  const size = norm2(g);
  const r = scaled(1 / size, g);
  const direction = scaled(-1 / size, g);
  let predicted = 0;
  for (let k = 0, squares = 1; k < maxIterations && squares > forcing ** 2; k++) {
    monitor.stats.innerIterations++;
    const curvature = dot(direction, H.apply(direction, image));
    const room = reachBoundary(step, direction, radius);
    const t = curvature > 0 ? Math.min((size * squares) / curvature, room) : room;
    axpy(t, direction, step);
    predicted += t * (size * squares - (t * (curvature || 0)) / 2);
    if (!(t < room)) return { step, predicted, downhill: curvature < 0 ? direction : undefined };
    const next = norm2(axpy(t / size, image, r)) ** 2;
    combine(-1, r, next / squares, direction, direction);
    squares = next;
    yield;
  }
  return { step, predicted };
}
