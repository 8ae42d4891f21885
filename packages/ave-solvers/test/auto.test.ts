import { solveAve } from '@orthant/ave-solvers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gap, list, rowsOf, stencil, uniform } from '../../../tooling/test/arithmetic';
import { complementarySolutionExists } from '../../../tooling/test/exact';
import { errorOf, plant, wave } from './equations';

test('small integer equations get a solution or a true proof that there is none', () => {
  const entries = (count: number) => fc.array(fc.integer({ min: -2, max: 2 }), { minLength: count, maxLength: count });
  const instances = fc.integer({ min: 1, max: 4 }).chain((n) => fc.tuple(entries(n * n), entries(n * n), entries(n)));
  fc.assert(
    fc.property(instances, ([a, c, b]) => {
      const n = b.length;
      const [A, B] = [a, c].map((flat) => rowsOf(n, n, (i, j) => flat[i * n + j]));
      const signed = (sign: number) => rowsOf(n, n, (i, j) => sign * A[i][j] - B[i][j]);
      const result = solveAve({ A, B, b });
      expect(result.status).toBe(complementarySolutionExists(signed(1), signed(-1), b) ? 'converged' : 'infeasible');
      if (result.converged) expect(errorOf({ A, B, b }, result.x)).toBeLessThan(1.01e-8);
    }),
    { numRuns: 1500 },
  );
});

test.each([12, 40])('it solves random equations of order %d, on which Newton often cycles', (n) => {
  for (let seed = 0; seed < 15; seed++) {
    const next = uniform(seed);
    const problem = plant({ A: rowsOf(n, n, next) }, list(n, next));
    expect(errorOf(problem, solveAve(problem).x)).toBeLessThan(1.01e-8);
  }
});

test('a dominant equation needs no factorization, and a well-conditioned one a single one', () => {
  const dominant = solveAve(plant({ A: stencil(100, 2, -1.5, 6, -0.5) }, wave(10_000)));
  expect([dominant.converged, dominant.stats.factorizations]).toEqual([true, 0]);
  const next = uniform(2);
  const dense = solveAve(plant({ A: rowsOf(150, 150, () => 100 * next()) }, wave(150)));
  expect([dense.converged, dense.stats.factorizations]).toEqual([true, 1]);
});

test('it leaves slow sweeps for Newton', () => {
  const result = solveAve(
    plant(
      { A: stencil(2000, 1, -1, 3.000001, -1) },
      list(2000, () => 1),
    ),
  );
  expect([result.method, result.iterations < 60]).toEqual(['generalized-newton', true]);
  expect(
    gap(
      result.x,
      list(2000, () => 1),
    ),
  ).toBeLessThan(1e-6);
});

test('reflection stays sparse beside a full column', () => {
  const [n, grid] = [3000, stencil(3000, 1, -1, 4, -1)];
  const A = {
    ...grid,
    row: [...Array.from(grid.row), ...list(n, (i) => i)],
    col: [...Array.from(grid.col), ...list(n, () => 0)],
    value: [...Array.from(grid.value), ...list(n, () => 0.1)],
  };
  expect(gap(solveAve(plant({ A }, wave(n)), { method: 'reflection' }).x, wave(n))).toBeLessThan(1e-6);
});

test('it handles a term f that is far from small', () => {
  const problem = plant(
    { A: stencil(5, 2, -1, 4.5, -1), f: (x: Float64Array) => x.map((value) => 20 * value ** 3) },
    wave(25),
  );
  expect(errorOf(problem, solveAve(problem).x)).toBeLessThan(1.01e-8);
});

test('an empty equation is solved, and malformed ones are named', () => {
  expect(solveAve({ A: [], b: [] }).converged).toBe(true);
  expect(() => solveAve({ A: [[1, 2]], b: [1] })).toThrow(/A must be square/);
  expect(() => solveAve({ A: [[1]], B: [[1, 2]], b: [1] })).toThrow(/B must be 1 by 1/);
  expect(() => solveAve({ A: { re: [[1]], im: [[1]] } as never, b: [1] })).toThrow(/solveComplexAve/);
});

test.each(['auto', 'ggs', 'picard', 'inexact-modified-newton'] as const)(
  '%s reads typed triplets in row order without changing them',
  (method) => {
    const given = () => ({
      rows: 2,
      cols: 2,
      row: Int32Array.of(0, 0, 0, 1, 1),
      col: Int32Array.of(1, 0, 0, 1, 0),
      value: Float64Array.of(1, 5, -1, 3, 1),
    });
    const A = given();
    expect(gap(solveAve({ A, b: [1, -7], x0: [2, 3] }, { method }).x, [1, -2])).toBeLessThan(1e-7);
    expect(A).toEqual(given());
  },
);

test('a tolerance below rounding ends the solve early, and the message says so', () => {
  const result = solveAve(plant({ A: stencil(6, 2, -1, 7, -1) }, wave(36)), { tolerance: 0 });
  expect([result.iterations < 100, result.message]).toEqual([true, expect.stringMatching(/^Rounding/)]);
});

test('restarts find a root of a curved equation that the first stages miss', () => {
  // Both Newton's method and the fixed-point maps circle the local minimum of x³ − 2x + 2 near 0.8.
  const f = (x: Float64Array) => [x[0] ** 3 - 3 * x[0]];
  const result = solveAve({ A: [[1]], B: [[0]], b: [-2], f });
  expect([result.status, result.x[0]]).toEqual(['converged', expect.closeTo(-1.7692923542, 7)]);
  const hopeless = solveAve({ A: [[0]], b: [1], f: (x) => [-(x[0] ** 2)] });
  expect([hopeless.status, hopeless.message]).toEqual(['stalled', expect.stringContaining('does not prove')]);
});
