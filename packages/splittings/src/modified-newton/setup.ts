import type { Evaluator, Run } from '@orthant/core/internal';
import { JacobianStructure, loadJacobian, type JacobianSource } from '@orthant/derivatives/internal';
import { norm2 } from '@orthant/linalg';
import type { CheckedNonlinear } from './problem';

export interface NonlinearSystem {
  readonly x0: Float64Array;
  readonly F0: Float64Array;
  readonly f: Evaluator;
  readonly jacobian: JacobianSource;
  /** ‖F‖ / ‖F(x0)‖. */
  relative(F: Float64Array): number;
}

export function setUpNonlinear({ jacobian }: CheckedNonlinear): JacobianStructure {
  return new JacobianStructure(jacobian);
}

export function loadNonlinear(
  { x0, f, jacobian }: CheckedNonlinear,
  run: Run,
  structure: JacobianStructure,
): NonlinearSystem {
  const F0 = f(x0);
  const size = norm2(F0);
  return {
    x0,
    F0,
    f,
    jacobian: loadJacobian(f, jacobian, structure, undefined, run),
    relative: (F) => (size < Infinity ? norm2(F) / (size || 1) : NaN),
  };
}
