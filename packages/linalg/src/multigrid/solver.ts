import type { Monitor, Work } from '@orthant/core/internal';
import { iterateKrylov, type Krylov } from '../krylov/krylov';
import { cg } from '../krylov/methods/cg';
import { gmres } from '../krylov/methods/gmres';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import { isSymmetric } from '../matrix/structure';
import type { Operator } from '../matrix/types';
import { multigridFor, type Multigrid } from './hierarchy';
import { RowKernels } from './kernels';

/** Where multigrid suits, a digit takes 2 to 5 steps. At this many, it does not. */
const STEPS_PER_DIGIT = 10;
/** The residual may first rise, by up to the root of the condition number, while the error falls. */
const GRACE = 15;
/** Making a hierarchy costs about this many steps, so an outdated one may waste as many. */
const SETUP_STEPS = 10;
/** Differences leave this much asymmetry in a symmetric Jacobian. It does not disturb a few steps of cg. */
const ASYMMETRY = 1e-5;

/** A, with its products by the kernels. */
export function quickened(A: SparseMatrix): Operator {
  const kernels = new RowKernels(A, 1);
  return kernels.operator(kernels.copy(A));
}

/** The method for one matrix, given up for good once it falls behind the pace of a multigrid that works. */
export function whileOnPace(method: Krylov, A: Operator): Krylov {
  let hasFailed = false;
  return function* (_, b, x, settings) {
    let steps = 0;
    let highest = 0;
    let lowest = Infinity;
    for (const estimate of method(A, b, x, settings)) {
      yield estimate;
      highest = Math.max(highest, estimate);
      lowest = estimate === highest ? estimate : Math.min(lowest, estimate);
      hasFailed ||= !(steps++ < GRACE + STEPS_PER_DIGIT * Math.log10(highest / lowest));
      if (hasFailed) return;
    }
  };
}

/** Solves with one matrix after another, as Newton's method needs. A hierarchy stays for as long as it serves. */
export class MultigridSolver {
  private multigrid?: Multigrid;
  /** The matrix that the hierarchy was made for. */
  private origin?: SparseMatrix;
  private last?: { readonly A: SparseMatrix; readonly symmetric: boolean; operator?: Operator };

  constructor(private readonly monitor: Monitor) {}

  /** Solves A x = b into x, leaving the share `reduction` of the residual. False means that A should be factored. */
  *solve(A: SparseMatrix, b: Float64Array, x: Float64Array, reduction: number): Work<boolean> {
    const { monitor } = this;
    const last = (this.last = this.last?.A === A ? this.last : { A, symmetric: isSymmetric(A, ASYMMETRY) });
    const attempt = ({ precondition, operator }: Multigrid, maxIterations: number): Work<number> => {
      last.operator ??= (A === this.origin && operator) || quickened(A);
      const method = whileOnPace(last.symmetric ? cg : gmres, last.operator);
      return iterateKrylov(method, A, b, x, { precondition, reduction, maxIterations, monitor });
    };
    yield;
    if (A !== this.origin) {
      const allowed = SETUP_STEPS - 2 * Math.log10(reduction);
      if (this.multigrid && (yield* attempt(this.multigrid, allowed)) <= reduction) return true;
      this.multigrid = yield* multigridFor((this.origin = A), last.symmetric, monitor);
    }
    return this.multigrid !== undefined && (yield* attempt(this.multigrid, Infinity)) <= reduction;
  }
}
