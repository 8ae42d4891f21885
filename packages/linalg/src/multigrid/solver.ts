import type { Monitor, Work } from '@orthant/core/internal';
import { iterateKrylov, type Krylov, type Precondition } from '../krylov/krylov';
import { cg } from '../krylov/methods/cg';
import { gmres } from '../krylov/methods/gmres';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import { isSymmetric } from '../matrix/structure';
import { multigridPreconditioner } from './hierarchy';

/** Where multigrid suits, a digit takes 2 to 5 steps. At this many, it does not. */
const STEPS_PER_DIGIT = 10;
/** The residual may first rise, by up to the root of the condition number, while the error falls. */
const GRACE = 15;
/** Making a hierarchy costs about this many steps, so an outdated one may waste as many. */
const SETUP_STEPS = 10;
/** Differences leave this much asymmetry in a symmetric Jacobian. It does not disturb a few steps of cg. */
const ASYMMETRY = 1e-5;

/** The method, given up once it falls behind the pace of a multigrid that works. */
export function whileOnPace(method: Krylov): Krylov {
  return function* (A, b, x, settings) {
    let steps = 0;
    let highest = 0;
    let lowest = Infinity;
    for (const estimate of method(A, b, x, settings)) {
      yield estimate;
      highest = Math.max(highest, estimate);
      lowest = estimate === highest ? estimate : Math.min(lowest, estimate);
      if (!(steps++ < GRACE + STEPS_PER_DIGIT * Math.log10(highest / lowest))) return;
    }
  };
}

/** Solves with one matrix after another, as Newton's method needs. A hierarchy stays for as long as it serves. */
export class MultigridSolver {
  private precondition?: Precondition;
  /** The matrix that the hierarchy was made for. */
  private origin?: SparseMatrix;
  private symmetric: boolean = false;

  constructor(private readonly monitor: Monitor) {}

  /** Lets go of the hierarchy, as for a matrix with other unknowns. */
  forget(): void {
    this.precondition = this.origin = undefined;
  }

  /** Solves A x = b into x, leaving the share `reduction` of the residual. False means that A should be factored. */
  *solve(A: SparseMatrix, b: Float64Array, x: Float64Array, reduction: number): Work<boolean> {
    const { monitor } = this;
    const attempt = (maxIterations: number): Work<number> =>
      iterateKrylov(whileOnPace(this.symmetric ? cg : gmres), A, b, x, {
        precondition: this.precondition,
        reduction,
        maxIterations,
        monitor,
      });
    if (A !== this.origin) {
      if (this.precondition && (yield* attempt(SETUP_STEPS - 2 * Math.log10(reduction))) <= reduction) return true;
      this.forget();
      this.symmetric = isSymmetric(A, ASYMMETRY);
      this.precondition = yield* multigridPreconditioner(A, this.symmetric, monitor);
      this.origin = A;
    }
    return this.precondition !== undefined && (yield* attempt(Infinity)) <= reduction;
  }
}
