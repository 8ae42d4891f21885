// Every solver gives the same verdict through a workspace as without one, and does less work on a sequence.
import { createWorkspace, InputError } from '@orthant/core';
import { allKinds } from '@orthant/kit';
import { solveLcp, solveLcpAsync } from '@orthant/lcp-ipm';
import { SparseMatrix, toMatrix, toSparse } from '@orthant/linalg';
import { solveLp, solveQp } from '@orthant/socp-alm';
import { solveLinear } from '@orthant/splittings';
import { generate } from '@orthant/testproblems';
import { solveNonlinear } from '@orthant/trust-region';
import fc from 'fast-check';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { gap, gramRows, image, largest, list, rowsOf, uniform } from '../../../tooling/test/arithmetic';
import { rowError } from '../../../tooling/test/laws';

const problemOf = (id, parameters?) => generate(id, parameters).problem;
const total = (results, key) => results.reduce((sum, { stats }) => sum + stats[key], 0);
const seeds = fc.integer({ min: 1, max: 1e6 });

const complex = (m) => {
  const { A, b } = problemOf('five-point', { m });
  return { A, b: { re: b, im: b } };
};

/** Two sizes of each kind. */
const families = {
  linear: (k) => problemOf('grid-system', { m: 4 + k }),
  'modified-newton': (k) => problemOf('nonlinear-convection-diffusion', { m: 4 + k }),
  ave: (k) => problemOf('five-point', { m: 4 + k }),
  'complex-ave': (k) => complex(4 + k),
  lcp: (k) => problemOf('obstacle', { m: 5 + k }),
  'sparsest-lcp': (k) => problemOf('obstacle', { m: 4 + k }),
  'simplicial-qp': (k) => problemOf('simplicial-triangular', { n: 8 + k }),
  'weighted-lcp': (k) => problemOf('weighted-random', { m: 5 + k, n: 12 }),
  'fisher-market': (k) => problemOf('random-market', { buyers: 4 + k, goods: 5 }),
  scalar: (k) => ({ f: (x) => x ** 3 - 2 - k, lower: 0, upper: 4 }),
  nonlinear: (k) => problemOf('bratu', { m: 10 + k }),
  'least-squares': (k) => (k ? problemOf('exponential-fit') : problemOf('rosenbrock')),
  minimize: (k) => problemOf('extended-white-holst', { n: 2 + 2 * k }),
  socp: (k) => problemOf('portfolio', { n: 20 + k, factors: 3 }),
  'cone-vi': () => problemOf('coupled-ball'),
};

test.each(allKinds.map((kind) => [kind.id, kind]))(
  '%s gives its cold answers as sizes and data change',
  (id, { solve }) => {
    const workspace = createWorkspace();
    const entries = ({ x }) => (x.re ? [...x.re, ...x.im] : x);
    for (const [k, factor] of [
      [0, 1],
      [0, 1],
      [0, 1.1],
      [1, 1],
      [1, 1e-9],
      [0, 1],
    ]) {
      const problem = { ...families[id](k) };
      if (!problem.f) delete problem.x0;
      const field = ['q', 'c', 'budgets', 'b'].find((name) => problem[name]?.length > 0);
      if (field) problem[field] = problem[field].map((value) => factor * value);
      const [warm, cold] = [solve(problem, { workspace }), solve(problem)];
      expect(warm.status).toBe(cold.status);
      expect(gap(entries(warm), entries(cold))).toBeLessThanOrEqual(1e-5 * largest(entries(cold)));
    }
  },
);

describe.each([
  ['rows', (rows) => rows, (A) => (A[0][0] *= 3)],
  ['triplets', (rows) => toSparse(rows).toTriplets(), (A) => (A.value[0] *= 3)],
  ['triplets, in their pattern', (rows) => toSparse(rows).toTriplets(), (A) => (A.col[1] = 5)],
  ['a SparseMatrix', toSparse, (A) => (A.value[0] *= 3)],
  ['a DenseMatrix', toMatrix, (A) => (A.data[0] *= 3)],
])('a change in place of %s', (_, convert, change) => {
  const band = () => convert(rowsOf(6, 6, (i, j) => [4, -1][Math.abs(i - j)] ?? 0));
  const side = list(6, (i) => 1 + i);

  test.each([
    [solveLinear, (A) => ({ A, b: side })],
    [solveLcp, (M) => ({ M, q: side.map((value) => -value) })],
    [solveLp, (G) => ({ c: side, sense: 'max', G, h: side, lower: 0 })],
  ])('is noticed (%#)', (solve, pose) => {
    const [A, workspace] = [band(), createWorkspace()];
    const before = solve(pose(A), { workspace }).x;
    change(A);
    const after = solve(pose(A), { workspace }).x;
    expect(gap(after, solve(pose(A)).x)).toBeLessThan(1e-12);
    expect(gap(after, before)).toBeGreaterThan(1e-3);
  });
});

test('factors are updated for a few changed rows, and renewed for many', () =>
  fc.assert(
    fc.property(seeds, (seed) => {
      const next = uniform(seed);
      const [A, workspace] = [rowsOf(60, 60, (i, j) => next() + 8 * Number(i === j)), createWorkspace()];
      const factorizations = [[], [], [7], [7, 30], list(40, (i) => i)].map((rows) => {
        for (const i of rows) A[i] = A[i].map((entry) => entry + next());
        const b = list(60, next);
        const { x, stats } = solveLinear({ A, b }, { workspace, method: 'direct' });
        expect(rowError({ A, b }, x)).toBeLessThan(1e-14);
        return stats.factorizations;
      });
      expect(factorizations).toEqual([1, 0, 0, 0, 1]);
      A[3] = A[4];
      expect(solveLinear({ A, b: list(60, next) }, { workspace, method: 'direct' }).status).toBe('singular');
    }),
    { numRuns: 5 },
  ));

test('a drifting quadratic program takes about one factorization a step', () => {
  const next = uniform(3);
  const [P, A, phases] = [gramRows(120, 20, 1, next), rowsOf(10, 120, next), list(120, () => 3 * next())];
  const workspace = createWorkspace();
  const results = list(20, (step) => {
    const problem = {
      P,
      c: phases.map((phase) => Math.sin(phase + step / 100)),
      A,
      b: list(10, () => 1),
      lower: -0.3,
      upper: 0.3,
    };
    const result = solveQp(problem, { workspace });
    expect(gap(result.x, solveQp(problem).x)).toBeLessThan(1e-10);
    return result;
  });
  expect(total(results.slice(1), 'factorizations')).toBeLessThan(30);
});

test('a program that turns infeasible or unbounded is still proved so', () => {
  const workspace = createWorkspace();
  const pose = (c, most) => ({
    P: [
      [1, 0],
      [0, 0],
    ],
    c: [0, c],
    G: [
      [1, 0],
      [-1, 0],
      [0, -1],
    ],
    h: [most, -1, 0],
  });
  const statuses = [pose(1, 2), pose(1, 0.5), pose(-1, 2), pose(1, 3)].map(
    (problem) => solveQp(problem, { workspace }).status,
  );
  expect(statuses).toEqual(['converged', 'infeasible', 'unbounded', 'converged']);
});

test('implicit steps keep their pattern and their Jacobian, and see a new coupling', () => {
  const workspace = createWorkspace();
  let y = Float64Array.from(list(150, (i) => Math.sin(i / 48)));
  const results = list(12, (step) => {
    const previous = y;
    const far = step < 10 ? 0 : 0.5;
    const f = (x) =>
      x.map((t, i) => t - previous[i] + 0.1 * t ** 3 + 2 * t - (x[i - 1] ?? 0) - (x[i + 1] ?? 0) + far * x[149 - i]);
    const result = solveNonlinear({ f, x0: y }, { workspace });
    expect([result.status, largest(f((y = result.x))) < 1e-8]).toEqual(['converged', true]);
    return result;
  });
  expect(total(results.slice(1, 10), 'evaluations')).toBeLessThanOrEqual(9 * 11);
});

test('an obstacle on a line takes a step or two, however far its free boundary lies from the start', () =>
  fc.assert(
    fc.property(seeds, fc.constantFrom('lower', 'upper'), (seed, side) => {
      const [n, sign, centre] = [3000, side === 'lower' ? 1 : -1, 0.5 + uniform(seed)() / 4];
      const [row, col] = [
        list(3 * n, (k) => Math.floor(k / 3)),
        list(3 * n, (k) => Math.floor(k / 3) + (k % 3) - 1),
      ].map((all) => all.slice(1, -1));
      const M = { rows: n, cols: n, row, col, value: row.map((i, k) => (i === col[k] ? 2 : -1)) };
      const obstacle = list(n, (i) => sign * (0.1 - 4 * (i / n - centre) ** 2));
      const { status, x, iterations } = solveLcp({
        M,
        q: list(n, () => sign * 1e-9),
        lower: -Infinity,
        [side]: obstacle,
      });
      expect([status, iterations <= 2]).toEqual(['converged', true]);
      image(M, x).forEach((w, i) =>
        expect(Math.abs(Math.min(sign * w + 1e-9, sign * (x[i] - obstacle[i])))).toBeLessThan(1e-14),
      );
    }),
    { numRuns: 4 },
  ));

describe('a workspace', () => {
  const pair = (q) => ({
    M: [
      [2, 1],
      [1, 2],
    ],
    q,
  });

  test('in use is refused, and is free again afterwards', async () => {
    const workspace = createWorkspace();
    const nested = () =>
      solveLcp(pair([-4, 1]), { workspace, onIteration: () => void solveLcp(pair([1, 1]), { workspace }) });
    expect(nested).toThrow(/workspace is in use/);
    await expect(solveLcpAsync(pair([NaN, 1]), { workspace })).rejects.toThrow(InputError);
    expect([...solveLcp(pair([1, -4]), { workspace }).x]).toEqual([0, 2]);
  });

  test('shares nothing with a result, yields to a given start, and can be cleared', () => {
    const workspace = createWorkspace();
    const startOf = (problem) => solveLcp(problem, { workspace, maxIterations: 0 }).x;
    solveLcp(pair([-4, 1]), { workspace }).x.fill(7);
    expect([...startOf(pair([-5, 1]))]).toEqual([2, 0]);
    expect([...startOf({ ...pair([-5, 1]), x0: [1, 1] })]).toEqual([1, 1]);
    workspace.clear();
    expect([...startOf(pair([-5, 1]))]).toEqual([0, 0]);
  });

  test('must come from createWorkspace', () => {
    expect(() => solveLcp(pair([1, 1]), { workspace: { clear() {} } })).toThrow(/createWorkspace/);
  });

  test('holds no more memory after thousands of solves of changing matrices', () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const workspace = createWorkspace();
    const heldAfter = (solves) => {
      for (let k = 0; k < solves; k++) {
        const M = new SparseMatrix(
          2,
          2,
          Int32Array.of(0, 2, 4),
          Int32Array.of(0, 1, 0, 1),
          Float64Array.of(2 + k, 1, 1, 2),
        );
        solveLcp({ M, q: [-1, -1] }, { workspace });
        solveQp({ P: M, c: [-1, -1], lower: 0 }, { workspace });
      }
      collect();
      return process.memoryUsage().heapUsed;
    };
    const before = heldAfter(1000);
    expect(heldAfter(3000) - before).toBeLessThan(3000 * 500);
  });
});
