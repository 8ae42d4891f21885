// The first two steps towards Jacobians: checking what the caller says of them, and setting up for their pattern.
import { callBack, checkFunction, isAbsent } from '@orthant/core/internal';
import { DenseMatrix, SparseMatrix, toMatrix, toSparse, type Matrix, type MatrixInput } from '@orthant/linalg';
import { asMatrix, checkShape, compact, haveSamePattern, valuesOf, withValues } from '@orthant/linalg/internal';
import { denseLayout, sparseLayout, type Layout } from './layout';
import { StepLengths } from './step-lengths';
import type { JacobianFunction } from './types';

/** What a caller says of a Jacobian. */
export interface JacobianInput {
  readonly rows: number;
  readonly cols: number;
  readonly jacobian?: JacobianFunction | null;
  readonly sparsity?: MatrixInput | null;
  /** What error messages call the caller's function. The default is `jacobian`. */
  readonly name?: string;
  /** What they call the pattern. The default is `sparsity`. */
  readonly sparsityName?: string;
}

export interface CheckedJacobian {
  readonly rows: number;
  readonly cols: number;
  /** The caller's function, if there is one. */
  readonly given?: (x: Float64Array) => Matrix;
  readonly pattern?: SparseMatrix;
}

/** The caller's function, with its result checked and never shared with the caller. */
export function toJacobian(input: unknown, name: string, rows: number, cols: number): (x: Float64Array) => Matrix {
  checkFunction(input, name);
  return (x) => {
    const given = callBack(() => (input as JacobianFunction)(x.slice()));
    const J = asMatrix(given, `${name}(x)`);
    checkShape(J, `${name}(x)`, rows, cols);
    const own = Array.isArray(given) ? valuesOf(J) : valuesOf(J).slice();
    return J instanceof DenseMatrix ? compact(new DenseMatrix(rows, cols, own)) : withValues(J, own);
  };
}

export function checkJacobianInput(input: JacobianInput): CheckedJacobian {
  const { rows, cols, jacobian, sparsity, name = 'jacobian', sparsityName = 'sparsity' } = input;
  const pattern = isAbsent(sparsity) ? undefined : toMatrix(sparsity as MatrixInput, sparsityName);
  if (pattern) checkShape(pattern, sparsityName, rows, cols);
  const given = jacobian == null ? undefined : toJacobian(jacobian, name, rows, cols);
  return { rows, cols, given, pattern: pattern && toSparse(pattern) };
}

/** What differences need of the sizes and the pattern. It shares nothing with the call, and so can outlive it. */
export class JacobianStructure {
  private readonly rows: number;
  private readonly cols: number;
  private readonly pattern?: SparseMatrix;
  private made?: Layout;
  /** The reach of each unknown, as far as differences have shown it. */
  readonly lengths: StepLengths;
  /** In a workspace, the last Jacobian that was formed. */
  latest?: Matrix;
  /** The pattern that detection has found, with its layout. */
  detected?: { readonly pattern: SparseMatrix; readonly layout: Layout };

  constructor({ rows, cols, pattern }: CheckedJacobian) {
    this.rows = rows;
    this.cols = cols;
    this.lengths = new StepLengths(cols);
    this.pattern =
      pattern &&
      new SparseMatrix(rows, cols, pattern.rowStart.slice(), pattern.col.slice(), new Float64Array(pattern.col.length));
  }

  /** The `kept` structure if it fits this Jacobian, and otherwise a new one. */
  static of(checked: CheckedJacobian, kept?: JacobianStructure): JacobianStructure {
    const { rows, cols, pattern } = checked;
    const isSame = pattern && kept?.pattern ? haveSamePattern(pattern, kept.pattern) : pattern === kept?.pattern;
    return isSame && kept?.rows === rows && kept.cols === cols ? kept : new JacobianStructure(checked);
  }

  /** The columns are coloured on first use, since a matrix-free method never asks. */
  layout(): Layout {
    return (this.made ??= this.pattern ? sparseLayout(this.pattern) : denseLayout(this.rows, this.cols));
  }
}
