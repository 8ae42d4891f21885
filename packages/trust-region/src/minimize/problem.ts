import type { VectorFunction, VectorInput } from '@orthant/core';
import { toEvaluator, type Evaluator, type Run } from '@orthant/core/internal';
import type { JacobianFunction, ScalarFunction } from '@orthant/derivatives';
import { checkJacobianInput, toScalarFunction, type CheckedJacobian } from '@orthant/derivatives/internal';
import { toStart } from '../starts';

/** Minimize f(x). */
export interface MinimizeProblem {
  readonly f: ScalarFunction;
  readonly x0: VectorInput;
  /** Without it, the gradient comes from differences of f. */
  readonly gradient?: VectorFunction | null;
  /** The whole symmetric matrix, dense or sparse. Without it, the Hessian comes from differences. */
  readonly hessian?: JacobianFunction | null;
}

export interface CheckedObjective {
  readonly x0: Float64Array;
  readonly f: ScalarFunction;
  readonly gradient?: Evaluator;
  /** The Hessian, as the Jacobian of the gradient. */
  readonly hessian: CheckedJacobian;
}

export function checkObjective(input: MinimizeProblem, run: Run): CheckedObjective {
  const x0 = toStart(input.x0);
  const n = x0.length;
  const countGradient = (): void => {
    run.checkpoint();
    run.stats.jacobians++;
  };
  return {
    x0,
    f: toScalarFunction(input.f, 'f', () => run.countEvaluation()),
    gradient: input.gradient == null ? undefined : toEvaluator(input.gradient, 'gradient', n, countGradient),
    hessian: checkJacobianInput({ rows: n, cols: n, jacobian: input.hessian, name: 'hessian' }),
  };
}
