import type { Monitor, Work } from '@orthant/core/internal';
import { add, diagonalOf, isSymmetric, norm2, transpose, type Matrix } from '@orthant/linalg';
import { axpy, dot, linearSolver, scaled, times, type LinearSolver } from '@orthant/linalg/internal';

/** From this order on, Cholesky in place of LU is worth a test of symmetry. */
const SYMMETRY_ORDER = 200;
/** The asymmetry that differences leave in a symmetric Jacobian. */
const DIFFERENCE_ERROR = 1e-5;

/** Newton corrections −B⁻¹F, where B is a factored Jacobian followed by Broyden's rank-one updates. */
export class Corrections {
  private readonly solver: LinearSolver;
  /** The factors are those of sign × J. */
  private sign: number = 1;
  private triesSymmetry: boolean = true;
  /** Each update multiplies B⁻¹ by I + next probeᵀ. */
  private updates: { readonly next: Float64Array; readonly probe: Float64Array }[] = [];

  constructor(
    monitor: Monitor,
    private readonly isDifferenced: boolean,
  ) {
    this.solver = linearSolver(monitor, { illConditioned: true });
  }

  /** Starts again from B = J, and returns the correction at F, or nothing if J is singular. */
  *factor(J: Matrix, F: Float64Array): Work<Float64Array | undefined> {
    this.updates = [];
    if (this.triesSymmetry && J.rows >= SYMMETRY_ORDER && isSymmetric(J, this.isDifferenced ? DIFFERENCE_ERROR : 0)) {
      this.sign = diagonalOf(J)[0] < 0 ? -1 : 1;
      const d = (yield* this.solver.factoring(add(J, transpose(J), this.sign / 2, this.sign / 2)))
        ? this.at(F)
        : undefined;
      // If J is ill-conditioned, even a slight asymmetry may matter. One step of refinement tells.
      if (d && (!this.isDifferenced || norm2(this.at(axpy(1, F, J.apply(d)))) <= 1e-3 * norm2(d))) return d;
      this.triesSymmetry = false;
    }
    this.sign = 1;
    return (yield* this.solver.factoring(J)) ? this.at(F) : undefined;
  }

  at(F: Float64Array): Float64Array {
    const v = scaled(-this.sign, F);
    this.solver.solve(v, v);
    for (const { next, probe } of this.updates) axpy(dot(probe, v), next, v);
    return v;
  }

  /** Updates B after a whole step, from the correction that the old B gives there. Returns the next step. */
  update(step: Float64Array, correction: Float64Array, weights: Float64Array): Float64Array {
    const probe = times(step, weights);
    times(scaled(1 / dot(probe, probe), probe, probe), weights, probe);
    const next = scaled(1 / (1 - dot(probe, correction)), correction);
    this.updates.push({ next, probe });
    return next;
  }
}
