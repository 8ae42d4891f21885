import { solveFisherMarket, solveSimplicialQp, solveSparsestLcp, solveWeightedLcp } from '@orthant/lcp-ipm';
import { generate } from '@orthant/testproblems';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { entriesOf, flip, gap, image, list, rowsOf, uniform } from '../../../tooling/test/arithmetic';
import { limitFactorsTo } from '../../../tooling/test/memory';

test('the sparsest of a ray of solutions is found, even from a denser one', () => {
  const { problem } = generate('centering-z-matrix', { n: 60 });
  const first = list(60, (i) => +(i === 0));
  for (const x0 of [undefined, first.map((value) => value + 1)]) {
    const { x } = solveSparsestLcp({ ...problem, x0 });
    expect([gap(x, first) < 1e-9, x.filter(Boolean).length]).toEqual([true, 1]);
  }
});

describe('solveSimplicialQp', () => {
  const [Q, A] = [
    [
      [1, 0],
      [0, 1],
    ],
    [
      [1, 1],
      [0, 1],
    ],
  ];

  test('projects a point on a cone', () => {
    const seen: number[][] = [];
    const result = solveSimplicialQp({ Q, A, b: [0, -2] }, { onIteration: ({ x }) => seen.push(Array.from(x)) });
    expect(
      gap([...result.x, ...result.y, result.objective, ...(seen.at(-1) ?? [])], [1, 1, 0, 1, -1, 1, 1]),
    ).toBeLessThan(1e-12);
    expect(solveSimplicialQp({ Q, A, b: [0, -2], x0: result.x }).iterations).toBe(0);
  });

  test('reaches the published solution by full-newton', () => {
    const { y } = solveSimplicialQp(generate('simplicial-triangular', { n: 10 }).problem, { method: 'full-newton' });
    expect(gap(y, [0, 79 / 65, 69 / 65, ...list(7, () => 1)])).toBeLessThan(1e-8);
  });

  test('tells unbounded from nonconvex', () => {
    expect(
      solveSimplicialQp({
        Q: [
          [0, 0],
          [0, 1],
        ],
        A,
        b: [-1, 0],
      }).status,
    ).toBe('unbounded');
    expect(() =>
      solveSimplicialQp({
        Q: [
          [-1, 0],
          [0, 1],
        ],
        A,
        b: [1, 1],
      }),
    ).toThrow(/semidefinite/);
  });
});

describe.each(['auto', 'interior-point', 'kernel-full-newton'] as const)('%s', (method) => {
  test('finds the planted point of a weighted problem, despite a repeated equation', () => {
    const next = uniform(2);
    const rows = rowsOf(4, 9, next);
    const [A, x, s] = [[...rows, rows[0]], list(9, () => 2 + next()), list(9, () => 2 + next())];
    const c = image(flip(A), list(5, next)).map((value, j) => s[j] - value);
    const result = solveWeightedLcp({ A, b: image(A, x), c, weights: x.map((value, j) => value * s[j]) }, { method });
    expect(
      Math.max(
        gap(result.x, x),
        gap(result.s, s),
        gap(
          image(flip(A), result.y).map((value, j) => value + c[j]),
          s,
        ),
      ),
    ).toBeLessThan(1e-6);
  });

  test('clears a market whose prices are known', () => {
    const result = solveFisherMarket(
      {
        budgets: [1, 2, 0],
        utilities: [
          [2, 1, 0],
          [1, 1, 0],
          [0, 0, 5],
        ],
        supplies: [1, 2, 3],
      },
      { method },
    );
    expect(gap([...result.prices, ...result.allocation.flat()], [1, 1, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0])).toBeLessThan(
      1e-12,
    );
  });
});

describe('a sparse weighted problem with a planted solution', () => {
  /** Each equation meets three neighbouring unknowns, and all meet the last `full` ones. */
  function planted(m: number, full: number, isLinearProgram: boolean, seed = m + full, gaps = 50) {
    const [next, n] = [uniform(seed), 2 * m + 1 + full];
    const A = { rows: m, cols: n, row: [] as number[], col: [] as number[], value: [] as number[] };
    const isBasic = (j: number) => j >= n - full || (j % 2 === 1 && j % gaps !== 1);
    const x = list(n, (j) => (isLinearProgram && !isBasic(j) ? 0 : 2 + next()));
    const s = list(n, (j) => (isLinearProgram && isBasic(j) ? 0 : 2 + next()));
    const [b, c] = [list(m, () => 0), [...s]];
    for (let i = 0; i < m; i++) {
      const y = next();
      for (const j of [2 * i, 2 * i + 1, 2 * i + 2, ...list(full, (k) => n - 1 - k)]) {
        const entry = j === 2 * i + 1 ? 2 + next() : next();
        [A.row, A.col, A.value].forEach((part, k) => part.push([i, j, entry][k]));
        b[i] += entry * x[j];
        c[j] -= entry * y;
      }
    }
    return { x, problem: { A, b, c, weights: x.map((value, j) => value * s[j]) } };
  }

  test.each([
    [1, false],
    [1, true],
    [8, false],
    [8, true],
  ])('keeps its factors sparse with %d full columns (zero weights: %s)', (full, isLinearProgram) => {
    const { x, problem } = planted(3000, full, isLinearProgram);
    limitFactorsTo(30_000);
    const result = solveWeightedLcp(problem, { method: 'interior-point' });
    expect(result.status).toBe('converged');
    expect(gap(result.x, x)).toBeLessThan(1e-4);
  });

  test('does not jam at the boundary', () => {
    for (let seed = 1; seed <= 60; seed++) {
      const { x, problem } = planted(100, 40, false, seed);
      expect(gap(solveWeightedLcp(problem, { method: 'interior-point', maxIterations: 25 }).x, x)).toBeLessThan(1e-5);
    }
  });

  test('reaches the optimum of a program whose sparse columns have far too low a rank', () => {
    const { x, problem } = planted(20_000, 3, true, 1, 3);
    const result = solveWeightedLcp(problem, { method: 'interior-point' });
    expect([result.status, gap(result.x, x) < 1e-3]).toEqual(['converged', true]);
  });

  test('is solved by auto where no factors fit, and a named method says why it cannot run', () => {
    const { x, problem } = planted(300, 1, false);
    limitFactorsTo(0);
    expect(gap(solveWeightedLcp(problem).x, x)).toBeLessThan(1e-6);
    expect(solveWeightedLcp(problem, { method: 'interior-point' }).message).toMatch(/memory.*auto/);
  });
});

test('an impossible weighted problem gets a certificate', () => {
  expect(solveWeightedLcp({ A: [[1, 2]], b: [-1], weights: [1, 1] })).toMatchObject({
    status: 'infeasible',
    certificate: expect.any(Float64Array),
  });
});

test('markets with zeros and ties reach an equilibrium, dense or sparse', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9 }), (seed, buyers, goods) => {
      const next = uniform(seed);
      const whole = () => Math.floor(3 * Math.abs(next()));
      const utilities = rowsOf(buyers, goods, (i, j) => (i % goods === j ? 1 : whole()));
      const [budgets, supplies] = [list(buyers, () => 1 + whole()), list(goods, () => 1 + whole())];
      const { prices, allocation } = solveFisherMarket({ budgets, utilities, supplies });
      expect(gap(image(allocation, prices), budgets)).toBeLessThan(1e-7);
      expect(
        gap(
          image(
            flip(allocation),
            list(buyers, () => 1),
          ),
          supplies.map((supply, j) => (prices[j] > 0 ? supply : 0)),
        ),
      ).toBeLessThan(1e-7);
      utilities.forEach((row, i) => {
        const bestRate = Math.max(...row.map((utility, j) => utility && utility / prices[j]));
        expect(image([row], allocation[i])[0]).toBeCloseTo(bestRate * budgets[i], 6);
      });
      const sparse = solveFisherMarket({ budgets, utilities: entriesOf(utilities), supplies });
      expect([gap(sparse.prices, prices) < 1e-7, sparse.allocation.rows]).toEqual([true, buyers]);
    }),
    { numRuns: 200 },
  );
});

test('malformed markets are named, and one without money is free', () => {
  expect(() => solveFisherMarket({ budgets: [1, 1], utilities: [[1], [0]] })).toThrow(/Buyer 1/);
  expect(() => solveFisherMarket({ budgets: [1], utilities: [[1, -1]] })).toThrow(/utilities\[0\]\[1\]/);
  expect(() => solveFisherMarket({ budgets: [-1], utilities: [[1]] })).toThrow(/budgets\[0\]/);
  expect(solveFisherMarket({ budgets: [0], utilities: [[1]] })).toMatchObject({
    converged: true,
    prices: Float64Array.of(0),
  });
});

test('a simplicial program whose factors cannot fit is still checked for convexity, and solved', () => {
  const n = 40;
  const tridiagonal = (centre: number) =>
    list(n, (i) => i).map((i) => list(n, (j) => (i === j ? centre : -+(Math.abs(i - j) === 1))));
  const [A, solution] = [tridiagonal(4), list(n, () => 1)];
  const problem = {
    Q: tridiagonal(3),
    A,
    b: image(tridiagonal(3), solution).map((value) => -value),
    x0: list(n, () => 2),
  };
  limitFactorsTo(0);
  const { status, x } = solveSimplicialQp(problem);
  expect(status).toBe('converged');
  expect(gap(x, solution)).toBeLessThan(1e-6);
  expect(() => solveSimplicialQp({ ...problem, Q: tridiagonal(1) })).toThrow(/positive semidefinite/);
});

describe('a full row among 30,000 sparse ones', () => {
  const n = 30_000;
  const [indices, ones] = [list(n, (i) => i), list(n, () => 1)];
  const triplets = (row: number[], col: number[]) => ({ rows: n, cols: n, row, col, value: row.map(() => 1) });
  const [row, col] = [
    [...indices, ...list(n, () => 0)],
    [...indices, ...indices],
  ];

  test('leaves a simplicial program solvable', () => {
    // A y = (n + 1, 1, …, 1) at y = 1, and that is the unconstrained minimum.
    const b = ones.map((_, i) => (i === 0 ? -n - 1 : -1));
    const { status, objective } = solveSimplicialQp({ Q: triplets(indices, indices), A: triplets(row, col), b });
    expect(status).toBe('converged');
    expect(objective / (-((n + 1) ** 2 + n - 1) / 2)).toBeCloseTo(1, 9);
  });

  test.each([
    [row, col],
    [col, row],
  ])('or a full column leaves a market solvable', (buyers, goods) => {
    const { status, prices } = solveFisherMarket({ budgets: ones, utilities: triplets(buyers, goods) });
    expect(status).toBe('converged');
    expect(
      gap(
        prices.subarray(1),
        ones.slice(1).map(() => prices[1]),
      ),
    ).toBeLessThan(1e-6);
    expect(prices.reduce((sum, price) => sum + price) / n).toBeCloseTo(1, 6);
  });
});
