import fc from 'fast-check';
import { expect, test } from 'vitest';
import { image, list, minus, rowsOf, uniform, type Rows } from '../../../tooling/test/arithmetic';
import { toMatrix, toSparse } from '../src';
import { backwardError } from '../src/backward-error/rows';
import { independentBlocks } from '../src/matrix/blocks';

function errorOf(A: Rows, b: number[], x: number[]) {
  const rows = {
    x: Float64Array.from(x),
    data: Float64Array.from(b),
    errors: Float64Array.from(minus(image(A, x), b)),
  };
  const [dense, sparse] = [toMatrix(A), toSparse(A)].map((M) => backwardError({ ...rows, matrices: [M] }, 1e-8));
  expect(dense.error).toBeCloseTo(sparse.error, 14);
  return sparse;
}

test('a small row does not hide behind a large one', () => {
  expect(
    errorOf(
      [
        [1, 1],
        [0, 1],
      ],
      [1e10, 1],
      [1e10 - 3, 3],
    ),
  ).toEqual({ error: 0.5, row: 1 });
});

test('noise in a row without data passes beside the rows coupled to it, and only beside those', () => {
  const x = [1, 1e-17, -2e-17];
  expect(
    errorOf(
      [
        [1, 1, 0],
        [0, 1, -1],
        [0, 1, 1],
      ],
      [1, 0, 0],
      x,
    ).error,
  ).toBeLessThan(1e-11);
  expect(
    errorOf(
      [
        [1, 0, 0],
        [0, 1, -1],
        [0, 1, 1],
      ],
      [1, 0, 0],
      x,
    ).error,
  ).toBe(1);
});

test('a row borrows nothing while one of its unknowns matters elsewhere, however far away', () => {
  const A = [
    [1, 1, 0, 0, 0],
    [0, 1, -1, 0, 0],
    [0, 0, 1, -1, 0],
    [0, 0, 0, 1, -1],
    [0, 0, 0, 0, 1],
  ];
  const { error, row } = errorOf(A, [1e20, 0, 0, 0, 1], [1e20, 50, 1, 1, 1]);
  expect([error > 0.9, row]).toEqual([true, 1]);
});

test('an exact zero does not excuse a large neighbour', () => {
  expect(
    errorOf(
      [
        [1, 1, 0],
        [0, 1, -1],
        [0, 1, 0],
      ],
      [1, 0, 0],
      [1, 0, 5],
    ).error,
  ).toBe(1);
});

test('the error does not depend on the units of rows or unknowns', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const next = uniform(seed);
      const A = rowsOf(6, 6, (i, j) => (Math.abs(i - j) < 2 ? next() : 0));
      const x = list(6, (j) => next() * 1e-7 ** j);
      const b = image(A, x).map((value, i) => (i === 0 ? value : 0));
      const [rows, cols] = [0, 1].map(() => list(6, () => 2 ** Math.round(40 * next())));
      const other = errorOf(
        A.map((row, i) => row.map((a, j) => (a * rows[i]) / cols[j])),
        b.map((v, i) => v * rows[i]),
        x.map((v, j) => v * cols[j]),
      );
      expect(other).toEqual(errorOf(A, b, x));
    }),
  );
});

test('blocks are found through any of the matrices', () => {
  const [A, B] = [
    [0, 3],
    [4, 3],
  ].map(([i, j]) => toSparse({ rows: 5, cols: 5, row: [i, 1], col: [j, 2], value: [1, 0] }));
  expect(independentBlocks([A, B])).toEqual([[1], [2], [0, 3, 4]]);
});
