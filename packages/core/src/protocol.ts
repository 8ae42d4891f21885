// What passes between a method, the driver and the judge.
import type { Status } from './types';

/** What a judge sees of a point. */
export interface Candidate {
  /** In the caller's units. */
  readonly x: Float64Array;
  /** The unknowns beside x, such as multipliers. */
  readonly companion?: Float64Array;
}

/** A point that a method has reached. The driver copies what it keeps, so the buffers may be reused. */
export interface Iterate extends Candidate {
  /** The method's own value of the solver's residual. At or below the run's goal, the point goes to the judge. */
  readonly residual: number;
  /** Ranks points in place of the residual, such as an objective. A method that gives it detects divergence itself. */
  readonly merit?: number;
  /** Shows progress and divergence in place of the residual, where that is in ill-suited units. It ranks no points. */
  readonly progress?: number;
  /** Keeps the point from the judge while the method expects a better one, or has a paper's own stopping rule. */
  readonly provisional?: boolean;
  /** Sends the point to the judge whatever its residual, since only rounding should be left in it. */
  readonly exact?: boolean;
}

/** A judge's finding, from the caller's data and the point alone. */
export interface Verdict<Fields = unknown> {
  readonly residual: number;
  readonly accepted: boolean;
  /** In whole sentences: why the point is refused, or accepted, where the residual does not show that. */
  readonly reason?: string;
  /** The factor by which a refused point's errors must still fall, if the judge can tell. */
  readonly shortfall?: number;
  /** What the solver adds to its result. */
  readonly fields: Fields;
}

/** Why a method stopped short of a solution. */
export interface Ending {
  readonly status: Status;
  /** The cause, in whole sentences. */
  readonly message?: string;
  /** What to try, in place of the usual advice for the status. */
  readonly advice?: string;
  readonly certificate?: Float64Array;
  /** The method would not fit in memory, so `auto` should turn to a leaner one. */
  readonly tooLarge?: boolean;
}

/** A method at work. It yields its start, then each new point; `undefined` lets the driver check the clock. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a method may simply run out
export type Steps = Generator<Iterate | undefined, Ending | void, void>;

/** Part of a method that makes no iterates of its own: it lets the driver breathe, and returns a value. */
export type Work<Value> = Generator<undefined, Value, void>;

/** Runs a piece of work to its end without pausing. The limits of a `run` can still interrupt it. */
export function finish<Value>(work: Generator<unknown, Value, void>, run?: { checkpoint(): void }): Value {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    run?.checkpoint();
  }
}

export function isProof({ status }: Ending): boolean {
  return status === 'infeasible' || status === 'unbounded';
}
