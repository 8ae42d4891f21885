import fc from 'fast-check';
import { expect, test } from 'vitest';
import { list, rowsOf, uniform, type Rows } from '../../../tooling/test/arithmetic';
import { complementarySolutions } from '../../../tooling/test/exact';
import { toDense } from '../src';
import { searchColumns } from '../src/factor/column-search';
import { Structure } from '../../core/src/structure';

function search(first: Rows, second: Rows, b: number[], most = Infinity) {
  const stats = { evaluations: 0, jacobians: 0, factorizations: 0, innerIterations: 0, milliseconds: 0, tried: [] };
  const monitor = { stats, structure: new Structure(), checkpoint() {} };
  const steps = searchColumns(toDense(first), toDense(second), Float64Array.from(b), monitor, (choice, y) => ({
    x: y.map((size, j) => ((choice >> j) & 1 ? 0 - size : size)),
    residual: 0,
  }));
  const points: number[][] = [];
  while (points.length < most) {
    const step = steps.next();
    if (step.done) return { points, ruledOut: step.value, stats };
    if (step.value) points.push([...step.value.x]);
  }
  return { points, ruledOut: false, stats };
}

const unit = (n: number) => rowsOf(n, n, (i, j) => Number(i === j));
const isSame = (x: number[], y: number[]) => x.every((v, j) => Math.abs(v - y[j]) <= 1e-15 * Math.abs(v));

test('it agrees with exact enumeration on singular choices, in any units', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), fc.nat(), fc.boolean(), (n, seed, isExact) => {
      const next = uniform(seed);
      const [row, col] = list(2, () => list(n, () => (isExact ? 2 ** Math.round(40 * next()) : 10 ** (12 * next()))));
      const [first, second] = list(2, () => rowsOf(n, n, (i, j) => Math.round(2 * next()) * row[i] * col[j]));
      const b = list(n, (i) => Math.round(2 * next()) * row[i]);
      const solutions = complementarySolutions(first, second, b);
      const { points, ruledOut } = search(first, second, b);
      if (solutions.length > 0) expect(solutions.some((x) => isSame(x, points[0])) && !ruledOut).toBe(true);
      else expect(ruledOut).toBe(points.length === 0);
      if (isExact) expect(ruledOut).toBe(solutions.length === 0);
    }),
    { numRuns: 600, seed: 1 },
  );
});

test.each([20, 43, 52])('a choice within 2^-%d of singular is solved, not refuted', (bits) => {
  const second = [
    [-1, 1],
    [1, -1 - 2 ** -bits],
  ];
  expect(search(unit(2), second, [-1, -1]).points).toEqual([[-(2 ** (bits + 1)) - 1, -(2 ** (bits + 1))]]);
});

test('a conflict within the rounding of the data is no refutation', () => {
  const both = [
    [1, 0],
    [3, 0],
  ];
  const agreeing = search(both, both, [0.3333333333, 1]);
  expect([agreeing.ruledOut, agreeing.points[0][0]]).toEqual([false, expect.closeTo(1 / 3, 9)]);
  expect(search(both, both, [0.33333, 1]).ruledOut).toBe(true);
  // y₀ = y₁ = 1 leaves y₂ = 0.3 − (0.1 + 0.2), where no change of b would help.
  const rounded = [
    [1, 0, 0],
    [1, -1, 0],
    [-0.3, 0.1 + 0.2, 1],
  ];
  expect(search(rounded, rounded, [1, 0, 0]).points[0]).toEqual([1, 1, 0]);
});

test('one certificate refutes many choices', () => {
  const next = uniform(3);
  const [first, second] = list(2, () => rowsOf(16, 16, (i) => (i === 0 ? 1.1 + next() : next())));
  const { ruledOut, stats } = search(first, second, [-1, ...list(15, next)]);
  expect([ruledOut, stats.factorizations < 2 ** 16 / 10]).toEqual([true, true]);
});
