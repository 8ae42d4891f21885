import { InputError } from '@orthant/core';
import { generate } from '@orthant/testproblems';
import { papers, prepareCell } from '@orthant/testproblems/published';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gap, image, inner, largest, list, minus, outside, rowsOf, uniform } from '../../../tooling/test/arithmetic';
import { limitFactorsTo } from '../../../tooling/test/memory';
import { solveConeVi, solveConeViAsync, type ConeViOptions, type ConeViProblem } from '../src';

const bare = { jacobian: null, gJacobian: null };
const pull = { f: (x: Float64Array) => [x[0] - 3, x[1] - 4], x0: [0, 0] };
const ball = (y: Float64Array) => [y[0] ** 2 + y[1] ** 2 - 1];

describe.each(['cone-projection', 'coupled-jordan', 'coupled-ball', 'coupled-ball-box'] as const)('%s', (id) => {
  const { problem, solution, vectors } = generate(id);

  test.each([{}, bare])('reaches the known solution and multipliers with %j', async (change) => {
    const result = solveConeVi({ ...problem, ...change });
    expect(result.status).toBe('converged');
    expect(gap([...result.x, ...result.multipliers], [...solution!, ...vectors!.multipliers])).toBeLessThan(1e-6);
    expect(result.iterations).toBeLessThanOrEqual(8);
    expect((await solveConeViAsync({ ...problem, ...change })).x).toEqual(result.x);
    expect(solveConeVi({ ...problem, ...change, x0: result.x, multipliers0: result.multipliers }).iterations).toBe(0);
  });

  test.each([
    [1e9, 1],
    [1e-9, 1],
    [1, 1e9],
    [1e6, 1e-9],
  ])('does so with F times %d and g times %d', (a, b) => {
    const result = solveConeVi({
      ...problem,
      ...bare,
      f: (x) => problem.f(x).map((value) => a * value),
      g: (x, y) => problem.g(x, y).map((value) => b * value),
    });
    expect(result.status).toBe('converged');
    expect(gap(result.x, solution!)).toBeLessThan(1e-6);
  });
});

test.each(['cone-sum', 'cone-jordan', 'cone-exp'] as const)('%s reaches zero with 2000 unknowns', (id) => {
  const result = solveConeVi(generate(id, { n: 2000 }).problem);
  expect(result.status).toBe('converged');
  expect(largest(result.x)).toBeLessThan(1e-6);
});

test('the published cells take the passes of the independent implementation', () => {
  for (const cell of papers['wang-2024'].cells) {
    const { problem, options } = prepareCell(cell);
    const result = solveConeVi(problem as ConeViProblem, options as ConeViOptions);
    expect([result.status, result.iterations]).toEqual(['converged', cell.independent.iterations]);
    expect(result.residual / cell.independent.residual!).toBeCloseTo(1, 2);
  }
});

test("the paper's stopping rule cannot make an infeasible point a success", () => {
  const problem = { ...generate('cone-projection').problem, x0: [1, 3, 4] };
  const result = solveConeVi(problem, { method: 'augmented-lagrangian', stoppingRule: 'stationarity' });
  expect([result.status, result.iterations]).toEqual(['stalled', 0]);
});

test.each<[string, ConeViProblem['g'], number]>([
  ['ordinary', ball, 2],
  ['ordinary behind a wrapper', (...args) => ball(args[0]), 2],
  ['ordinary with a default parameter', (y, r: unknown = 1) => [inner(y, y) - Number(r)], 2],
  ['coupled with a default parameter', (x, y, r: unknown = 1) => [inner(x, y) - Number(r)], 4],
  ['coupled behind a wrapper', (...args) => [inner(args[0], args[1]) - 1], 4],
  ['coupled and unsymmetric', (_, y) => ball(y), 2],
  ['coupled and filling its output', (x, y, out) => void out.set([inner(x, y) - 1]), 4],
])('g may be %s', (_, g, multiplier) => {
  const { x, multipliers, status } = solveConeVi({ ...pull, g, cones: [1] });
  expect(status).toBe('converged');
  expect(gap([...x, ...multipliers], [0.6, 0.8, multiplier])).toBeLessThan(1e-6);
});

test("Ω may be the caller's projection", () => {
  const project = (x: Float64Array) => x.map((value) => value / Math.max(1, Math.hypot(...x)));
  const result = solveConeVi({ ...pull, g: (y) => [y[1] - 0.6], cones: [1], project });
  expect(result.status).toBe('converged');
  expect(gap([...result.x, ...result.multipliers], [0.8, 0.6, 1.75])).toBeLessThan(1e-6);
});

test('F and g are evaluated only inside the box', () => {
  const { problem } = generate('coupled-ball-box');
  const checked = (x: Float64Array) => {
    expect(x[0] >= 0 && x[0] <= 2 && x[1] >= 0 && x[1] <= 0.6).toBe(true);
    return x;
  };
  const g = (x: Float64Array, y: Float64Array) => problem.g(checked(x), checked(y));
  expect(solveConeVi({ ...problem, ...bare, x0: [-5, 5], f: (x) => problem.f(checked(x)), g }).converged).toBe(true);
});

test('random monotone problems in a box satisfy their KKT conditions', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const [next, n, cones] = [uniform(seed), 6, [3, 1, 4]];
      const [R, G, q] = [rowsOf(n, n, next), rowsOf(8, n, next), list(n, () => 5 * next())];
      const M = rowsOf(n, n, (i, j) => R[i][j] - R[j][i]);
      const h = cones.flatMap((size) => list(size, (i) => Number(i === 0)));
      const f = (x: Float64Array) => image(M, x).map((value, j) => value + x[j] ** 3 + q[j]);
      const g = (y: Float64Array) => minus(image(G, y), h);
      const { x, multipliers: p, status } = solveConeVi({ f, g, cones, x0: list(n, next), lower: list(n, () => -0.5) });
      expect(status).toBe('converged');
      const gradient = f(x).map(
        (value, j) =>
          value +
          inner(
            G.map((row) => row[j]),
            p,
          ),
      );
      const errors = gradient.map((value, j) => Math.min(value, x[j] + 0.5));
      const slack = g(x).map((value) => -value);
      expect(largest([...errors, outside(cones, p), outside(cones, slack), inner(p, slack)])).toBeLessThan(1e-6);
    }),
    { numRuns: 40 },
  );
});

test.each<[string, ConeViProblem]>([
  ['constraints that conflict', { ...pull, g: (y) => [y[0] - 1, 2 - y[0]], cones: [1, 1] }],
  ['no solution', { f: () => [-1], g: (y) => [-y[0]], cones: [1], x0: [0] }],
  ['equations that conflict', { f: ([a, b]) => [a + b - 1, a + b - 2], g: () => [-1], cones: [1], x0: [0, 0] }],
  ['F not finite', { f: () => [NaN], g: (y) => [-y[0]], cones: [1], x0: [0] }],
  ['g not finite', { ...pull, g: (y) => [NaN * y[0]], cones: [1] }],
])('%s gives a status, not a success', (_, problem) => {
  expect(solveConeVi(problem).converged).toBe(false);
});

describe.each([1e3, 1e6, 1e9, 1e12])('unknowns of order %d', (unit) => {
  const f = (x: Float64Array) => pull.f(x.map((value) => value / unit));

  test.each([0, unit])('are found from %d, whatever the units of g', (start) => {
    for (const size of [1, unit]) {
      const g = (y: Float64Array) => [-size, (size * y[0]) / unit, (size * y[1]) / unit];
      const { status, x } = solveConeVi({ f, g, cones: [3], x0: [start, start] });
      expect(status).toBe('converged');
      expect(
        gap(
          x.map((value) => value / unit),
          [0.6, 0.8],
        ),
      ).toBeLessThan(1e-6);
    }
  });
});

test.each([{}, { lower: list(30, () => 0.25) }])('a Jacobian whose factors cannot fit is used by products', (box) => {
  const f = (x: Float64Array) => {
    const mean = x.reduce((sum, value) => sum + value) / x.length;
    return x.map((value, j) => value + value ** 3 + mean - j / 10);
  };
  const problem = { f, g: (y: Float64Array) => [y[29] - 0.5], cones: [1], x0: list(30, () => 1), ...box };
  const factored = solveConeVi(problem);
  limitFactorsTo(100);
  const { status, x } = solveConeVi(problem);
  expect(status).toBe('converged');
  expect(gap(x, factored.x)).toBeLessThan(1e-6);
});

test.each([1, 2, 3, 4, 5, 12])('maxEvaluations %d bounds the calls of F', (maxEvaluations) => {
  let calls = 0;
  const f = (x: Float64Array) => (calls++, pull.f(x));
  const { status, stats } = solveConeVi({ ...pull, f, g: ball, cones: [1] }, { maxEvaluations });
  expect([status, stats.evaluations]).toEqual(['max-evaluations', calls]);
  expect(calls).toBeLessThanOrEqual(maxEvaluations);
});

test.each<[object, RegExp]>([
  [{ cones: [2] }, /sum of cones/],
  [{ g: (x: Float64Array, out: Float64Array) => void (out[0] = x[0]) }, /two parameters/],
  [{ gSparsity: [[1]] }, /gSparsity must be 1 by 2/],
  ...['G', 'h', 'A', 'b'].map((field): [object, RegExp] => [{ [field]: [1] }, RegExp(`"${field}" would change`)]),
  [{ g: 1 }, /g must be a function/],
  [{ gJacobian: () => [[1]] }, /gJacobian\(x\) must be 1 by 2/],
  [{ lower: [1, 1], upper: [0, 2] }, /lower\[0\]/],
  [{ lower: [0, 0], project: (x: Float64Array) => x }, /not both/],
])('%o is refused', (change, message) => {
  const call = () => solveConeVi({ ...pull, g: ball, cones: [1], ...change });
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test.each([1e-9, 1e-6, 1e-3, 1e3, 1e6])('projects on a disc of radius %d', (radius) => {
  const { status, x } = solveConeVi({
    f: ([a, b]) => [a - 3 * radius, b - 4 * radius],
    g: (y: Float64Array) => [y[0] ** 2 + y[1] ** 2 - radius ** 2],
    cones: [1],
    x0: [0, 0],
  });
  expect(status).toBe('converged');
  expect(gap([x[0] / radius, x[1] / radius], [0.6, 0.8])).toBeLessThan(1e-6);
});

test.each([0, 0.1])('F and g may be in single precision, from %d', (start) => {
  const { fround } = Math;
  const f = ([a, b]: Float64Array) => [fround(fround(a) - 3), fround(fround(b) - 4)];
  const g = ([a, b]: Float64Array) => [fround(a * a + b * b) - 1];
  const { status, x, iterations } = solveConeVi({ f, g, cones: [1], x0: [start, start] });
  expect(status).toBe('converged');
  expect(gap(x, [0.6, 0.8])).toBeLessThan(1e-5);
  expect(iterations).toBeLessThan(30);
});

test.each<[string, (square: number) => number]>([
  ['squared', (square) => square - 1],
  ['under a root', (square) => Math.sqrt(1 + square) - Math.SQRT2],
])('one dense row, %s, takes few calls of g', (_, ofSquare) => {
  const target = list(100, (j) => 1 + Math.sin(j));
  let calls = 0;
  const g = (y: Float64Array) => (calls++, [ofSquare(inner(y, y))]);
  const { status, x } = solveConeVi({ f: (x) => minus(x, target), g, cones: [1], x0: target.map(() => 0) });
  expect(status).toBe('converged');
  expect(
    gap(
      x,
      target.map((value) => value / Math.hypot(...target)),
    ),
  ).toBeLessThan(1e-6);
  expect(calls).toBeLessThan(300 * target.length);
});
