import { InputError, type ParameterInfo, type VectorInput } from '@orthant/core';
import { nonnegative, relaxationFactor, toVector, type ParameterTable, type Work } from '@orthant/core/internal';
import {
  add,
  diagonalMatrix,
  diagonalOf,
  identity,
  kronecker,
  scale,
  toMatrix,
  type Matrix,
  type MatrixInput,
} from '@orthant/linalg';
import { checkShape, findingLanczosRange, forEachEntry, isMatrix, mayBeDefinite } from '@orthant/linalg/internal';
import type { Operand } from './sweeper';
import type { TriangularPart } from './triangular';

// With A = D − L − U, these are the triangular matrices M of the relaxation methods.

/** M = (D − r L) / ω. SOR is r = ω, Gauss–Seidel r = ω = 1, and Jacobi r = 0. */
export function overrelaxation(omega: number, r: number): TriangularPart {
  return { diagonal: 1 / omega, lower: r / omega };
}

/**
 * Young's ω = 2 / (1 + √(1 − ρ²)), from the Jacobi radius ρ. It is optimal for consistently ordered definite matrices,
 * such as grids, and any ω below 2 converges on a definite one. Other matrices get 1.
 */
export function* automaticRelaxation(A: Matrix): Work<number> {
  if (!mayBeDefinite(A)) return 1;
  const units = diagonalOf(A).map((entry) => 1 / Math.sqrt(entry));
  const { min } = yield* findingLanczosRange(scale(A, units, units), 1e-2);
  return min > 0 && min < 1 ? 2 / (1 + Math.sqrt(min * (2 - min))) : 1;
}

/** The parameter ω, where it is found by `rule` if it is left out. */
export function automaticOmega(rule: string): ParameterInfo & { readonly automatic: string } {
  return { ...relaxationFactor('The relaxation factor ω.'), default: undefined, automatic: rule };
}

export interface MixedType {
  readonly diagonalFactor: number;
  readonly lowerFactor: number;
  readonly D1?: VectorInput | MatrixInput;
  readonly L1?: MatrixInput;
}

export const mixedTypeParameters: ParameterTable<MixedType> = {
  diagonalFactor: nonnegative(0, 'D₁ = diagonalFactor × D.'),
  lowerFactor: { ...nonnegative(0, 'L₁ = lowerFactor × L.'), atMost: 1 },
  D1: {
    type: 'vector',
    automatic: 'from diagonalFactor',
    description: 'Any nonnegative diagonal D₁, as its entries or as a matrix.',
  },
  L1: {
    type: 'matrix',
    automatic: 'from lowerFactor',
    description: 'Any strictly lower triangular L₁ with 0 ≤ L₁ ≤ L.',
  },
};

function checkedDiagonal(D1: VectorInput | MatrixInput, n: number): Matrix {
  const isList = typeof (D1 as VectorInput)[0] === 'number' || (isMatrix(D1) && D1.rows !== D1.cols);
  const matrix = isList ? diagonalMatrix(toVector(D1, 'D1', n)) : toMatrix(D1 as MatrixInput, 'D1');
  checkShape(matrix, 'D1', n, n);
  forEachEntry(matrix, (i, j, value) => {
    if (i === j ? value < 0 : value !== 0)
      throw new InputError(`D1 must be diagonal and nonnegative, but D1[${i}][${j}] is ${value}.`);
  });
  return matrix;
}

function checkedLower(L1: MatrixInput, { A, complex }: Operand): Matrix {
  const matrix = toMatrix(L1, 'L1');
  const width = complex ? 2 : 1;
  checkShape(matrix, 'L1', A.rows / width, A.rows / width);
  forEachEntry(matrix, (i, j, value) => {
    const most = j < i ? Math.max(0, -A.get(width * i, width * j)) : 0;
    if (value < 0 || value > most)
      throw new InputError(`L1[${i}][${j}] must lie between 0 and ${most}, so that 0 ≤ L1 ≤ L, but is ${value}.`);
  });
  return matrix;
}

/** M = D + D₁ + L₁ − L. A given matrix takes the place of its factor. */
export function mixedType(operand: Operand, { diagonalFactor, lowerFactor, D1, L1 }: MixedType): TriangularPart {
  const n = operand.A.rows / (operand.complex ? 2 : 1);
  const given = [D1 && checkedDiagonal(D1, n), L1 && checkedLower(L1, operand)].filter(
    (matrix) => matrix !== undefined,
  );
  const extra = given.length === 2 ? add(given[0], given[1]) : given.at(0);
  return {
    diagonal: D1 ? 1 : 1 + diagonalFactor,
    lower: L1 ? 1 : 1 - lowerFactor,
    extra: extra && operand.complex ? kronecker(extra, identity(2)) : extra,
  };
}
