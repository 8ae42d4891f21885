import { ifItFits, type Run } from '@orthant/core/internal';
import { bestPoint, ifRootToRounding } from './diagnosis';
import type { System } from './system';

/** Above this order, a dense Jacobian from differences is dearer than the methods that need none. */
export const DENSE_ORDER: number = 2000;

/** What `auto` learns of a system as it goes. Each question costs evaluations, so its answer is kept. */
export class Findings {
  /** Set once the best point is found to be a root to working precision. */
  isAtRounding: boolean = false;
  /** Whether a Jacobian fits in memory, once that has been asked. */
  hasJacobian?: boolean;
  /** The restarts whose line to x0 has been searched for a change of sign. */
  bisected: number = 0;
  private isLargeAndDense?: boolean;
  /** The residual of the last point that was examined for rounding. */
  private examined: number = Infinity;

  constructor(
    private readonly system: System,
    private readonly run: Run,
  ) {}

  prefersMatrixFree(): boolean {
    const { system } = this;
    return (this.isLargeAndDense ??=
      system.start.norm < Infinity && system.x0.length > DENSE_ORDER && system.isDense());
  }

  tryJacobian(): boolean {
    const { system } = this;
    // A Jacobian shows rounding that noise alone does not, so the best point is to be examined again.
    this.examined = Infinity;
    return (this.hasJacobian = ifItFits(() => (system.jacobian(system.start), true)) ?? false);
  }

  /** Examines the best point, if it is new, and returns `isAtRounding`. */
  checkRounding(withJacobian: boolean): boolean {
    const { system, run } = this;
    if (run.best && run.best.residual < this.examined) {
      this.examined = run.best.residual;
      this.isAtRounding = ifRootToRounding(system, bestPoint(system, run), run.tolerance, withJacobian) !== undefined;
    }
    return this.isAtRounding;
  }
}
