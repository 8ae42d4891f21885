import type { Candidate, Ending, Iterate, Work } from '@orthant/core/internal';
import { axpy, combine, times, type Operator } from '@orthant/linalg/internal';
import { stepInOrthant, type InteriorStep } from '@orthant/steps/internal';
import type { NormalSolve } from './normal-equations';

/** A point with x > 0 and s > 0, which the methods move in place. */
export interface State {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly s: Float64Array;
}

/** A x = b, s = Aᵀy + c, x ∘ s = weights, as the methods see it. */
export interface WeightedSystem {
  readonly A: Required<Operator>;
  readonly b: Float64Array;
  readonly c: Float64Array;
  readonly weights: Float64Array;
  /** The caller's x before any step. */
  readonly x0: Float64Array;
  start(): State;
  /** The caller's start as it is, zeros and all, if it may be an answer. */
  readonly given?: () => Iterate;
  factor(d: Float64Array): Work<NormalSolve | undefined>;
  /** The caller's point, with its test. */
  point(state: State): Work<Iterate>;
  /** Goes on from the best point so far, by the methods of `solveLcp`. */
  readonly rescue?: (best: Candidate) => Work<Iterate | undefined>;
  /** Looks for a proof that there is no solution. */
  refute(): Work<Ending | undefined>;
}

export type Direction = State & InteriorStep;

function quotient(top: Float64Array, bottom: Float64Array, out: Float64Array): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = top[i] / bottom[i];
  return out;
}

/** The Newton system at a moving point, with its storage. */
export class NewtonSystem {
  private readonly ratio: Float64Array;
  /** Aᵀy + c − s. */
  private readonly dual: Float64Array;
  private readonly work: Float64Array;
  /** Two steps can be compared, so their storage alternates. */
  private readonly steps: State[];
  private solve!: NormalSolve;

  constructor(
    private readonly system: WeightedSystem,
    private readonly state: State,
  ) {
    const { x, y } = state;
    this.ratio = x.slice();
    this.dual = x.slice();
    this.work = x.slice();
    this.steps = [0, 1].map(() => ({ x: x.slice(), y: y.slice(), s: x.slice() }));
  }

  /** Factors the system where the point now is. */
  *factor(): Work<boolean> {
    const { A, c } = this.system;
    const { x, y, s } = this.state;
    axpy(-1, s, axpy(1, c, A.applyTransposed(y, this.dual)));
    const solve = yield* this.system.factor(quotient(x, s, this.ratio));
    if (solve) this.solve = solve;
    return solve !== undefined;
  }

  /**
   * The direction that changes x ∘ s by r and ends any infeasibility, in storage that the call after the next reuses. A second
   * pass removes what cancellation in the normal equations has left of A (x + Δx) − b.
   */
  direction(r: Float64Array, passes: 1 | 2 = 2): Direction {
    const { A, b } = this.system;
    const { x, s } = this.state;
    const { ratio, dual, work } = this;
    const [step] = this.steps.reverse();
    axpy(-1, times(ratio, dual, work), quotient(r, s, step.x));
    step.y.fill(0);
    step.s.set(dual);
    for (let pass = 0; pass < passes; pass++) {
      const change = this.solve(axpy(-1, b, A.apply(combine(1, x, 1, step.x, work), new Float64Array(b.length))));
      axpy(1, change, step.y);
      axpy(1, A.applyTransposed(change, work), step.s);
      axpy(-1, times(ratio, work, work), step.x);
    }
    return { ...step, toBoundary: Math.min(stepInOrthant(x, step.x), stepInOrthant(s, step.s)) };
  }
}

export function advance(state: State, direction: State, length: number): void {
  for (const part of ['x', 'y', 's'] as const) axpy(length, direction[part], state[part]);
}
