import { lcpMethods, solveLcp, solveLcpAsync, type LcpOptions } from '@orthant/lcp-ipm';
import { generate } from '@orthant/testproblems';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  flip,
  gap,
  gramRows,
  image,
  largest,
  list,
  rowsOf,
  stencil,
  uniform,
  type AnyMatrix,
  type Rows,
} from '../../../tooling/test/arithmetic';
import { complementarySolutionExists } from '../../../tooling/test/exact';
import { limitFactorsTo } from '../../../tooling/test/memory';

interface Plain {
  M: AnyMatrix;
  q: ArrayLike<number>;
  lower?: ArrayLike<number>;
  upper?: ArrayLike<number>;
}

function errorOf({ M, q, lower, upper }: Plain, x: ArrayLike<number>) {
  const projected = image(M, x).map((value, i) =>
    Math.min(upper?.[i] ?? Infinity, Math.max(lower?.[i] ?? 0, x[i] - value - q[i])),
  );
  return gap(x, projected) / Math.max(1, largest(q));
}

/** A problem with a known solution. About `degenerate` of its zeros have w = 0 too. */
function plant(M: Rows, next: () => number, degenerate = 0) {
  const x = list(M.length, () => Math.max(0, next()));
  return {
    problem: {
      M,
      q: image(M, x).map((value, i) => (x[i] > 0 || Math.abs(next()) < degenerate ? 0 : 1.1 + next()) - value),
    },
    x,
  };
}

const named = (method: string, rest = {}) => ({ method, ...rest }) as LcpOptions;
const [boxed, standardOnly] = [
  ['auto', 'block-pivoting', 'lemke', 'interior-point', 'semismooth-newton', 'projected-sor', 'enumeration'],
  ['full-newton', 'potential-reduction', 'double-step'],
];

test('the lists here cover the table', () =>
  expect([...boxed, ...standardOnly, 'lemke-howson'].sort()).toEqual(Object.keys(lcpMethods).sort()));

describe.each([...boxed, ...standardOnly])('%s', (method) => {
  test.each([1e-12, 1, 1e12])('finds the only solution for data of order %d, with exact zeros', async (unit) => {
    const next = uniform(4);
    const { problem, x } = plant(gramRows(8, 8, 2, next), next);
    const given = {
      M: problem.M.map((row) => row.map((value) => value * unit)),
      q: problem.q.map((value) => value * unit),
    };
    const result = solveLcp(given, named(method));
    expect(result.converged).toBe(true);
    expect(gap(result.x, x)).toBeLessThan(1e-7);
    expect(Array.from(result.x, (value) => value === 0)).toEqual(x.map((value) => value === 0));
    expect(
      gap(
        result.w,
        image(given.M, result.x).map((value, i) => value + given.q[i]),
      ),
    ).toBeLessThan(1e-13 * unit);
    expect((await solveLcpAsync(given, named(method))).x).toEqual(result.x);
  });

  test('takes every kind of bound, or refuses them by name', () => {
    const M = gramRows(6, 6, 1, uniform(5));
    const [lower, upper] = [
      [-Infinity, -Infinity, 1, -1, 2, -1e20],
      [Infinity, -2, Infinity, 1, 2, 3],
    ];
    const [x, w] = [
      [-3, -2, 1, 1, 2, 0.5],
      [0, -1, 2, -1, 5, 0],
    ];
    const solve = () => solveLcp({ M, q: image(M, x).map((value, i) => w[i] - value), lower, upper }, named(method));
    if (boxed.includes(method)) expect(gap(solve().x, x)).toBeLessThan(1e-6);
    else expect(solve).toThrow(/only lower = 0/);
  });

  test('claims no success where there is no solution', () => {
    expect(
      solveLcp(
        {
          M: [
            [1, -1],
            [-1, 1],
          ],
          q: [-1, -1],
        },
        named(method, { maxIterations: 500 }),
      ).converged,
    ).toBe(false);
  });
});

const integers = (count: number) => fc.array(fc.integer({ min: -2, max: 2 }), { minLength: count, maxLength: count });
const integerProblems = (max: number) =>
  fc
    .integer({ min: 1, max })
    .chain((n) =>
      fc
        .tuple(integers(n * n), integers(n), integers(n))
        .map(([flat, q, kinds]) => ({ M: rowsOf(n, n, (i, j) => flat[i * n + j]), q, kinds })),
    );

test('small integer problems get the status that exact enumeration gives', () => {
  fc.assert(
    fc.property(integerProblems(5), ({ M, q }) => {
      const n = q.length;
      const solvable = complementarySolutionExists(
        rowsOf(n, n, (i, j) => +(i === j)),
        rowsOf(n, n, (i, j) => -M[i][j]),
        q,
      );
      const result = solveLcp({ M, q });
      expect(result.status).toBe(solvable ? 'converged' : 'infeasible');
      if (solvable) expect(errorOf({ M, q }, result.x)).toBeLessThan(1.01e-8);
      if (!result.certificate) return;
      const y = Array.from(result.certificate);
      expect([Math.min(...y) >= 0, Math.max(...image(flip(M), y)) < 1e-12, image([q], y)[0] < -1e-8]).toEqual([
        true,
        true,
        true,
      ]);
    }),
    { numRuns: 2000 },
  );
});

test('with bounds of every kind, auto and enumeration agree and always decide', () => {
  fc.assert(
    fc.property(integerProblems(4), ({ M, q, kinds }) => {
      const problem = {
        M,
        q,
        lower: kinds.map((kind) => (kind < 0 ? -Infinity : kind - 1)),
        upper: kinds.map((kind) => (kind % 2 === 0 && kind < 2 ? 1 : Infinity)),
      };
      const result = solveLcp(problem);
      expect(result.status).toBe(solveLcp(problem, { method: 'enumeration' }).converged ? 'converged' : 'infeasible');
      if (result.converged) expect(errorOf(problem, result.x)).toBeLessThan(1.01e-8);
    }),
    { numRuns: 600 },
  );
});

test.each([20, 70])('singular, degenerate and skew problems of order %d are solved', (n) => {
  for (let seed = 0; seed < 8; seed++) {
    const next = uniform(seed);
    const R = rowsOf(n, n, next);
    for (const M of [gramRows(n, n >> 2, 0, next), rowsOf(n, n, (i, j) => R[i][j] - R[j][i])]) {
      const { problem } = plant(M, next, 0.5);
      for (const method of ['auto', 'lemke', 'interior-point'])
        expect(errorOf(problem, solveLcp(problem, named(method)).x), method).toBeLessThan(1.01e-8);
    }
  }
});

test.each(['murty', 'fathi'] as const)('the exponential example of %s takes few steps', (id) => {
  const { problem } = generate(id, { n: 120 });
  const result = solveLcp(problem);
  expect([errorOf(problem as Plain, result.x) < 1e-8, result.iterations < 100]).toEqual([true, true]);
});

test('a game ends at mutual best responses', () => {
  const next = uniform(9);
  const M = rowsOf(50, 50, (i, j) => (i < 20 === j < 20 ? 0 : 3 + Math.round(2 * next())));
  const result = solveLcp({ M, q: list(50, () => -1) });
  const costs = image(M, result.x);
  expect(Math.min(...costs)).toBeCloseTo(1, 10);
  expect(largest(costs.map((cost, i) => (cost - 1) * result.x[i]))).toBeLessThan(1e-12);
});

test('a large infeasible problem gets a certificate', () => {
  const n = 3000;
  const path = stencil(n, 1, -1, 2, -1);
  const M = { ...path, value: Array.from(path.value, (value, k) => (k === 0 || k === n - 1 ? 1 : value)) };
  const result = solveLcp({ M, q: list(n, () => -1) });
  expect(result.status).toBe('infeasible');
  expect(
    gap(
      result.certificate ?? [],
      list(n, () => 1),
    ),
  ).toBeLessThan(1e-6);
});

test('a warm start saves factorizations', () => {
  const { problem } = generate('obstacle', { m: 30 });
  const cold = solveLcp(problem);
  const warm = solveLcp({ ...problem, q: Array.from(problem.q, (value) => value * 1.01), x0: cold.x });
  expect([warm.converged, warm.stats.factorizations, cold.stats.factorizations > 3]).toEqual([true, 1, true]);
});

test('a huge entry of q does not hide the others', () => {
  expect(
    Array.from(
      solveLcp({
        M: [
          [1, 0],
          [0, 1],
        ],
        q: [1e12, -1],
      }).x,
    ),
  ).toEqual([0, 1]);
});

test('operators are solved by products, or row by row', () => {
  const next = uniform(6);
  const { problem, x } = plant(gramRows(40, 40, 1, next), next);
  const M = { rows: 40, cols: 40, apply: (v: Float64Array) => image(problem.M, v) };
  const byRows = {
    ...M,
    applyRow: (i: number, v: Float64Array) => image([problem.M[i]], v)[0],
    diagonal: list(40, (i) => problem.M[i][i]),
  };
  for (const method of ['auto', 'block-pivoting', 'double-step'])
    expect(gap(solveLcp({ M, q: problem.q }, named(method)).x, x)).toBeLessThan(1e-5);
  expect(gap(solveLcp({ M: byRows, q: problem.q }, { method: 'projected-sor' }).x, x)).toBeLessThan(1e-5);
  expect(() => solveLcp({ M, q: problem.q }, { method: 'projected-sor' })).toThrow(/applyRow/);
});

test.each(['full-newton', 'potential-reduction'])('%s copes without an interior', (method) => {
  const problem = {
    M: [
      [1, -1],
      [-1, 1],
    ],
    q: [-1, 1],
  };
  expect(errorOf(problem, solveLcp(problem, named(method)).x)).toBeLessThan(1.01e-8);
});

test('an empty problem is solved', () => expect(solveLcp({ M: [], q: [] }).converged).toBe(true));

test('results share no storage with later or nested solves', () => {
  const problem = {
    M: [
      [2, 1],
      [1, 2],
    ],
    q: [-4, 1],
  };
  const other = () =>
    solveLcp({
      M: [
        [9, 3],
        [3, 9],
      ],
      q: [-5, -7],
      x0: [8, 8],
    });
  const results = [
    solveLcp(problem),
    solveLcp(problem, { onIteration: other }),
    solveLcp({ ...problem, x0: [2, 0] }, { maxEvaluations: 1 }),
  ];
  other();
  for (const { x, w } of results) expect(gap([...x, ...w], [2, 0, 0, 3])).toBeLessThan(1e-14);
});

test('a tolerance below rounding ends the solve at once, and the message says so', () => {
  const next = uniform(8);
  const result = solveLcp({ M: gramRows(30, 30, 1, next), q: list(30, next) }, { tolerance: 0 });
  expect([result.stats.tried, result.message]).toEqual([['block-pivoting'], expect.stringMatching(/^Rounding/)]);
});

test.each(['double-step', 'full-newton', 'potential-reduction', 'interior-point', 'semismooth-newton'])(
  '%s reaches the solution by its own steps, without the polish',
  (method) => {
    for (let seed = 0; seed < 5; seed++) {
      const next = uniform(seed);
      const { problem, x } = plant(gramRows(12, 12, 3, next), next);
      const result = solveLcp(problem, named(method, { polish: false }));
      expect([result.status, result.iterations > 3]).toEqual(['converged', true]);
      expect(gap(result.x, x)).toBeLessThan(1e-6);
      if (method === 'double-step') expect(result.stats.factorizations).toBe(0);
    }
  },
);

describe('the later stages of auto', () => {
  test('an operator that defeats the methods without factors is read column by column', () => {
    const [M, q] = [
      [
        [0, 1],
        [-1, 0],
      ],
      [-1, -1],
    ];
    const result = solveLcp({ M: { rows: 2, cols: 2, apply: (x) => image(M, x) }, q });
    expect([result.status, result.stats.tried.at(-1)]).toEqual(['infeasible', 'lemke']);
    expect(Math.max(...image(flip(M), result.certificate!))).toBeLessThanOrEqual(0);
  });

  test('a matrix whose factors cannot fit is solved by sweeps', () => {
    const problem = { M: stencil(20, 2, -1.2, 4.1, -0.8), q: list(400, Math.cos) };
    limitFactorsTo(0);
    const result = solveLcp(problem);
    expect([result.status, result.method]).toEqual(['converged', 'projected-sor']);
    expect(errorOf(problem, result.x)).toBeLessThan(1e-8);
  });

  test('restarts solve most indefinite problems that are too large to enumerate', () => {
    const solved = list(10, (seed) => {
      const next = uniform(seed);
      const { problem } = plant(rowsOf(20, 20, next), next);
      const result = solveLcp(problem);
      return result.converged && errorOf(problem, result.x) < 1e-8;
    });
    expect(solved.filter(Boolean).length).toBeGreaterThanOrEqual(9);
  });
});
