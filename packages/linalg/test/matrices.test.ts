import { InputError } from '@orthant/core';
import fc from 'fast-check';
import { Matrix as MlMatrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { entriesOf, flip, gap, image, list, product, rowsOf, uniform } from '../../../tooling/test/arithmetic';
import * as linalg from '../src';
import { fromInterleaved, gram, nearestPowerOfTwo, toInterleaved, toRealForm } from '../src/internal';

const { toMatrix, toSparse, toDense } = linalg;
const size = fc.integer({ min: 1, max: 9 });
const integers = (m: number, n: number, seed: number) => {
  const next = uniform(seed);
  return rowsOf(m, n, () => (next() > 0 ? Math.round(9 * next()) + 0 : 0));
};
const plain = (A: linalg.Matrix) => A.toArray().map((line) => line.map((entry) => entry + 0));
const expectRows = (A: linalg.Matrix, rows: number[][]) => expect(plain(A)).toEqual(plain(toMatrix(rows)));

describe('input', () => {
  const rows = [
    [1, 0, 2],
    [0, -3, 0],
  ];
  test.each([
    ['rows', rows],
    ['typed rows', rows.map((line) => Float32Array.from(line))],
    ['ml-matrix', new MlMatrix(rows)],
    [
      'unsorted triplets with duplicates',
      { rows: 2, cols: 3, row: [1, 0, 0, 0], col: [1, 2, 0, 2], value: [-3, 0.5, 1, 1.5] },
    ],
    ['a cloned dense matrix', structuredClone(toDense(rows))],
    ['a cloned sparse matrix', structuredClone(toSparse(rows))],
    ['JSON of a sparse matrix', JSON.parse(JSON.stringify(toSparse(rows)))],
  ])('%s', (_, input) => {
    expect(toMatrix(input).toArray()).toEqual(rows);
    expect(linalg.toMlMatrix(input).to2DArray()).toEqual(rows);
  });

  test.each([
    [[[1, 2], [3]], /M is ragged: row 1/],
    [[[1, NaN]], /M\[0\]\[1\].*NaN/],
    [[[1, '2']], /M\[0\]\[1\].*"2"/],
    [[1, 2], /M must be an array of rows/],
    [{ rows: 2, cols: 2, row: [2], col: [0], value: [1] }, /M\.row\[0\].*0 to 1/],
    [{ rows: 2, cols: 2, row: [1], col: [0], value: [Infinity] }, /M\[1\]\[0\]/],
    [{ rows: 2, cols: 2, row: [1], col: [], value: [1] }, /0 column indices/],
    [{ rows: 1e12, cols: 2, row: [], col: [], value: [] }, /rows and cols/],
    [new linalg.SparseMatrix(1, 2, Int32Array.of(0, 2), Int32Array.of(1, 0), Float64Array.of(1, 1)), /Row 0 of M/],
    ['A', /M must be a matrix/],
    [null, /M must be/],
  ])('refuses %j', (input, message) => {
    expect(() => toMatrix(input as never, 'M')).toThrow(message);
    expect(() => toMatrix(input as never, 'M')).toThrow(InputError);
  });

  test('triplets in any order add up, in short and long rows', () => {
    const triplet = fc.tuple(fc.nat(2), fc.nat(49), fc.integer({ min: -9, max: 9 }));
    fc.assert(
      fc.property(fc.array(triplet, { maxLength: 300, size: 'max' }), (triplets) => {
        const expected = rowsOf(3, 50, () => 0);
        for (const [i, j, value] of triplets) expected[i][j] += value;
        const [row, col, value] = list(3, (k) => triplets.map((item) => item[k]));
        expectRows(toMatrix(toMatrix({ rows: 3, cols: 50, row, col, value })), expected);
      }),
    );
  });
});

test('the algebra agrees with plain loops, in any mix of storage', () => {
  const storage = fc.constantFrom<(rows: number[][]) => linalg.Matrix>(toDense, toSparse);
  fc.assert(
    fc.property(size, size, size, fc.nat(), storage, storage, (m, n, k, seed, first, second) => {
      const [a, b, c, s] = [
        integers(m, n, seed),
        integers(m, n, seed + 1),
        integers(n, k, seed + 2),
        integers(n, n, seed + 3),
      ];
      const [A, x, y] = [first(a), list(n, (j) => j - 2), list(m, (i) => 3 - i)];
      expect(gap(A.apply(x), image(a, x))).toBe(0);
      expect(gap(A.applyTransposed(y), image(flip(a), y))).toBe(0);
      expect(A.get(m - 1, n - 1)).toBe(a[m - 1][n - 1]);
      expectRows(linalg.transpose(A), flip(a));
      expectRows(linalg.multiply(A, second(c)), product(a, c));
      expectRows(
        gram(A, Float64Array.from(y)),
        product(
          flip(a),
          rowsOf(m, n, (i, j) => y[i] * a[i][j]),
        ),
      );
      expectRows(
        linalg.add(A, second(b), 2, -3),
        rowsOf(m, n, (i, j) => 2 * a[i][j] - 3 * b[i][j]),
      );
      expectRows(
        linalg.scale(A, y, x),
        rowsOf(m, n, (i, j) => y[i] * a[i][j] * x[j]),
      );
      expectRows(
        linalg.shift(first(s), x),
        rowsOf(n, n, (i, j) => s[i][j] + (i === j ? x[i] : 0)),
      );
      expectRows(
        linalg.triangle(A, 'strict-upper'),
        rowsOf(m, n, (i, j) => (j > i ? a[i][j] : 0)),
      );
      expectRows(
        linalg.triangle(A, 'lower'),
        rowsOf(m, n, (i, j) => (j <= i ? a[i][j] : 0)),
      );
      expectRows(
        linalg.submatrix(A, [m - 1, 0], [n - 1, 0, 0]),
        [m - 1, 0].map((i) => [a[i][n - 1], a[i][0], a[i][0]]),
      );
      expectRows(linalg.kronecker(A, second(c)), new MlMatrix(a).kroneckerProduct(new MlMatrix(c)).to2DArray());
      expectRows(
        linalg.blockMatrix([
          [A, null],
          [s, c],
        ]),
        [...a.map((line) => [...line, ...list(k, () => 0)]), ...s.map((line, i) => [...line, ...c[i]])],
      );
      expect(linalg.isSymmetric(first(s))).toBe(new MlMatrix(s).isSymmetric());
      expect(linalg.isSymmetric(linalg.add(first(s), second(flip(s))))).toBe(true);
    }),
  );
});

test('norms neither overflow nor underflow, and keep NaN', () => {
  for (const unit of [1e-300, 1, 1e300]) expect(linalg.norm2([3 * unit, -4 * unit]) / unit).toBeCloseTo(5, 14);
  expect(linalg.normInf([1, NaN, 2])).toBeNaN();
  expect(linalg.norm2([1, NaN])).toBeNaN();
  const A = entriesOf([
    [1, -2],
    [4, 2],
  ]);
  expect((['one', 'infinity', 'frobenius', 'max'] as const).map((kind) => linalg.matrixNorm(A, kind))).toEqual([
    5, 6, 5, 4,
  ]);
  expect([0.7, 0.75, 3, 1e-320, 1.7e308].map(nearestPowerOfTwo)).toEqual([0.5, 1, 4, 2 ** -1020, 2 ** 1020]);
});

test('the real form multiplies as the complex matrix does', () => {
  const A = toRealForm(
    {
      re: [
        [1, 0],
        [2, 3],
      ],
      im: [
        [2, 1],
        [0, 0],
      ],
    },
    'A',
  );
  const { re, im } = fromInterleaved(A.apply(toInterleaved({ re: [3, 0], im: [4, 1] }, 'x', 2)));
  expect([[...re], [...im]]).toEqual([
    [-6, 6],
    [10, 11],
  ]);
});
