import { InputError, type Complex } from '@orthant/core';
import {
  add,
  DenseMatrix,
  identity,
  kronecker,
  toDense,
  toMatrix,
  type Matrix,
  type MatrixInput,
} from '@orthant/linalg';

export function isComplex(value: unknown): value is Complex<unknown> {
  return typeof value === 'object' && value !== null && 're' in value;
}

/** The real matrix in which each entry a + ib is the block [a, −b; b, a], stored as the real part is. */
export function realFormOf(input: Complex<unknown>, name: string): Matrix {
  const re = toMatrix(input.re as MatrixInput, `${name}.re`);
  let form = kronecker(re, identity(2));
  if (input.im != null) {
    const im = toMatrix(input.im as MatrixInput, `${name}.im`);
    if (im.rows !== re.rows || im.cols !== re.cols)
      throw new InputError(`${name}.im must be ${re.rows} by ${re.cols}, but is ${im.rows} by ${im.cols}.`);
    form = add(form, kronecker(im, { rows: 2, cols: 2, row: [0, 1], col: [1, 0], value: [-1, 1] }));
  }
  return re instanceof DenseMatrix ? toDense(form) : form;
}
