import { solveFisherMarket, solveWeightedLcp } from '@orthant/lcp-ipm';
import { describe, expect, test } from 'vitest';
import { flip, gap, image, largest, list, rowsOf } from '../../../tooling/test/arithmetic';
import { forSeeds, powers, product, type Next } from './seeded';

const relativeGap = (x: ArrayLike<number>, y: number[]) => largest(y.map((value, i) => x[i] / value - 1));

describe.each([
  ['positive weights', 'wwwwwwww'],
  ['a linear program', 'xxxsssss'],
  ['both kinds', 'xxwwwsss'],
  ['pairs in which both vanish', 'xxwww0s0'],
])('solveWeightedLcp with %s', (_, pairs) => {
  /** In each pair, the positive member is x, s, both (w) or neither (0). The last row bounds x. */
  function planted(next: Next) {
    const A = rowsOf(3, 8, (i, j) => (i === 2 ? 1 : i === j ? 3 : next()));
    const x = [...pairs].map((kind) => ('xw'.includes(kind) ? 2 + next() : 0));
    const s = [...pairs].map((kind) => ('sw'.includes(kind) ? 2 + next() : 0));
    const c = image(flip(A), list(3, next)).map((value, j) => s[j] - value);
    return { A, b: image(A, x), c, weights: product(x, s), x };
  }

  test('does not depend on units, and stays at its own answer', () =>
    forSeeds(20, (next) => {
      const { A, b, c, weights, x } = planted(next);
      const row = powers(3, next);
      const col = powers(8, next);
      const cost = 10 ** (20 * next());
      const problem = {
        A: A.map((line, i) => line.map((value, j) => row[i] * value * col[j])),
        b: product(b, row),
        c: product(c, col).map((value) => value * cost),
        weights: weights.map((value) => value * cost),
      };
      const result = solveWeightedLcp(problem);
      expect([result.status, gap(product(result.x, col), x) < 1e-10]).toEqual(['converged', true]);
      expect(weights.filter((weight, j) => weight === 0 && result.x[j] * result.s[j] !== 0)).toEqual([]);
      expect(solveWeightedLcp({ ...problem, x0: result.x, y0: result.y })).toMatchObject({
        iterations: 0,
        x: result.x,
      });
    }));

  test('does not depend on an unrelated large part, nor on the origin of y', () =>
    forSeeds(20, (next) => {
      const { A, b, c, weights, x } = planted(next);
      const far = 10 ** (15 + 6 * next());
      const shifted = image(
        flip(A),
        list(3, () => 1e6 * next()),
      ).map((value, j) => c[j] + value);
      const result = solveWeightedLcp({
        A: [...A.map((line) => [...line, 0]), list(9, (j) => +(j === 8))],
        b: [...b, far],
        c: [...shifted, 1],
        weights: [...weights, far],
      });
      expect([result.status, gap(result.x.slice(0, 8), x) < 1e-7]).toEqual(['converged', true]);
    }));

  test('meets each of weights that span sixteen digits', () =>
    forSeeds(20, (next) => {
      const { A, b, c, weights: even } = planted(next);
      const weights = product(even, powers(8, next, 8));
      const { status, x, s } = solveWeightedLcp({ A, b, c, weights });
      expect([status, gap(image(A, x), b) < 1e-9]).toEqual(['converged', true]);
      weights.forEach((weight, j) => expect(Math.abs(x[j] * s[j] - weight)).toBeLessThanOrEqual(1e-12 * weight));
    }));
});

test('a weighted conflict is named beside a large row, and rounding is none', () => {
  const result = solveWeightedLcp({
    A: [
      [1, 1, 0],
      [0, 0, 1],
      [0, 0, 1],
    ],
    b: [1e12, 1, 0.99],
    weights: [1, 1, 1],
  });
  expect([result.status, result.message]).toEqual(['infeasible', expect.stringContaining('rows 1 and 2')]);
  expect(Array.from(result.certificate ?? [], Math.sign)).toEqual([0, 0, 0, 0, -1, 1]);
  const { status, x } = solveWeightedLcp({
    A: [
      [1, 1],
      [3, 3],
    ],
    b: [0.3333333333, 1],
    c: [1, 2],
    weights: [0, 0],
  });
  expect([status, gap(x, [1 / 3, 0]) < 1e-9]).toEqual(['converged', true]);
});

describe('solveFisherMarket', () => {
  /** Buyer i gets all of good i, and values each other good below its price. */
  function planted(next: Next, digits: number) {
    const prices = powers(6, next, digits);
    const supplies = powers(6, next, digits);
    const scales = powers(6, next, digits);
    const utilities = rowsOf(6, 6, (i, j) => scales[i] * prices[j] * (i === j ? 1 : 0.5 + 0.4 * next()));
    return { problem: { budgets: product(prices, supplies), supplies, utilities }, prices };
  }

  test.each([0, 3, 6])('finds every price to rounding, with budgets, supplies and utilities of 1e±%d', (digits) =>
    forSeeds(20, (next) => {
      const { problem, prices } = planted(next, digits);
      const result = solveFisherMarket(problem);
      expect([result.status, relativeGap(result.prices, prices) < 1e-12]).toEqual(['converged', true]);
    }),
  );

  test('does not depend on the currency, nor on an unrelated rich market', () =>
    forSeeds(20, (next) => {
      const { problem, prices } = planted(next, 1);
      const currency = 10 ** (20 * next());
      const result = solveFisherMarket({
        budgets: [...problem.budgets, 1e15].map((budget) => budget * currency),
        supplies: [...problem.supplies, 1],
        utilities: [...problem.utilities.map((row) => [...row, 0]), list(7, (j) => +(j === 6))],
      });
      expect(result.status).toBe('converged');
      expect(
        relativeGap(
          result.prices,
          prices.map((price) => price * currency),
        ),
      ).toBeLessThan(1e-12);
    }));

  test('prices a good that is a trifle in its buyer’s budget', () => {
    const { prices } = solveFisherMarket({ budgets: [1], utilities: [[1, 1e-12]] });
    expect(relativeGap(prices, [1, 1e-12])).toBeLessThan(1e-11);
  });
});
