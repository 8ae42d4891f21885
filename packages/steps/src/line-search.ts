export interface Backtracking {
  /** The first step tried. The default is 1. */
  readonly first?: number;
  /** What a rejected step is multiplied by. The default is ½. */
  readonly factor?: number;
  /** The search gives up below this step. The default is 2⁻³⁰. */
  readonly smallest?: number;
}

/**
 * The first of a geometric sequence of steps that `accept` takes, or 0 if there is none. Write `accept` so that NaN
 * fails it; the last call is for the step returned, so it may leave the trial point in the caller's buffers.
 */
export function backtrack(
  accept: (step: number) => boolean,
  { first = 1, factor = 0.5, smallest = 2 ** -30 }: Backtracking = {},
): number {
  for (let step = first; step >= smallest; step *= factor) if (accept(step)) return step;
  return 0;
}

/**
 * The first halving t of a Newton step at which the residual's norm is at most √(1 − rate t) times `reference`, or 0.
 * This is Armijo's rule on the squared norm, in a form that cannot overflow.
 */
export function dampNewtonStep(
  normAt: (t: number) => number,
  reference: number,
  rate: number,
  smallest: number,
): number {
  return backtrack((t) => normAt(t) <= Math.sqrt(1 - rate * t) * reference, { smallest });
}
