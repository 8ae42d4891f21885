import type { Ending, Run, Steps, Work } from '@orthant/core/internal';
import type { Matrix } from '@orthant/linalg';
import { axpy, combine, linearSolver } from '@orthant/linalg/internal';
import { isEnding, type Sweeper } from '@orthant/splittings/internal';
import { magnitude, Residual } from '../residual';
import type { Equation } from '../setup';

/** Moves x in place, given F(x), which it may overwrite. It returns an ending if it cannot. */
export type Update = (x: Float64Array, F: Float64Array) => Work<Ending | undefined>;

/** How far the terms that a method holds fixed lag behind x. */
export interface Lag {
  /** y⁺ = (1 − τ) y + τ |x⁺| stands in for |x|. */
  readonly tau?: number;
  /** g⁺ = (f(x⁺) + damping g) / (1 + damping) stands in for f(x), from g = x0. */
  readonly damping?: number;
}

/** The loop of every method that corrects x by its residual. `prepare` runs once the start has failed the test. */
export function* corrections(
  equation: Equation,
  run: Run,
  prepare: (residual: Residual) => Update | Work<Update | Ending>,
  { tau = 1, damping = 0 }: Lag = {},
): Steps {
  const x = equation.x0.slice();
  const residual = new Residual(equation, run);
  const { F, term } = residual;
  yield residual.test(x);
  const prepared = prepare(residual);
  const update = typeof prepared === 'function' ? prepared : yield* prepared;
  if (typeof update !== 'function') return update;
  const [y, sizes] = tau === 1 ? [] : [0, 1].map(() => magnitude(equation, x, x.slice()));
  const g = term && damping > 0 ? x.slice() : undefined;
  for (;;) {
    if (y) axpy(1, residual.timesB(combine(1, sizes, -1, y, sizes)), F);
    if (g && term) axpy(1, g, axpy(-1, term, F));
    const ending = yield* update(x, F);
    if (ending) return ending;
    yield residual.test(x);
    if (y) combine(1 - tau, y, tau, magnitude(equation, x, sizes), y);
    if (g && term) combine(damping / (1 + damping), g, 1 / (1 + damping), term, g);
  }
}

/** x⁺ = x − length × solve(F). */
function stepBy(solve: (F: Float64Array) => Float64Array, length: number = 1): Update {
  return function* (x, F) {
    axpy(-length, solve(F), x);
    yield;
    return undefined;
  };
}

export function singular(name: string): Ending {
  return { status: 'singular', message: `${name} is singular to working precision.` };
}

/** x⁺ = x − length × K⁻¹F, with K factored once. */
export function* stepByFactors(K: Matrix, name: string, run: Run, length: number = 1): Work<Update | Ending> {
  const solver = linearSolver(run);
  return (yield* solver.factoring(K)) ? stepBy((F) => solver.solve(F, F), length) : singular(name);
}

/** x⁺ = x − M⁻¹F, for a splitting A = M − N. */
export function* stepBySweep(sweeper: Sweeper | Ending): Work<Update | Ending> {
  yield;
  if (isEnding(sweeper)) return sweeper;
  const step = new Float64Array(sweeper.A.rows);
  return stepBy((F) => sweeper.correct(F, step));
}
