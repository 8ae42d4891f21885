import { InputError, type Complex, type VectorFunction, type VectorInput } from '@orthant/core';
import {
  checkFunction,
  isAbsent,
  toEvaluator,
  toVector,
  toVectorOr,
  type Evaluator,
  type Run,
} from '@orthant/core/internal';
import type { JacobianFunction } from '@orthant/derivatives';
import type { LinearOperator, MatrixInput } from '@orthant/linalg';
import {
  checkShape,
  checkSquare,
  compact,
  isComplex,
  RowView,
  toCoefficient,
  toInterleaved,
  toRealForm,
  type Operator,
} from '@orthant/linalg/internal';

/** A x − B|x| + f(x) = b, where |x| is taken entry by entry. */
export interface AveProblem {
  readonly A: MatrixInput | LinearOperator;
  /** The identity, if left out. */
  readonly B?: MatrixInput | LinearOperator | null;
  readonly b: VectorInput;
  /** The start; zero, if left out. */
  readonly x0?: VectorInput | null;
  /** A smooth term. */
  readonly f?: VectorFunction | null;
  /** The Jacobian of f alone. Without it, f is differenced where a method needs that. */
  readonly jacobian?: JacobianFunction | null;
}

/** A x − B|x| = b, where |x| holds the moduli. Any field may be real. */
export interface ComplexAveProblem {
  readonly A: MatrixInput | Complex<MatrixInput>;
  readonly B?: MatrixInput | Complex<MatrixInput> | null;
  readonly b: VectorInput | Complex<VectorInput>;
  readonly x0?: VectorInput | Complex<VectorInput> | null;
}

/** A checked equation. A complex one is held in its interleaved real form. */
export interface CheckedEquation<Coefficient extends Operator = Operator> {
  readonly A: Coefficient;
  readonly B?: Coefficient;
  readonly b: Float64Array;
  readonly x0: Float64Array;

  readonly complex: boolean;
  readonly f?: Evaluator;
  readonly jacobian?: JacobianFunction;
}

export function checkEquation(problem: AveProblem, run?: Run): CheckedEquation {
  const complexField = (['A', 'B', 'b', 'x0'] as const).find((name) => isComplex(problem[name]));
  if (complexField) throw new InputError(`${complexField} is complex: use solveComplexAve.`);
  const A = (!run?.structure.isLasting && RowView.of(problem.A)) || toCoefficient(problem.A, 'A', run);
  checkSquare(A, 'A');
  const n = A.rows;
  const B = problem.B == null || isAbsent(problem.B) ? undefined : toCoefficient(problem.B, 'B', run);
  if (B) checkShape(B, 'B', n, n);
  const b = toVector(problem.b, 'b', n);
  const f = problem.f == null ? undefined : toEvaluator(problem.f, 'f', n, () => run?.countEvaluation());
  const jacobian = problem.jacobian ?? undefined;
  if (jacobian !== undefined) checkFunction(jacobian, 'jacobian');
  if (jacobian && !f) throw new InputError('jacobian is the Jacobian of f, but the problem has no f.');
  return { A, B, b, x0: toVectorOr(problem.x0, 'x0', n, 0), complex: false, f, jacobian };
}

export function checkComplexEquation(problem: ComplexAveProblem): CheckedEquation {
  if ((problem as AveProblem).f != null) throw new InputError('A complex equation cannot have a term f.');
  const A = compact(toRealForm(problem.A, 'A'));
  const n = A.rows / 2;
  checkSquare({ rows: n, cols: A.cols / 2 }, 'A');
  const B = problem.B == null || isAbsent(problem.B) ? undefined : compact(toRealForm(problem.B, 'B'));
  if (B) checkShape({ rows: B.rows / 2, cols: B.cols / 2 }, 'B', n, n);
  const b = toInterleaved(problem.b, 'b', n);
  const x0 = isAbsent(problem.x0) ? new Float64Array(2 * n) : toInterleaved(problem.x0, 'x0', n);
  return { A, B, b, x0, complex: true };
}
