import { InputError, type VectorFunction, type VectorInput } from '@orthant/core';
import { toEvaluator, toVector, type Evaluator, type Run } from '@orthant/core/internal';
import type { JacobianFunction } from '@orthant/derivatives';
import { checkJacobianInput, type CheckedJacobian } from '@orthant/derivatives/internal';
import type { MatrixInput } from '@orthant/linalg';

/** F(x) = 0, where the Jacobian is square and its symmetric part is positive definite. */
export interface ModifiedNewtonProblem {
  readonly f: VectorFunction;
  readonly x0: VectorInput;
  /** Without it, the Jacobian comes from differences. */
  readonly jacobian?: JacobianFunction | null;
  /** Any matrix with the pattern of the Jacobian. */
  readonly sparsity?: MatrixInput | null;
}

export interface CheckedNonlinear {
  readonly x0: Float64Array;
  readonly f: Evaluator;
  readonly jacobian: CheckedJacobian;
}

export function checkNonlinear(input: ModifiedNewtonProblem, run: Run): CheckedNonlinear {
  const x0 = toVector(input.x0, 'x0');
  const n = x0.length;
  if (n === 0) throw new InputError('x0 must have at least one entry.');
  const f = toEvaluator(input.f, 'f', n, () => run.countEvaluation());
  return {
    x0,
    f,
    jacobian: checkJacobianInput({ rows: n, cols: n, jacobian: input.jacobian, sparsity: input.sparsity }),
  };
}
