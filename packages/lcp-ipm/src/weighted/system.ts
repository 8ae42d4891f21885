import type { Ending, Iterate, Run, Work } from '@orthant/core/internal';
import { axpy, combine, LinearSolver, times, type Operator } from '@orthant/linalg/internal';
import { stepToBoundary } from '../boundary';

/** A point with x > 0 and s > 0, which the methods move in place. */
export interface State {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly s: Float64Array;
}

/** Applies (A diag(d) Aᵀ)⁻¹. */
export type NormalSolve = (side: Float64Array) => Float64Array;

/** A x = b, s = Aᵀy + c, x ∘ s = weights, as the methods see it. */
export interface WeightedSystem {
  readonly A: Required<Operator>;
  readonly b: Float64Array;
  readonly c: Float64Array;
  readonly weights: Float64Array;
  /** The caller's x before any step. */
  readonly x0: Float64Array;
  start(): State;
  factor(d: Float64Array): NormalSolve | undefined;
  /** The caller's point, with its test. */
  point(state: State): Iterate;
  /** Looks for a proof that there is no solution. */
  refute?(): Work<Ending | undefined>;
}

/** A Cholesky factorization that drops the equations which rounding or dependence has emptied. */
export function normalSolver(run: Run): LinearSolver {
  return new LinearSolver(run, { method: 'cholesky', regularization: { threshold: 1e-15, replacement: 1e30 } });
}

export interface Direction extends State {
  /** The step to the boundary. */
  readonly reach: number;
}

/** Factors the Newton system at a point. The result gives the direction that changes x ∘ s by r, and ends any infeasibility. */
export function linearize(system: WeightedSystem, { x, y, s }: State): ((r: Float64Array) => Direction) | undefined {
  const { A, b, c } = system;
  const d = new Float64Array(x.length);
  for (let i = 0; i < d.length; i++) d[i] = x[i] / s[i];
  const solve = system.factor(d);
  const dual = axpy(-1, s, axpy(1, c, A.applyTransposed(y, new Float64Array(x.length))));
  const work = new Float64Array(x.length);
  return (
    solve &&
    ((r) => {
      const [dx, dy, ds] = [new Float64Array(x.length), new Float64Array(y.length), dual.slice()];
      for (let i = 0; i < dx.length; i++) dx[i] = r[i] / s[i] - d[i] * dual[i];
      // The second pass removes what cancellation in the normal equations has left of A (x + Δx) − b.
      for (let pass = 0; pass < 2; pass++) {
        const change = solve(axpy(-1, b, A.apply(combine(1, x, 1, dx, work), new Float64Array(y.length))));
        axpy(1, change, dy);
        axpy(1, A.applyTransposed(change, work), ds);
        axpy(-1, times(d, work, work), dx);
      }
      return { x: dx, y: dy, s: ds, reach: Math.min(stepToBoundary(x, dx), stepToBoundary(s, ds)) };
    })
  );
}

export function advance(state: State, direction: State, length: number): void {
  for (const part of ['x', 'y', 's'] as const) axpy(length, direction[part], state[part]);
}
