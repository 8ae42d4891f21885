import type { Ending } from '@orthant/core/internal';
import { add, diagonalOf, multiply, toSparse, type Matrix, type SparseMatrix } from '@orthant/linalg';
import { forEachEntry, SparseBuilder } from '@orthant/linalg/internal';
import type { Operand, Sweeper } from './sweeper';

/** M = diagonal × (the diagonal of A) + lower × (the strict lower triangle of A) + extra. */
export interface TriangularPart {
  readonly diagonal: number;
  readonly lower: number;
  /** Lower triangular, in the same form as A. */
  readonly extra?: Matrix;
}

export function triangularMatrix({ A, complex }: Operand, { diagonal, lower, extra }: TriangularPart): SparseMatrix {
  const builder = new SparseBuilder(A.rows, A.rows, A.rows);
  const bits = complex ? 1 : 0;
  forEachEntry(A, (i, j, value) => {
    if (i >> bits === j >> bits) builder.add(i, j, diagonal * value);
    else if (j < i && lower !== 0) builder.add(i, j, lower * value);
  });
  return extra ? add(builder.build(), toSparse(extra)) : builder.build();
}

/** The real form of the reciprocals of a complex diagonal. */
function complexReciprocals(M: SparseMatrix): SparseMatrix {
  const builder = new SparseBuilder(M.rows, M.rows, 2 * M.rows);
  for (let i = 0; i < M.rows; i += 2) {
    const size = Math.hypot(M.get(i, i), M.get(i + 1, i));
    const re = M.get(i, i) / size / size;
    const im = -M.get(i + 1, i) / size / size;
    builder.add(i, i, re);
    builder.add(i, i + 1, -im);
    builder.add(i + 1, i, im);
    builder.add(i + 1, i + 1, re);
  }
  return builder.build();
}

/** A splitting whose M is lower triangular: a sweep is one forward substitution, with no factorization. */
export function triangularSweeper(
  operand: Operand,
  part: TriangularPart,
  parameters: Sweeper['parameters'] = {},
): Sweeper | Ending {
  const given = triangularMatrix(operand, part);
  // Dividing each complex row by its diagonal entry makes the real form triangular too.
  const divide = operand.complex ? complexReciprocals(given) : undefined;
  const M = divide ? multiply(divide, given) : given;
  const { rows, rowStart, col, value } = M;
  const inverse = diagonalOf(M).map((entry) => 1 / entry);
  const zero = inverse.findIndex((entry) => !Number.isFinite(entry));
  if (zero >= 0) {
    const message = `The splitting has a zero on its diagonal, in row ${divide ? zero >> 1 : zero}.`;
    return { status: 'singular', message, advice: 'Use a method that factors the matrix.' };
  }
  const correct = (r: Float64Array, out: Float64Array): Float64Array => {
    const side = divide ? divide.apply(r, out) : r;
    for (let i = 0; i < rows; i++) {
      let sum = side[i];
      for (let p = rowStart[i]; col[p] < i; p++) sum -= value[p] * out[col[p]];
      out[i] = sum * inverse[i];
    }
    return out;
  };
  return { A: operand.A, parameters, correct };
}
