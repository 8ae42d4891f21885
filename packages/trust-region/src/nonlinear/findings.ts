import { ifItFits, type Run } from '@orthant/core/internal';
import { bestPoint, isRootToRounding } from './diagnosis';
import type { RootSystem } from './system';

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
  private hasMeasuredNoise: boolean = false;
  private isLargeAndDense?: boolean;
  /** The residual of the last point that was examined for rounding. */
  private examined: number = Infinity;

  constructor(
    private readonly system: RootSystem,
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
    this.hasJacobian = ifItFits(() => (system.jacobian(system.start), true)) ?? false;
    system.test.isMatrixFree = !this.hasJacobian;
    return this.hasJacobian;
  }

  /** Examines the best point, if it is new, and returns `isAtRounding`. */
  checkRounding(): boolean {
    const { system, run } = this;
    if (run.best && run.best.residual < this.examined) {
      this.examined = run.best.residual;
      const point = bestPoint(system, run);
      this.isAtRounding = run.settings.toleranceGiven
        ? isRootToRounding(system, point, run.tolerance)
        : (run.judgeBest()?.accepted ?? false);
      if (!this.isAtRounding && !this.hasMeasuredNoise && point.norm < Infinity) system.adaptToNoise(point.x);
      this.hasMeasuredNoise = true;
    }
    return this.isAtRounding;
  }
}
