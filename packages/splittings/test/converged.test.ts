import { solveKrylov, toMatrix } from '@orthant/linalg';
import { solveLinear } from '@orthant/splittings';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { image, list, rowsOf, stencil, uniform, type Entries, type Rows } from '../../../tooling/test/arithmetic';
import { bordered, randomUnits, relativeGap, rowError } from '../../../tooling/test/laws';

interface Plain {
  A: Rows | Entries;
  b: number[];
  x0?: ArrayLike<number>;
}

function byProducts(A: Plain['A']) {
  const M = toMatrix(A);
  return { rows: M.rows, cols: M.cols, apply: (x: Float64Array) => M.apply(x) };
}

function instance(n: number, seed: number, symmetric = false) {
  const next = uniform(seed);
  const R = rowsOf(n, n, (i, j) => (i === j ? 4 * Math.sign(next()) : next() > 0 ? (3 * next()) / n : 0));
  const A = symmetric ? rowsOf(n, n, (i, j) => R[Math.min(i, j)][Math.max(i, j)]) : R;
  const x = list(n, () => Math.sign(next()) * (1 + next() / 2));
  return { A, x, b: image(A, x), next };
}

const always = (check: (n: number, seed: number, flag: boolean) => void) =>
  fc.assert(fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), fc.boolean(), check), { numRuns: 40, seed: 1 });

describe.each([
  ['solveLinear', 1e-13, (problem: Plain) => solveLinear(problem)],
  ['solveKrylov', 1e-6, (problem: Plain) => solveKrylov(problem)],
  ['solveKrylov on an operator', 1e-6, (problem: Plain) => solveKrylov({ ...problem, A: byProducts(problem.A) })],
])('%s', (name, limit, solve) => {
  const expectAnswer = (problem: Plain, truth: number[], allowed = limit) => {
    const result = solve(problem);
    expect(result.status).toBe('converged');
    expect(relativeGap(result.x, truth)).toBeLessThan(allowed);
    return result;
  };

  test('does not depend on units, and stays at its own answer', () =>
    always((n, seed, symmetric) => {
      const { A, b, x, next } = instance(n, seed, symmetric);
      const units = randomUnits(n, n, next);
      const problem = { A: units.matrix(A), b: units.side(b) };
      const first = expectAnswer(problem, units.point(x));
      expect(solve({ ...problem, x0: first.x })).toMatchObject({ converged: true, x: first.x });
    }));

  test('does not depend on the origin, nor on a far start', () =>
    always((n, seed, symmetric) => {
      const { A, b, x, next } = instance(n, seed, symmetric);
      const moved = x.map((entry) => entry + 1.7e9);
      expectAnswer({ A, b: image(A, moved) }, moved);
      expectAnswer({ A, b, x0: list(n, () => 1e25 * next()) }, x);
    }));

  test('does not depend on a large part, unrelated or fed by the small one', () =>
    always((n, seed, coupled) => {
      const { A, b, x, next } = instance(n, seed);
      const whole = bordered(A, 3);
      if (coupled) whole[n][0] = 1;
      const large = 10 ** (20 + 12 * next());
      expectAnswer({ A: whole, b: [...b, large] }, [...x, (large - whole[n][0] * x[0]) / 3]);
    }));

  test('gets every row right where the side decays to underflow', () => {
    // The rows of an operator that have no data borrow from the largest unknown, so there the side keeps a trace.
    const floor = name.endsWith('operator') ? Number.MIN_VALUE : 0;
    const problem = { A: stencil(600, 1, -1, 40, -1), b: list(600, (i) => floor + Math.exp(-((i - 300) ** 2) / 9)) };
    const { converged, x } = solve(problem);
    expect([converged, rowError(problem, x)]).toEqual([true, expect.closeTo(0, 7)]);
  });

  test('neither solves an inconsistent system, nor returns a point worse than the start', () =>
    always((n, seed) => {
      const { A, b } = instance(n + 1, seed);
      A[n] = A[0].map((entry) => 0.3 * entry);
      b[n] = 0.3 * b[0] + 1;
      const { converged, residual } = solve({ A, b });
      expect([converged, residual <= 1]).toEqual([false, true]);
    }));
});

test.each([solveLinear, solveKrylov])(
  'a long beam is solved to the limit of precision, unless a tolerance binds',
  (solve) => {
    const n = 100_000;
    const problem = { A: stencil(n, 1, -1, 2, -1), b: list(n, () => 0.1) };
    const result = solve(problem);
    expect([result.status, result.message]).toEqual(['converged', expect.stringContaining('limit of precision')]);
    expect(
      relativeGap(
        result.x,
        list(n, (i) => 0.05 * (i + 1) * (n - i)),
      ),
    ).toBeLessThan(1e-6);
    const strict = solve(problem, { tolerance: 1e-10 });
    expect([strict.status, strict.message, strict.iterations < 20]).toEqual([
      'stalled',
      expect.stringMatching(/^Rounding/),
      true,
    ]);
  },
);

test('a direct solve reaches rounding in every row, however widely the unknowns differ', () => {
  let refactored = 0;
  for (let seed = 0; seed < 200; seed++) {
    const next = uniform(seed);
    const A = rowsOf(30, 30, (i, j) => (i === j || next() > 0.8 ? next() * 10 ** (10 * next()) : 0));
    const problem = {
      A,
      b: image(
        A,
        list(30, () => 10 ** (40 * next())),
      ),
    };
    const { x, stats } = solveLinear(problem, { method: 'direct' });
    expect(rowError(problem, x)).toBeLessThan(1e-13);
    refactored += Number(stats.factorizations > 1);
  }
  expect(refactored).toBeGreaterThan(0);
});

describe.each(['cg', 'minres', 'gmres', 'lsqr', 'jacobi', 'sor', 'shift-splitting'] as const)(
  '%s by name',
  (method) => {
    const A = stencil(30, 1, -1, 4, -1);

    test('goes on until the small rows hold', () => {
      const problem = { A, b: list(30, (i) => 10 ** (-2 * i)) };
      const { converged, x } = solveLinear(problem, { method });
      expect([converged, rowError(problem, x)]).toEqual([true, expect.closeTo(0, 7)]);
    });

    test('reaches zero for a zero side', () => {
      const result = solveLinear({ A, b: list(30, () => 0), x0: list(30, uniform(1)) }, { method });
      expect([result.converged, result.x, result.iterations < 100]).toEqual([true, new Float64Array(30), true]);
    });
  },
);

test("a paper's method by name keeps the test of the residual alone", () => {
  const problem = { A: stencil(30, 1, -1, 4, -1), b: list(30, (i) => 10 ** (-2 * i)) };
  const { converged, x } = solveLinear(problem, { method: 'hss' });
  expect([converged, rowError(problem, x) > 1e-4]).toEqual([true, true]);
});

test('a large operator in mixed units is equilibrated by its products', () => {
  const next = uniform(1);
  const grid = stencil(30, 2, -1.5, 6, -0.5);
  const [row, col] = list(2, () => list(900, () => 10 ** (9 * next())));
  const M = toMatrix({
    ...grid,
    value: list(grid.value.length, (k) => (grid.value[k] * row[grid.row[k]]) / col[grid.col[k]]),
  });
  const A = {
    rows: 900,
    cols: 900,
    apply: (x: Float64Array) => M.apply(x),
    applyTransposed: (y: Float64Array) => M.applyTransposed(y),
  };
  const result = solveKrylov({ A, b: image(M, col) });
  expect([result.status, relativeGap(result.x, col) < 1e-6]).toEqual(['converged', true]);
});

describe('least squares', () => {
  /** Each row twice, with opposite misfits, so that x is the answer. */
  const twice = (R: Rows, x: number[], misfit: number[]) => ({
    A: [...R, ...R],
    b: [1, -1].flatMap((sign) => image(R, x).map((value, i) => value + sign * misfit[i])),
  });

  test('does not depend on the units of the unknowns, nor on a large part', () =>
    always((n, seed, exact) => {
      const { A, x, next } = instance(n, seed);
      const units = list(n, () => 10 ** (9 * next()));
      const truth = [...x.map((entry, j) => entry * units[j]), 1e12];
      const R = bordered(
        A.map((line) => line.map((entry, j) => entry / units[j])),
        1,
      );
      const problem = twice(R, truth, [...list(n, () => (exact ? 0 : next())), 3e11]);
      const result = solveKrylov(problem);
      expect([result.status, relativeGap(result.x, truth) < 1e-6]).toEqual(['converged', true]);
      expect(solveKrylov({ ...problem, x0: result.x }).x).toEqual(result.x);
    }));

  test('finds the slope of a line in Unix time', () => {
    const truth = [5 - 1.7e7, 0.01];
    const result = solveKrylov(
      twice(
        list(100, (i) => [1, 1.7e9 + 6 * i]),
        truth,
        list(100, () => 0.1),
      ),
    );
    expect([result.status, relativeGap(result.x, truth) < 1e-5]).toEqual(['converged', true]);
  });

  test.each([1e2, 1e5, 1e8, 1e11])('with weights of %d is right, or says that it is not', (weight) => {
    const next = uniform(2);
    const truth = list(6, () => 2 + next());
    const result = solveKrylov(
      twice(
        rowsOf(30, 6, (i) => next() * (i < 2 ? weight : 1)),
        truth,
        list(30, (i) => (i < 2 ? 0 : 0.1)),
      ),
    );
    expect(result.converged ? relativeGap(result.x, truth) < 1e-5 : weight > 1e5).toBe(true);
  });
});
