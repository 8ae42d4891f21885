import { finish, type Monitor, type Work } from '@orthant/core/internal';
import { add, diagonalOf, isSymmetric, norm2, transpose, type Matrix, type SparseMatrix } from '@orthant/linalg';
import {
  allFinite,
  axpy,
  dot,
  linearSolver,
  MultigridSolver,
  prefersMultigrid,
  scaled,
  times,
  type LinearSolver,
} from '@orthant/linalg/internal';

/** From this order on, Cholesky in place of LU is worth a test of symmetry. */
const SYMMETRY_ORDER = 200;
/** The asymmetry that differences leave in a symmetric Jacobian. */
const DIFFERENCE_ERROR = 1e-5;
/** The share of F that a correction by multigrid may leave: less than a step with an old Jacobian does. */
const FORCING = 0.05;
/** The corrections that one Jacobian serves cost about as much as this many full solves by multigrid. */
const SOLVES_PER_JACOBIAN = 2;

/**
 * Newton corrections −B⁻¹F, where B is a Jacobian followed by Broyden's rank-one updates. The Jacobian is factored,
 * unless its factors would fill and multigrid converges.
 */
export class Corrections {
  private readonly solver: LinearSolver;
  /** The factors are those of sign × J. */
  private sign: number = 1;
  private triesSymmetry: boolean = true;
  /** Dropped once it has failed. */
  private multigrid?: MultigridSolver;
  /** The Jacobian, while multigrid stands in for its factors. */
  private unfactored?: SparseMatrix;
  /** Each update multiplies B⁻¹ by I + next probeᵀ. */
  private updates: { readonly next: Float64Array; readonly probe: Float64Array }[] = [];

  constructor(
    private readonly monitor: Monitor,
    private readonly isDifferenced: boolean,
  ) {
    this.solver = linearSolver(monitor, { illConditioned: true });
    this.multigrid = new MultigridSolver(monitor);
  }

  /** Starts again from B = J, and returns the correction at F, or nothing if J is singular. */
  *factor(J: Matrix, F: Float64Array): Work<Float64Array | undefined> {
    this.updates = [];
    const iterates = this.multigrid && prefersMultigrid(J, this.monitor, SOLVES_PER_JACOBIAN);
    this.unfactored = iterates ? (J as SparseMatrix) : undefined;
    return yield* iterates ? this.iterating(F) : this.factoring(J, F);
  }

  /** −J⁻¹F by multigrid, or else by factors from now on. */
  private *iterating(F: Float64Array): Work<Float64Array | undefined> {
    const J = this.unfactored as SparseMatrix;
    const d = new Float64Array(F.length);
    if (this.multigrid && (yield* this.multigrid.solve(J, F, d, FORCING))) return scaled(-1, d, d);
    this.multigrid = this.unfactored = undefined;
    return yield* this.factoring(J, F);
  }

  private *factoring(J: Matrix, F: Float64Array): Work<Float64Array | undefined> {
    if (this.triesSymmetry && J.rows >= SYMMETRY_ORDER && isSymmetric(J, this.isDifferenced ? DIFFERENCE_ERROR : 0)) {
      this.sign = diagonalOf(J)[0] < 0 ? -1 : 1;
      const d = (yield* this.solver.factoring(add(J, transpose(J), this.sign / 2, this.sign / 2)))
        ? this.byFactors(F)
        : undefined;
      // If J is ill-conditioned, even a slight asymmetry may matter. One step of refinement tells.
      if (d && (!this.isDifferenced || norm2(this.byFactors(axpy(1, F, J.apply(d)))) <= 1e-3 * norm2(d))) return d;
      this.triesSymmetry = false;
    }
    this.sign = 1;
    return (yield* this.solver.factoring(J)) ? this.byFactors(F) : undefined;
  }

  private byFactors(F: Float64Array): Float64Array {
    const v = scaled(-this.sign, F);
    return this.solver.solve(v, v);
  }

  /** It is NaN if F is not finite, or J has proved singular. */
  at(F: Float64Array): Float64Array {
    const isLost = this.unfactored ? !allFinite(F) : this.solver.failure;
    const found = isLost ? undefined : this.unfactored ? finish(this.iterating(F), this.monitor) : this.byFactors(F);
    const v = found ?? F.map(() => NaN);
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
