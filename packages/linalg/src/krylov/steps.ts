import type { Run, Steps, Work } from '@orthant/core/internal';
import { withIdleAtZero } from '../backward-error/equations';
import { refine, type Refinement } from '../backward-error/refinement';
import { transposedOperator } from '../matrix/input';
import type { Operator } from '../matrix/types';
import { axpy, nearestPowerOfTwo, scaled, times } from '../vector';
import { linearDefect, linearResidual } from './judge';
import { iterateKrylov, residualOf, type Krylov, type KrylovSettings } from './krylov';
import { normalDefect } from './least-squares';
import { cg } from './methods/cg';
import { linearEquations, type LinearSystem } from './setup';

export const MAX_ITERATIONS = 100_000;

/** In exact arithmetic n steps suffice; rounding may ask for several times as many. */
export function enoughSteps({ A }: LinearSystem): number {
  return Math.min(MAX_ITERATIONS, 1000 + 10 * A.rows);
}

/** Runs the method on b scaled to about 1, until its own estimate meets the goal. It improves x in place. */
function* firstPass(method: Krylov, system: LinearSystem, x: Float64Array, settings: KrylovSettings, run: Run): Steps {
  const { A, size } = system;
  const unit = nearestPowerOfTwo(size);
  const y = scaled(1 / unit, x);
  let isStart = true;
  for (const estimate of method(A, scaled(1 / unit, system.b), y, settings)) {
    const residual = estimate * (unit / size);
    if (!isStart) yield { x: scaled(unit, y, x), residual };
    if (!isStart && residual <= Math.max(run.goal, Number.EPSILON)) return;
    run.countEvaluation();
    isStart = false;
  }
}

/** Corrections by the method, in the balanced units if the system has them. */
function correctionsBy(method: Krylov, system: LinearSystem, settings: KrylovSettings, run: Run): Refinement {
  const { A, b, balanced } = system;
  const inner = balanced?.A ?? A;
  const weights = balanced && (settings.normal ? balanced.col : balanced.row);
  const weighted = (errors: Float64Array): Float64Array => (weights ? times(errors, weights) : errors);
  function* move(x: Float64Array, by: Krylov, K: Operator, side: Float64Array, reduction: number): Work<void> {
    const step = new Float64Array(x.length);
    const limits = { reduction, maxIterations: enoughSteps(system), monitor: run };
    for (const pause of iterateKrylov(by, K, side, step, { ...settings, ...limits })) {
      run.countEvaluation();
      yield pause;
    }
    axpy(1, balanced ? times(step, balanced.col) : step, x);
  }
  return {
    weights,
    measure: (x) =>
      settings.normal ? normalDefect(system, linearDefect(system, x, run)) : linearDefect(system, x, run),
    correct(x, errors, reduction, isWhole) {
      if (!settings.normal) return move(x, method, inner, weighted(errors), reduction);
      if (isWhole) return move(x, method, inner, residualOf(A, b, x), reduction);
      // LSQR is cg on AᵀA d = Aᵀr, but only in that form can entries of the right side be left out.
      const transposed = transposedOperator(inner, 'lsqr');
      const image = new Float64Array(A.rows);
      const apply: Operator['apply'] = (v, out) => transposed.apply(inner.apply(v, image), out);
      return move(x, cg, { rows: A.cols, cols: A.cols, apply }, weighted(errors), reduction);
    },
  };
}

/** A Krylov method, and then its restarts on the rows that still fail. The steps of those count as inner iterations. */
export function* krylovSteps(method: Krylov, system: LinearSystem, settings: KrylovSettings, run: Run): Steps {
  const x = system.x0.slice();
  if (!system.balanced) {
    yield { x, residual: linearResidual(system, x, run) };
    yield* firstPass(method, system, x, settings, run);
  }
  const start = withIdleAtZero(linearEquations(system), x) ?? x;
  const ending = yield* refine(start, correctionsBy(method, system, settings, run), run);
  return ending ?? { status: 'stalled', advice: 'Try a preconditioner or a looser tolerance; A may be singular.' };
}
