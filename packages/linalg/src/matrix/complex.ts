import type { Complex } from '@orthant/core';
import { isAbsent, toVector, toVectorOr } from '@orthant/core/internal';
import { forEachEntry, SparseBuilder } from './assemble';
import { toDense } from './convert';
import { DenseMatrix } from './dense-matrix';
import { toMatrix } from './input';
import { checkShape } from './shape';
import type { Matrix, MatrixInput } from './types';

export function isComplex(input: unknown): input is Complex<unknown> {
  return typeof input === 'object' && input !== null && 're' in input;
}

/**
 * The real form of a real or complex matrix, of twice its order: a + ib becomes the block [a, −b; b, a].
 * It acts on interleaved vectors, and its transpose is the real form of the conjugate transpose.
 */
export function toRealForm(input: MatrixInput | Complex<MatrixInput>, name: string): Matrix {
  const complex = isComplex(input);
  const re = complex ? toMatrix(input.re, `${name}.re`) : toMatrix(input, name);
  const builder = new SparseBuilder(2 * re.rows, 2 * re.cols);
  forEachEntry(re, (i, j, value) => {
    builder.add(2 * i, 2 * j, value);
    builder.add(2 * i + 1, 2 * j + 1, value);
  });
  if (complex && !isAbsent(input.im)) {
    const im = toMatrix(input.im, `${name}.im`);
    checkShape(im, `${name}.im`, re.rows, re.cols);
    forEachEntry(im, (i, j, value) => {
      builder.add(2 * i, 2 * j + 1, -value);
      builder.add(2 * i + 1, 2 * j, value);
    });
  }
  return re instanceof DenseMatrix ? toDense(builder.build()) : builder.build();
}

/** A checked real or complex vector of n entries as (re₀, im₀, re₁, im₁, …). */
export function toInterleaved(input: unknown, name: string, n: number): Float64Array {
  const complex = isComplex(input);
  const re = complex ? toVector(input.re, `${name}.re`, n) : toVector(input, name, n);
  const im = toVectorOr(complex ? input.im : undefined, `${name}.im`, n, 0);
  return Float64Array.from({ length: 2 * n }, (_, k) => (k % 2 === 0 ? re : im)[k >> 1]);
}

export function fromInterleaved(z: Float64Array): Complex<Float64Array> {
  return { re: z.filter((_, k) => k % 2 === 0), im: z.filter((_, k) => k % 2 === 1) };
}

/** An interleaved vector with each modulus in both of its slots. */
export function moduli(z: Float64Array): Float64Array {
  return z.map((_, k) => Math.hypot(z[k & ~1], z[k | 1]));
}
