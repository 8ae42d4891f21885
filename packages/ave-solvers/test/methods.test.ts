import {
  aveMethods,
  complexAveMethods,
  solveAve,
  solveAveAsync,
  solveComplexAve,
  type AveOptions,
  type ComplexAveOptions,
} from '@orthant/ave-solvers';
import { selectKernels } from '@orthant/linalg/internal';
import { describe, expect, test } from 'vitest';
import { flip, gap, image, list, minus, rowsOf, stencil, uniform } from '../../../tooling/test/arithmetic';
import { errorOf, plant, wave } from './equations';

const named = (method: string, rest = {}) => ({ method, ...rest }) as AveOptions;
const A = stencil(4, 2, -1.3, 9, -0.7);
const solution = wave(16);
const ids = Object.keys(aveMethods).filter((id) => id !== 'sign-search');

describe.each(ids)('%s', (method) => {
  test('finds the only solution, with the same bits when asynchronous', async () => {
    const problem = plant({ A }, solution);
    const result = solveAve(problem, named(method));
    expect(result.converged).toBe(true);
    expect(gap(result.x, solution)).toBeLessThan(1e-7);
    expect(result.residual).toBeCloseTo(errorOf(problem, result.x), 14);
    if (method !== 'auto') expect(result.stats.tried).toEqual([method]);
    expect((await solveAveAsync(problem, named(method))).x).toEqual(result.x);
  });

  test('takes a general B, or refuses it by name', () => {
    const B = stencil(4, 2, 0.2, -0.8, 0.1);
    const solve = () => solveAve({ ...plant({ A, B }, solution), x0: wave(16).reverse() }, named(method));
    if (method === 'gaor' || method === 'ggs') expect(solve).toThrow(/diagonal B/);
    else expect(gap(solve().x, solution)).toBeLessThan(1e-7);
  });

  test('takes a term f, or refuses it by name', () => {
    const solve = () => solveAve(plant({ A, f: (x: Float64Array) => x.map(Math.cos) }, solution), named(method));
    if (method === 'reflection') expect(solve).toThrow(/term f/);
    else expect(gap(solve().x, solution)).toBeLessThan(1e-7);
  });

  test.each([1e-200, 1e200])('is indifferent to b of order %d', (unit) => {
    const result = solveAve({ A, b: plant({ A }, solution).b.map((value) => value * unit) }, named(method));
    expect(
      gap(
        result.x.map((value) => value / unit),
        solution,
      ),
    ).toBeLessThan(1e-7);
  });

  test('claims no success where there is no solution', () => {
    const result = solveAve(
      {
        A: [
          [0.5, 0],
          [0.1, 3],
        ],
        b: [1, 1],
      },
      named(method, { maxIterations: 300 }),
    );
    expect(result.converged).toBe(false);
    expect(result.x.every(Number.isFinite)).toBe(true);
  });
});

test.each(Object.keys(complexAveMethods))('%s solves a complex equation', (method) => {
  const [re, im, x, y] = [A, stencil(4, 2, 0.2, 1, 0.3), wave(16), wave(16).reverse()];
  const B = { re: stencil(4, 2, 0.1, 0.5, 0), im: stencil(4, 2, 0, 0.4, 0.1) };
  const sizes = x.map((value, i) => Math.hypot(value, y[i]));
  const b = {
    re: minus(minus(image(re, x), image(im, y)), image(B.re, sizes)),
    im: minus(image(re, y), minus(image(B.im, sizes), image(im, x))),
  };
  const result = solveComplexAve({ A: { re, im }, B, b }, { method } as ComplexAveOptions);
  expect(Math.max(gap(result.x.re, x), gap(result.x.im, y))).toBeLessThan(1e-7);
});

test.each([
  ['picard', 1],
  ['anderson', 1],
  ['sor-like', 1],
  ['hss-like', 2],
  ['picard-ghss', 2],
  ['ggs', 0],
  ['aor', 0],
  ['newton-splitting', 0],
  ['inexact-generalized-newton', 0],
])('%s makes %d factorizations in all', (method, count) => {
  const result = solveAve(plant({ A }, solution), named(method));
  expect([result.iterations > 2, result.stats.factorizations]).toEqual([true, count]);
});

test('a sweep of gaor satisfies its defining equation', () => {
  const next = uniform(3);
  const dense = rowsOf(5, 5, (i, j) => (i === j ? 6 : next()));
  const [x0, b, omega, r, shift] = [list(5, next), list(5, next), 0.9, 0.6, 0.3];
  const { x } = solveAve({ A: dense, b, x0 }, { method: 'gaor', omega, r, shift, maxIterations: 1 });
  const left = rowsOf(5, 5, (i, j) => (i === j ? shift + dense[i][i] : j < i ? r * dense[i][j] : 0));
  const right = rowsOf(5, 5, (i, j) => left[i][j] - omega * dense[i][j]);
  expect(
    gap(
      image(left, x).map((value, i) => value - omega * Math.abs(x[i])),
      image(right, x0).map((value, i) => value + omega * b[i]),
    ),
  ).toBeLessThan(1e-14);
});

test.each(['auto', 'inexact-modified-newton', 'inexact-generalized-newton'])('%s needs only products', (method) => {
  const next = uniform(1);
  const [dense, B] = [rowsOf(30, 30, (i, j) => (i === j ? 12 : next())), rowsOf(30, 30, () => next() / 4)];
  const operator = (M: number[][]) => ({
    rows: 30,
    cols: 30,
    apply: (x: Float64Array) => image(M, x),
    applyTransposed: (x: Float64Array) => image(flip(M), x),
  });
  const problem = { A: operator(dense), B: operator(B), b: plant({ A: dense, B }, wave(30)).b };
  for (const inner of method === 'auto' ? [undefined] : ['gmres', 'lsqr']) {
    expect(gap(solveAve(problem, named(method, { inner })).x, wave(30))).toBeLessThan(1e-7);
  }
  expect(() => solveAve(problem, { method: 'picard' })).toThrow(/entries of A/);
});

test('Newton reports a cycle and a singular Jacobian', () => {
  expect(solveAve({ A: [[0.5]], b: [1] }, { method: 'generalized-newton' }).message).toMatch(/cycle/);
  expect(solveAve({ A: [[1]], b: [1] }, { method: 'generalized-newton' }).status).toBe('singular');
});

test.each([false, true])('large sweeps give the same bits with and without WebAssembly (weights: %s)', (weighted) => {
  const [n, grid] = [22_500, stencil(150, 2, -1.3, 7, -0.6)];
  const B = weighted ? { rows: n, cols: n, row: list(n, (i) => i), col: list(n, (i) => i), value: wave(n) } : undefined;
  const problem = { ...plant({ A: grid, B }, wave(n)), x0: wave(n).reverse() };
  const [portable, simd] = (['portable', 'simd'] as const).map((backend) => {
    selectKernels(backend);
    return solveAve(problem, { method: 'gaor', omega: 1.05, r: 0.9, shift: 0.1 }).x;
  });
  expect([gap(simd, wave(n)) < 1e-6, gap(simd, portable)]).toEqual([true, 0]);
});

test.each([0, 7000, 24_999])('large sweeps take a full row at %d', (full) => {
  const n = 25_000;
  const A = { rows: n, cols: n, row: [] as number[], col: [] as number[], value: [] as number[] };
  for (let i = 0; i < n; i++) {
    for (const j of i === full ? list(n, (k) => k) : [i - 9, i - 1, i, i + 1]) {
      const entry = j === i ? 6 : i === full ? 1 / n : -1;
      if (j >= 0 && j < n) [A.row, A.col, A.value].forEach((part, k) => part.push([i, j, entry][k]));
    }
  }
  expect(gap(solveAve(plant({ A }, wave(n)), { method: 'ggs' }).x, wave(n))).toBeLessThan(1e-6);
});
