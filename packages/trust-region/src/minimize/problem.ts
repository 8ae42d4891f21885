import type { VectorFunction, VectorInput } from '@orthant/core';
import { toEvaluator, type Bounds, type Evaluator, type Run } from '@orthant/core/internal';
import type { JacobianFunction, ScalarFunction } from '@orthant/derivatives';
import { checkJacobianInput, toScalarFunction, type CheckedJacobian } from '@orthant/derivatives/internal';
import { checkConstraints, type CheckedConstraints, type ConstraintFunctions } from '../constrained/problem';
import { toBoundedStart } from '../starts';

/** Minimize f(x) subject to lower ≤ x ≤ upper, equalities(x) = 0 and inequalities(x) ≤ 0. */
export interface MinimizeProblem extends ConstraintFunctions {
  readonly f: ScalarFunction;
  readonly x0: VectorInput;
  /** Without it, the gradient comes from differences of f. */
  readonly gradient?: VectorFunction | null;
  /** The whole symmetric matrix, dense or sparse. Without it, the Hessian comes from differences. */
  readonly hessian?: JacobianFunction | null;
  /** A vector, or one number for all. No function is evaluated outside them, and x0 is moved into them. */
  readonly lower?: VectorInput | number | null;
  readonly upper?: VectorInput | number | null;
}

export interface CheckedObjective {
  readonly x0: Float64Array;
  readonly f: ScalarFunction;
  readonly gradient?: Evaluator;
  /** The Hessian, as the Jacobian of the gradient. */
  readonly hessian: CheckedJacobian;
  readonly bounds?: Bounds;
  readonly constraints?: CheckedConstraints;
  /** The value at x0, if f is not to be asked for it. */
  readonly startValue?: number;
  /** f for trial points, if it must refuse some points that differences may visit. */
  readonly admitted?: ScalarFunction;
  /** Whether a start on level ground is a minimum, as it is where the constraints are all that matters. */
  readonly acceptsLevel?: boolean;
}

export function checkObjective(input: MinimizeProblem, run: Run): CheckedObjective {
  const { x0, bounds } = toBoundedStart(input);
  const n = x0.length;
  const countGradient = (): void => {
    run.checkpoint();
    run.stats.jacobians++;
  };
  return {
    x0,
    bounds,
    f: toScalarFunction(input.f, 'f', () => run.countEvaluation()),
    gradient: input.gradient == null ? undefined : toEvaluator(input.gradient, 'gradient', n, countGradient),
    hessian: checkJacobianInput({ rows: n, cols: n, jacobian: input.hessian, name: 'hessian' }),
    constraints: checkConstraints(input, x0, run),
  };
}
