import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { solveModifiedNewton } from '@orthant/splittings';
import { generate } from '@orthant/testproblems';
import { list, rowsOf, uniform } from '../../../tooling/test/arithmetic';
import { solveNonlinear } from '../src/index';

const { exp, fround, sin, sqrt, tanh } = Math;
const scalar = (f: (x: number) => number, x0: number) => ({ f: ([x]: Float64Array) => [f(x)], x0: [x0] });
const N = 4;

/** A monotone system with a planted root, in the unknowns origin + unit x, and with an unrelated unknown at `far`. */
function planted(seed: number, { unit = list(N, () => 1), row = list(N, () => 1), origin = 0, far = 1 }) {
  const next = uniform(seed);
  const A = rowsOf(N, N, (i, j) => (i === j ? 4 : next() / 2));
  const root = list(N, () => 1 + next() / 2);
  const map = (x: number[]) => A.map((line, i) => line.reduce((sum, a, j) => sum + a * x[j], x[i] ** 3 / 2));
  const b = map(root).map((value) => Number(value.toFixed(10)));
  const plain = (y: ArrayLike<number>) => list(N, (j) => (y[j] - origin) / unit[j]);
  return {
    f: (y: Float64Array) => [...map(plain(y)).map((value, i) => row[i] * (value - b[i])), y[N] - far],
    x0: [...root.map((value, j) => origin + unit[j] * value * (1 + next() / 2)), far / 2],
    errorAt: (y: Float64Array) => Math.max(...plain(y).map((value, j) => Math.abs(value - root[j]))),
  };
}

describe.each([
  ['solveNonlinear', solveNonlinear],
  ['solveModifiedNewton', solveModifiedNewton],
] as const)('%s', (_, solve) => {
  const power = (min: number, max: number) => fc.integer({ min, max }).map((k) => 10 ** k);
  const powers = (min: number, max: number) => fc.array(power(min, max), { minLength: N, maxLength: N });

  it.each([
    ['the units of the unknowns', fc.record({ unit: powers(-9, 9) }), 1e-6],
    ['the units of the equations', fc.record({ row: powers(-20, 20) }), 1e-6],
    ['the origin', fc.record({ origin: power(3, 9), row: powers(-12, 0) }), 1e-4],
    ['an unrelated unknown', fc.record({ far: power(8, 14) }), 1e-6],
  ])('does not depend on %s, and stays at its answer', (_, restatements, limit) => {
    fc.assert(
      fc.property(fc.nat(1000), restatements, (seed, restatement) => {
        const { f, x0, errorAt } = planted(seed, restatement);
        const { status, x } = solve({ f, x0 });
        expect(status).toBe('converged');
        expect(errorAt(x)).toBeLessThan(limit);
        const again = solve({ f, x0: x });
        expect(again.status).toBe('converged');
        expect(errorAt(again.x)).toBeLessThan(limit);
      }),
      { numRuns: 15 },
    );
  });

  it.each([
    ['a start at the root', (x: number) => x * x - 2, Math.SQRT2, Math.SQRT2],
    ['a huge first value', (x: number) => exp(x) - 2, 30, Math.LN2],
    ['a solubility product', (s: number) => s * s - 1.8e-10, 1e-4, sqrt(1.8e-10)],
    ['the radius of an orbit', (a: number) => a ** 3 - 7.496e22, 3e7, Math.cbrt(7.496e22)],
  ])('finds the root with %s', (_, f, x0, root) => {
    const { status, x } = solve(scalar(f, x0));
    expect(status).toBe('converged');
    expect(x[0] / root).toBeCloseTo(1, 7);
  });
});

test.each([
  ['far below its start', (x: number) => x * x - 1e-30, 1, 1e-15, 1e-22],
  ['of a double zero', (x: number) => x * x, 1, 0, 0],
  ['that is triple', (x: number) => (x - 1) ** 3, 3, 1, 1e-6],
  ['under stairs beside zero', (x: number) => sin(x + Math.PI), 0.3, 0, 1e-15],
  ['at the edge of a dead zone', (x: number) => Math.max(0, x), 1, 0, 0],
  ['in single precision', (x: number) => fround(exp(fround(x))) - 7.123456789, 0, Math.log(7.123456789), 1e-6],
  ['in Unix time', (t: number) => sin((t - 1.7e9) / 60) - 0.5, 1.7e9, 1.7e9 + 10 * Math.PI, 1e-5],
  ['of a polynomial with a false minimum', (x: number) => x ** 5 - x - 1, 0, 1.1673039782614187, 1e-7],
])('finds a root %s', (_, f, x0, root, limit) => {
  const { status, x } = solveNonlinear(scalar(f, x0));
  expect(status).toBe('converged');
  expect(Math.abs(x[0] - root)).toBeLessThanOrEqual(limit);
});

test('finds the point where two circles touch', () => {
  const { x } = solveNonlinear({ f: ([a, b]) => [a * a + b * b - 1, (a - 2) ** 2 + b * b - 1], x0: [0.5, 1] });
  expect(Math.hypot(x[0] - 1, x[1])).toBeLessThan(1e-6);
});

test.each([(x: number) => exp(-x), (x: number) => tanh(x) - 1, (x: number) => 1 / x, (x: number) => exp(-x * x)])(
  'takes no asymptote of %s for a root',
  (f) => expect(solveNonlinear(scalar(f, 1)).message).toMatch(/asymptote/),
);

test('does not take small contradictory equations for solved', () => {
  expect(solveNonlinear({ f: ([a]) => [1e-12 * (a - 1), 1e-12 * (a - 2)], x0: [0] }).status).toBe('local-minimum');
});

test.each([(x: number) => x * x + 1, (x: number) => Math.cos(x) + 2, Math.cosh])('soon gives up on %s', (f) => {
  const { status, stats } = solveNonlinear(scalar(f, 2));
  expect(status).toBe('local-minimum');
  expect(stats.evaluations).toBeLessThanOrEqual(1000);
});

test('finds no local minimum on a long straight line', () => {
  const line = { ...scalar((x) => x - 1e18, 0), jacobian: () => [[1]] };
  expect(solveNonlinear(line, { method: 'dogleg' }).status).not.toBe('local-minimum');
});

test.each<[string, (x: Float64Array) => number[], number[]]>([
  ['circles that lie apart', ([a, b]) => [a * a + b * b - 1, (a - 3) ** 2 + b * b - 1], [1, 2]],
  ['a line that misses a sphere', ([a, b, c]) => [a * a + b * b + c * c - 1, a + b + c - 5, a - b], [1, 2, 3]],
  ['parallel lines', ([a, b]) => [a + b - 1, a + b - 2], [0, 0]],
  ['parallel planes and a third', ([a, b, c]) => [a + b + c - 1, a + b - 2, c - 1], [0, 0, 0]],
])('gives up on %s at about 1000 calls for each unknown', (_, f, x0) => {
  const { status, stats } = solveNonlinear({ f, x0 });
  expect(status).toBe('local-minimum');
  expect(stats.evaluations).toBeLessThanOrEqual(1200 * x0.length);
});

test('accepts a root far beyond its start that an equation holds', () => {
  const { status, x } = solveNonlinear({ f: ([a, b]) => [a - b - 1, a - 3.3e20], x0: [0, 0] });
  expect(status).toBe('converged');
  expect(x[1] / 3.3e20).toBeCloseTo(1, 7);
});

test('takes a regular root with zeros for no asymptote, though f jumps on the way there', () => {
  const { status, x, iterations } = solveNonlinear(generate('helical-valley').problem);
  expect([status, x[1], x[2]]).toEqual(['converged', 0, 0]);
  expect(iterations).toBeLessThan(15);
});

test('finds a root in single precision from zeros', () => {
  const f = ([a, b]: Float64Array) => [fround(exp(fround(a)) + b) - 3.1, fround(a - 2 * b) + 0.777];
  const { status, x } = solveNonlinear({ f, x0: [0, 0] });
  expect(status).toBe('converged');
  expect(Math.hypot(...f(x))).toBeLessThan(1e-5);
});
