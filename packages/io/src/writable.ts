import { InputError, type Complex, type VectorInput } from '@orthant/core';
import { isArrayLike, toVector } from '@orthant/core/internal';
import { DenseMatrix, type Matrix, type MatrixInput } from '@orthant/linalg';
import { asMatrix, checkShape, forEachEntry } from '@orthant/linalg/internal';

/** A real or complex matrix or vector. A vector is written as a column. */
export type Writable = MatrixInput | VectorInput | Complex<MatrixInput | VectorInput>;

function toPart(input: MatrixInput | VectorInput, name: string): Matrix {
  if (isArrayLike(input) && !isArrayLike(input[0])) {
    return new DenseMatrix(input.length, 1, toVector(input, name, undefined, true));
  }
  const A = asMatrix(input as MatrixInput, name);
  forEachEntry(A, (i, j, value) => {
    if (Number.isNaN(value)) throw new InputError(`${name}[${i}][${j}] must be a number, but is NaN.`);
  });
  return A;
}

/** The real part and, for complex data, the imaginary part. */
export function partsOf(data: Writable): Matrix[] {
  if (typeof data !== 'object' || data === null || !('re' in data)) return [toPart(data, 'data')];
  const re = toPart(data.re, 'data.re');
  const im = toPart(data.im, 'data.im');
  checkShape(im, 'data.im', re.rows, re.cols);
  return [re, im];
}
