import type { Complex } from '@orthant/core';
import type { Ending, Monitor, ParameterTable, Work } from '@orthant/core/internal';
import {
  add,
  diagonalOf,
  identity,
  kronecker,
  matrixNorm,
  shift,
  toMatrix,
  transpose,
  type EigenvalueRange,
  type Matrix,
  type MatrixInput,
} from '@orthant/linalg';
import {
  axpy,
  checkShape,
  combine,
  findingLanczosRange,
  linearSolver,
  scaled,
  sum,
  toRealForm,
  type LinearSolver,
} from '@orthant/linalg/internal';
import type { Operand, Sweeper } from './sweeper';

export interface Shifted {
  readonly alpha?: number;
}

export interface Generalized extends Shifted {
  readonly G?: MatrixInput | Complex<MatrixInput>;
}

export const shiftedParameters: ParameterTable<Shifted> = {
  alpha: { type: 'number', above: 0, automatic: '√(λmin λmax) of the Hermitian part H', description: 'The shift α.' },
};

export const generalizedParameters: ParameterTable<Generalized> = {
  ...shiftedParameters,
  G: { type: 'matrix', automatic: 'H − (λmin / 2) I', description: 'The part G of H = G + K, with both semidefinite.' },
};

export interface Normal extends Shifted {
  readonly c: number;
}

export const normalParameters: ParameterTable<Normal> = {
  ...shiftedParameters,
  c: {
    type: 'number',
    default: 0,
    description: 'The imaginary shift: P = H + i c I. Any c ≠ 0 makes the arithmetic complex.',
  },
};

/** What tells the two-step splittings apart. `generalized` asks for P = G; otherwise P = H + i c I. */
export interface TwoStep extends Generalized {
  readonly generalized?: boolean;
  readonly c?: number;
  readonly omega?: number;
}

export function hermitianPart(A: Matrix): Matrix {
  return add(A, transpose(A), 0.5, 0.5);
}

export function meanDiagonal(A: Matrix): number {
  return sum(diagonalOf(A)) / A.rows;
}

/** √(λmin λmax) minimizes the bound max |α − λ| / (α + λ) on the rate. Without definiteness, any α of the right size serves. */
export function bestShift({ min, max }: EigenvalueRange, A: Matrix): number {
  return min > 0 ? Math.sqrt(min) * Math.sqrt(max) : matrixNorm(A, 'max') || 1;
}

export function spectrumOf(H: Matrix): Work<EigenvalueRange> {
  return findingLanczosRange(H, 1e-3);
}

export const singularShift: Ending = {
  status: 'singular',
  message: 'A shifted matrix of the splitting is singular: the Hermitian part of A is not positive definite.',
  advice: 'Try another alpha, or another method.',
};

/**
 * The splitting A = P + Q with the half-steps (αI + P) u = (αI − Q) s + f and (αI + Q) s′ = (αI − P) u + f.
 * One object serves a sequence of matrices, and keeps the sparse analyses between them.
 */
export class TwoStepSplitting {
  /** The factors of αI + P and of αI + Q. */
  readonly first: LinearSolver;
  readonly second: LinearSolver;

  constructor(monitor?: Monitor) {
    this.first = linearSolver(monitor);
    this.second = linearSolver(monitor);
  }

  /** Factors both shifted matrices. Any earlier sweeper of this object is then out of date. */
  *factor(operand: Operand, settings: TwoStep): Work<Sweeper | Ending> {
    const { c = 0, omega = 1, G } = settings;
    const A = c !== 0 && !operand.complex ? toRealForm(operand.A, 'A') : operand.A;
    const H = hermitianPart(A);
    let spectrum: EigenvalueRange | undefined;
    let P = H;
    if (G) {
      P = operand.complex ? toRealForm(G, 'G') : toMatrix(G as MatrixInput, 'G');
      checkShape(P, 'G', A.rows, A.rows);
    } else if (settings.generalized) {
      P = shift(H, -Math.max(0, (spectrum = yield* spectrumOf(H)).min) / 2);
    } else if (c !== 0) {
      P = add(
        H,
        kronecker(identity(A.rows / 2), [
          [0, -c],
          [c, 0],
        ]),
      );
    }
    const alpha = settings.alpha ?? bestShift(spectrum ?? (yield* spectrumOf(H)), A);
    const { first, second } = this;
    if (!(yield* first.factoring(shift(P, alpha)))) return singularShift;
    if (!(yield* second.factoring(shift(add(A, P, 1, -1), alpha)))) return singularShift;

    const half = new Float64Array(A.rows);
    // In terms of r = f − A s and g = u − s, the half-steps are (αI + P) g = r and (αI + Q)(s′ − s) = (αI − P) g + r.
    const correct = (r: Float64Array, out: Float64Array, memory?: Float64Array): Float64Array => {
      const g = first.solve(r, half);
      if (omega === 1) return second.solve(scaled(2 * alpha, g, out), out);
      combine(omega, g, memory ? 1 - omega : 0, memory ?? g, g);
      axpy(1, r, combine(alpha, g, -1, P.apply(g, out), out));
      scaled(omega, second.solve(out, out), out);
      if (memory) combine(1, g, -1, out, memory);
      return out;
    };
    return { A, parameters: { alpha, c, omega }, remembers: omega !== 1, correct };
  }
}
