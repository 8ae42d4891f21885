import { InputError, type VectorFunction, type VectorInput } from '@orthant/core';
import { toEvaluator, type Bounds, type Evaluator, type Run } from '@orthant/core/internal';
import type { JacobianFunction } from '@orthant/derivatives';
import { checkJacobianInput, type CheckedJacobian } from '@orthant/derivatives/internal';
import type { MatrixInput } from '@orthant/linalg';
import { toBoundedStart } from '../starts';

/** F(x) = 0. There may be more or fewer equations than unknowns. */
export interface NonlinearProblem {
  readonly f: VectorFunction;
  readonly x0: VectorInput;
  /** Without it, the Jacobian comes from differences. */
  readonly jacobian?: JacobianFunction | null;
  /** Any matrix with the pattern of the Jacobian. Without it, the pattern is detected from 100 unknowns on. */
  readonly sparsity?: MatrixInput | null;
  /** A vector, or one number for all. Neither function is called outside the bounds, and equal ones fix an unknown. */
  readonly lower?: VectorInput | number | null;
  readonly upper?: VectorInput | number | null;
}

export interface CheckedSystem {
  readonly f: Evaluator;
  readonly x0: Float64Array;
  readonly F0: Float64Array;
  readonly bounds?: Bounds;
  readonly jacobian: CheckedJacobian;
}

/** It evaluates f at the start, since nothing else tells the number of equations. */
export function checkSystem(input: NonlinearProblem, x0: Float64Array, run: Run, bounds?: Bounds): CheckedSystem {
  const f = toEvaluator(input.f, 'f', undefined, () => run.countEvaluation());
  const F0 = f(x0);
  if (F0.length === 0) throw new InputError('f must return at least one value.');
  const { jacobian, sparsity } = input;
  return { f, x0, F0, bounds, jacobian: checkJacobianInput({ rows: F0.length, cols: x0.length, jacobian, sparsity }) };
}

export function checkNonlinear(input: NonlinearProblem, run: Run): CheckedSystem {
  const { x0, bounds } = toBoundedStart(input);
  return checkSystem(input, x0, run, bounds);
}
