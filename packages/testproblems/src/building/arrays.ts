import { InputError } from '@orthant/core';
import { DenseMatrix, multiply, toDense, transpose } from '@orthant/linalg';

/** The vector with these entries, computed in order. Indices start at 0. */
export function vector(n: number, entry: (i: number) => number): Float64Array {
  const x = new Float64Array(n);
  for (let i = 0; i < n; i++) x[i] = entry(i);
  return x;
}

/** `pattern` repeated up to length n. */
export function repeat(n: number, ...pattern: readonly number[]): Float64Array {
  return vector(n, (i) => pattern[i % pattern.length]);
}

/** The n interior points of an even mesh on [0, 1]. */
export function mesh(n: number): Float64Array {
  return vector(n, (i) => (i + 1) / (n + 1));
}

export function sumOver(n: number, term: (i: number) => number): number {
  let total = 0;
  for (let i = 0; i < n; i++) total += term(i);
  return total;
}

/** For each i, the product of all the factors but the i-th. It does not divide, since a factor may be zero. */
export function productsWithout(factors: Float64Array): Float64Array {
  const products = repeat(factors.length, 1);
  for (let i = 1; i < factors.length; i++) products[i] = products[i - 1] * factors[i - 1];
  for (let i = factors.length - 1, after = 1; i >= 0; after *= factors[i--]) products[i] *= after;
  return products;
}

/** The matrix with these entries, computed row by row. */
export function dense(rows: number, cols: number, entry: (i: number, j: number) => number): DenseMatrix {
  const A = new DenseMatrix(rows, cols);
  for (let i = 0, p = 0; i < rows; i++) for (let j = 0; j < cols; j++) A.data[p++] = entry(i, j);
  return A;
}

export function fromRows(rows: readonly (readonly number[])[]): DenseMatrix {
  return dense(rows.length, rows[0].length, (i, j) => rows[i][j]);
}

/** Z Zᵀ, exactly symmetric. */
export function gram(Z: DenseMatrix): DenseMatrix {
  const n = Z.rows;
  const G = toDense(multiply(Z, transpose(Z)));
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) G.data[j * n + i] = G.data[i * n + j];
  return G;
}

export function checkMultiple(n: number, block: number): void {
  if (n % block !== 0) throw new InputError(`n must be a multiple of ${block}, but is ${n}.`);
}
