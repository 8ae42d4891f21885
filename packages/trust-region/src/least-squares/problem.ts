import { InputError, type VectorInput } from '@orthant/core';
import type { Run } from '@orthant/core/internal';
import { checkSystem, type CheckedSystem, type NonlinearProblem } from '../nonlinear/problem';
import { toBoundedStart } from '../starts';

/** Minimize ½‖F(x)‖² over lower ≤ x ≤ upper. */
export interface LeastSquaresProblem extends NonlinearProblem {
  /** Entries may be infinite. f is never evaluated outside the bounds, and x0 is moved into them. */
  readonly lower?: VectorInput | number | null;
  readonly upper?: VectorInput | number | null;
}

export function checkLeastSquares(input: LeastSquaresProblem, run: Run): CheckedSystem {
  const { x0, bounds } = toBoundedStart(input);
  if (bounds && run.settings.method === 'curvilinear') {
    throw new InputError("'curvilinear' cannot honour lower and upper. Use 'auto' or 'levenberg-marquardt'.");
  }
  return checkSystem(input, x0, run, bounds);
}
