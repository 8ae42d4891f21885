import { InputError, type VectorFunction } from '@orthant/core';
import { toEvaluator, type Evaluator, type Run } from '@orthant/core/internal';
import type { JacobianFunction } from '@orthant/derivatives';
import { checkJacobianInput, type CheckedJacobian } from '@orthant/derivatives/internal';

export interface ConstraintFunctions {
  /** Values that must be 0. */
  readonly equalities?: VectorFunction | null;
  /** Values that must be at most 0. */
  readonly inequalities?: VectorFunction | null;
  /** Dense or sparse, with a row for each value. Without them, they come from differences on a detected pattern. */
  readonly equalityJacobian?: JacobianFunction | null;
  readonly inequalityJacobian?: JacobianFunction | null;
}

/** The equalities, or the inequalities. */
export interface ConstraintGroup {
  readonly values: Evaluator;
  readonly atStart: Float64Array;
  readonly jacobian: CheckedJacobian;
}

export interface CheckedConstraints {
  /** Those that have any values, the equalities first. */
  readonly groups: readonly ConstraintGroup[];
  /** The number of equalities. */
  readonly equalities: number;
}

function checkGroup(
  input: ConstraintFunctions,
  name: 'equalities' | 'inequalities',
  x0: Float64Array,
  run: Run,
): ConstraintGroup | undefined {
  const jacobianName = name === 'equalities' ? 'equalityJacobian' : 'inequalityJacobian';
  const jacobian = input[jacobianName];
  if (input[name] == null) {
    if (jacobian != null) throw new InputError(`${jacobianName} is given, so the problem needs ${name} too.`);
    return undefined;
  }
  const values = toEvaluator(input[name], name, undefined, () => run.checkpoint());
  const atStart = values(x0);
  if (atStart.length === 0) return undefined;
  return {
    values,
    atStart,
    jacobian: checkJacobianInput({ rows: atStart.length, cols: x0.length, jacobian, name: jacobianName }),
  };
}

/** It evaluates the constraints at the start, since nothing else tells their number. Nothing if there are none. */
export function checkConstraints(
  input: ConstraintFunctions,
  x0: Float64Array,
  run: Run,
): CheckedConstraints | undefined {
  const equalities = checkGroup(input, 'equalities', x0, run);
  const groups = [equalities, checkGroup(input, 'inequalities', x0, run)].filter((group) => group !== undefined);
  return groups.length > 0 ? { groups, equalities: equalities?.atStart.length ?? 0 } : undefined;
}
