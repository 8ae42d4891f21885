import { ifItFits, type Run } from '@orthant/core/internal';
import { bestPoint, diagnose, isRootToRounding } from './diagnosis';
import type { Point, RootSystem } from './system';

/** Above this order, a dense Jacobian from differences is dearer than the methods that need none. */
export const DENSE_ORDER: number = 2000;

/** Calls of f after which restarts end, for each entry of a square of this order or of n: the space grows with n. */
const SEARCH_CALLS = 300;
const LEAST_ORDER = 3;
/** Noise is measured at so many best points, since the first may be a start that shows none. */
const NOISE_SEARCHES = 3;
/** With more equations, a search sees only a few of the patterns of their signs. */
const MAX_SIGNED = 10;

/** What `auto` learns of a system as it goes. Each question costs evaluations, so its answer is kept. */
export class Findings {
  /** Set once the best point is found to be a root to working precision. */
  isAtRounding: boolean = false;
  /** Whether a Jacobian fits in memory, once that has been asked. */
  hasJacobian?: boolean;
  /** The restarts whose line to x0 has been searched for a change of sign. */
  bisected: number = 0;
  /** The patterns of the signs of F so far, as bits. */
  private readonly signs: Set<number> = new Set();
  private isExplained?: boolean;
  private noiseSearches: number = 0;
  private isLargeAndDense?: boolean;
  /** The residual of the last point that was examined for rounding. */
  private examined: number = Infinity;

  constructor(
    private readonly system: RootSystem,
    private readonly run: Run,
  ) {}

  /** Records the signs of F at a point, which it returns. */
  note(point: Point): Point {
    if (point.F.length <= MAX_SIGNED && point.norm < Infinity)
      this.signs.add(point.F.reduce((bits, value) => 2 * bits + Number(value > 0), 0));
    return point;
  }

  /**
   * Around a regular root, F takes every pattern of signs. If one is missing, and the methods from x0 have ended for a
   * reason that can be told, such as a local minimum, then the search has only a modest allowance.
   */
  isWorthRestarting(): boolean {
    const { system, run } = this;
    const { x0, start } = system;
    this.isExplained ??= diagnose(system, bestPoint(system, run), run.tolerance) !== undefined;
    const allowance = SEARCH_CALLS * x0.length * Math.max(x0.length, LEAST_ORDER);
    return !this.isExplained || this.signs.size === 2 ** start.F.length || run.stats.evaluations < allowance;
  }

  prefersMatrixFree(): boolean {
    const { system } = this;
    return (this.isLargeAndDense ??=
      system.start.norm < Infinity && system.x0.length > DENSE_ORDER && system.isDense());
  }

  tryJacobian(): boolean {
    const { system } = this;
    // A Jacobian shows rounding that noise alone does not, so the best point is to be examined again.
    this.examined = Infinity;
    this.hasJacobian = ifItFits(() => (system.inherited ?? system.jacobian(system.start), true)) ?? false;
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
      if (!this.isAtRounding && point.norm < Infinity && this.noiseSearches++ < NOISE_SEARCHES)
        system.adaptToNoise(point.x);
    }
    return this.isAtRounding;
  }
}
