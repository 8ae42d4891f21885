import { solveLcp, solveSimplicialQp, solveSparsestLcp, type LcpOptions } from '@orthant/lcp-ipm';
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
  type Rows,
} from '../../../tooling/test/arithmetic';
import { complementarySolutions } from '../../../tooling/test/exact';
import { forSeeds, powers, product, type Next } from './seeded';

const inUnits = (M: Rows, row: number[], col: number[]) => M.map((line, i) => line.map((v, j) => row[i] * v * col[j]));
const beside = (M: Rows, corner: number) => [...M.map((row) => [...row, 0]), [...M[0].map(() => 0), corner]];
const named = (method: string) => ({ method }) as LcpOptions;
const identity = (n: number) => rowsOf(n, n, (i, j) => +(i === j));

function plant(M: Rows, next: Next) {
  const x = list(M.length, () => (next() > 0 ? 1.5 + next() : 0));
  const w = x.map((value) => (value > 0 || next() > 0.5 ? 0 : 1.5 + next()));
  return { M, q: image(M, x).map((value, i) => w[i] - value), x, w };
}
const definite = (next: Next, n = 8) => plant(gramRows(n, n, 0.3, next), next);

/** The optimality conditions of a linear program. */
function program(n: number, next: Next) {
  const A = rowsOf(n, n, next);
  return plant(
    rowsOf(2 * n, 2 * n, (i, j) => (i < n === j < n ? 0 : i < n ? -A[j - n][i] : A[i - n][j])),
    next,
  );
}
const errorOf = (M: Rows, q: number[], x: ArrayLike<number>) =>
  largest(image(M, x).map((v, i) => Math.min(x[i], v + q[i])));

describe.each([
  ['solveLcp', solveLcp],
  ['solveSparsestLcp', solveSparsestLcp],
])('%s', (_, solve) => {
  test('does not depend on the units of rows, unknowns or all data', () =>
    forSeeds(20, (next) => {
      const { M, q, x } = definite(next);
      const size = 10 ** (20 * next());
      const row = powers(8, next).map((unit) => unit * size);
      const col = powers(8, next);
      const result = solve({ M: inUnits(M, row, col), q: product(q, row) });
      expect(result.status).toBe('converged');
      expect(gap(product(result.x, col), x)).toBeLessThan(1e-10);
    }));

  test('does not depend on an unrelated large part', () =>
    forSeeds(40, (next) => {
      const { M, q, x } = definite(next);
      const far = Math.sign(next()) * 10 ** (20 + 10 * next());
      const result = solve({ M: beside(M, 1), q: [...q, far] });
      expect([result.status, result.x[8]]).toEqual(['converged', Math.max(0, -far)]);
      expect(gap(result.x.slice(0, 8), x)).toBeLessThan(1e-10);
    }));

  test('stays at its own answer', () =>
    forSeeds(40, (next) => {
      const { M, q } = definite(next);
      const { x } = solve({ M, q });
      expect(gap(solve({ M, q, x0: x }).x, x)).toBeLessThan(1e-12);
    }));
});

test('solveLcp does not depend on the origin, from a cold or a wrong start', () =>
  forSeeds(60, (next) => {
    const { M, q, x } = definite(next);
    const lower = list(8, () => Math.round(1e9 * next()));
    const problem = { M, q: image(M, lower).map((value, i) => q[i] - value), lower };
    for (const x0 of [undefined, lower.map((value) => value + 1)])
      expect(
        gap(
          solveLcp({ ...problem, x0 }).x.map((value, i) => value - lower[i]),
          x,
        ),
      ).toBeLessThan(1e-4);
  }));

test('a singular problem typed to eleven digits is solved, and stays at its answer', () =>
  forSeeds(60, (next) => {
    const { M, q: exact } = next() > 0 ? program(5, next) : plant(gramRows(10, 4, 0, next), next);
    const q = exact.map((value) => Number(value.toPrecision(11)));
    const { status, x } = solveLcp({ M, q });
    expect([status, errorOf(M, q, x) < 1e-7]).toEqual(['converged', true]);
    expect(solveLcp({ M, q, x0: x })).toMatchObject({ converged: true, iterations: 0, x });
  }));

describe.each(['auto', 'block-pivoting', 'lemke', 'interior-point', 'semismooth-newton', 'enumeration'])(
  '%s',
  (method) => {
    test('is not misled by caps of 1e30 written as rows', () =>
      forSeeds(20, (next) => {
        const { M, q, x, w } = definite(next);
        const result = solveLcp({ M, q: q.map((value, i) => (w[i] > 0 ? 1e30 : value)) }, named(method));
        expect([result.status, gap(result.x, x) < 1e-10]).toEqual(['converged', true]);
      }));

    test.each([1e12, 1e20, 1e30])('takes idle bounds of %d in its stride', (bound) =>
      forSeeds(10, (next) => {
        const { M, q, x } = definite(next);
        const result = solveLcp(
          { M, q, lower: x.map((value) => (value > 0 ? -bound : 0)), upper: bound },
          named(method),
        );
        expect([result.status, gap(result.x, x) < 1e-10]).toEqual(['converged', true]);
        expect(result.message).not.toMatch(/Infinity/);
      }),
    );

    test('says when the answer rests on a huge bound', () => {
      const result = solveLcp({ M: beside([[1]], 0), q: [-1, -1], upper: 1e30 }, named(method));
      expect([result.status, ...result.x]).toEqual(['converged', 1, 1e30]);
      expect(result.message).toMatch(/x\[1\].*Infinity means no bound/);
    });

    test('resolves small rows that a large unknown drives', () =>
      forSeeds(20, (next) => {
        const { M, q, x } = definite(next);
        const coupled = beside(M, 1).map((row, i) => row.map((value, j) => (i === 8 && j < 8 ? next() : value)));
        const result = solveLcp({ M: coupled, q: [...q, -1e18] }, named(method));
        expect([result.status, gap(result.x.slice(0, 8), x) < 1e-10]).toEqual(['converged', true]);
      }));
  },
);

test.each(['auto', 'lemke', 'interior-point'])('%s solves linear programs in any units', (method) =>
  forSeeds(20, (next) => {
    const { M, q } = program(8, next);
    const row = powers(16, next);
    const col = powers(16, next);
    const result = solveLcp({ M: inUnits(M, row, col), q: product(q, row) }, named(method));
    expect([result.status, errorOf(M, q, product(result.x, col)) < 1e-9]).toEqual(['converged', true]);
  }),
);

test('small problems in any units get the status that exact enumeration gives', () =>
  forSeeds(600, (next) => {
    const n = 1 + Math.floor(4 * Math.abs(next()));
    const whole = () => Math.round(2.4 * next());
    const unit = () => 2 ** Math.round(30 * next());
    const plain = { M: rowsOf(n, n, whole), q: list(n, whole) };
    const row = list(n, unit);
    const col = list(n, unit);
    const M = inUnits(plain.M, row, col);
    const q = product(plain.q, row);
    const solutions = complementarySolutions(
      identity(n),
      M.map((line) => line.map((value) => -value)),
      q,
    );
    const result = solveLcp({ M, q });
    expect(result.status).toBe(solutions.length > 0 ? 'converged' : 'infeasible');
    if (result.converged) expect(errorOf(plain.M, plain.q, product(result.x, col))).toBeLessThan(1e-9);
  }));

describe('a heavy ball on light ones', () => {
  function balls(k: number, mass: number) {
    const inverse = (i: number) => (i < 0 ? 0 : i === k - 1 ? 1 / mass : 1);
    const M = rowsOf(k, k, (i, j) => (i === j ? inverse(i) + inverse(i - 1) : -+(Math.abs(i - j) === 1)));
    return { M, q: list(k, (i) => (i === 0 ? -1 : 0)) };
  }

  test.each([4, 60])('is carried by a stack of %d, to the limit of precision', (k) => {
    for (const mass of [1e6, 1e8, 1e10, 1e11]) {
      const { status, x } = solveLcp(balls(k, mass));
      expect([status, Math.abs(x[k - 1] / mass - 1) < 1e-14 * mass]).toEqual(['converged', true]);
      expect(solveLcp({ ...balls(k, mass), x0: x }).iterations).toBe(0);
    }
  });

  test('is never infeasible, and a tolerance that is given binds', () => {
    for (const mass of [1e12, 1e13]) expect(solveLcp(balls(4, mass)).status).not.toBe('infeasible');
    const problem = { ...balls(4, 1e11), q: [-0.7, 0.1, 0.03, 0] };
    expect(solveLcp(problem).message).toMatch(/^Converged.*limit of precision/);
    expect(solveLcp(problem, { tolerance: 1e-8 }).status).toBe('stalled');
  });
});

describe('infeasible', () => {
  /** The conditions of minimizing the sum of x ≥ 0 over G x ≥ h. */
  function conditions(G: Rows, h: number[]) {
    const n = G[0].length;
    const size = n + h.length;
    const M = rowsOf(size, size, (i, j) => (i < n === j < n ? 0 : i < n ? -G[j - n][i] : G[i - n][j]));
    return { M, q: [...list(n, () => 1), ...h.map((side) => -side)] };
  }

  test.each([1, 1e8, 1e20])('names just the rows in conflict, beside a side of %d', (side) => {
    const { M, q } = conditions(
      [
        [1, 1],
        [0, 1],
        [0, -1],
        [1, 0],
      ],
      [side, 1, -0.99, 0.5],
    );
    for (const method of ['auto', 'lemke']) {
      const { status, message, certificate = [] } = solveLcp({ M, q }, named(method));
      expect([status, message]).toEqual(['infeasible', expect.stringContaining('rows 3 and 4')]);
      expect(Array.from(certificate, Math.sign)).toEqual([0, 0, 0, 1, 1, 0]);
      expect(Math.max(...image(flip(M), certificate))).toBeLessThan(1e-14);
    }
  });

  test.each([
    [
      'in a side',
      conditions(
        [
          [1, 0],
          [-1, 0],
          [1, 1],
        ],
        [0.1 + 0.2 - 0.3, 0, 1],
      ),
    ],
    ['between sides', conditions([[1], [-3]], [0.3333333334, -1])],
    [
      'against a bound',
      {
        M: [
          [0, 0],
          [1, 0],
        ],
        q: [0, -(0.1 + 0.2)],
        upper: [0.3, Infinity],
      },
    ],
  ])('is not claimed for rounding %s', (_, problem) => {
    expect(solveLcp(problem).status).toBe('converged');
    for (const method of ['lemke', 'enumeration'])
      expect(solveLcp(problem, named(method)).status).not.toBe('infeasible');
  });

  test('is not claimed for a side that is small but meant', () => {
    expect([
      ...solveLcp({
        M: [
          [1, 0],
          [1, 1],
        ],
        q: [-1e-20, -1],
      }).x,
    ]).toEqual([1e-20, 1]);
  });

  test('is proved for a small block of a large problem, which is also solved alone', () => {
    const grid = stencil(30, 2, -1, 4.5, -1);
    const solve = (block: Rows, sides: number[]) => {
      const M = {
        rows: 902,
        cols: 902,
        row: Array.from(grid.row),
        col: Array.from(grid.col),
        value: Array.from(grid.value),
      };
      block.flat().forEach((value, k) => {
        M.row.push(900 + (k >> 1));
        M.col.push(900 + (k % 2));
        M.value.push(value);
      });
      return solveLcp({ M, q: [...list(900, Math.sin), ...sides] });
    };
    expect(
      solve(
        [
          [0, 1],
          [0, 1],
        ],
        [-1, 1],
      ),
    ).toMatchObject({ status: 'infeasible', message: expect.stringContaining('rows 900 and 901') });
    const { status, x } = solve(
      [
        [-1, 2],
        [3, -1],
      ],
      [-1, -2],
    );
    expect([status, gap(x.slice(900), [1, 1]) < 1e-14]).toEqual(['converged', true]);
  });
});

test.each([500, 3000])('a solution that decays to underflow is found, in %d unknowns', (n) => {
  const { status, x } = solveLcp({ M: stencil(n, 1, -1, 4, -1), q: list(n, (i) => -+(i === 0)) });
  expect([
    status,
    gap(
      x,
      list(n, (i) => (2 - Math.sqrt(3)) ** (i + 1)),
    ) < 1e-13,
  ]).toEqual(['converged', true]);
});

test('the sparsest solution of a small block survives a large one', () => {
  expect([
    ...solveSparsestLcp({
      M: beside(
        [
          [1, 2],
          [2, 4],
        ],
        1,
      ),
      q: [-1, -2, -1e12],
    }).x,
  ]).toEqual([0, 0.5, 1e12]);
});

describe('solveSimplicialQp', () => {
  /** With x = A y, the program's conditions are those of a planted problem in y. */
  function cone(next: Next) {
    const Q = gramRows(6, 6, 0.5, next);
    const signs = list(6, () => Math.sign(next()));
    const { q, x: y } = plant(inUnits(Q, signs, signs), next);
    return {
      Q,
      b: product(q, signs),
      A: inUnits(
        identity(6),
        signs,
        list(6, () => 1),
      ),
      x: product(y, signs),
    };
  }

  test('does not depend on units or on an unrelated large part, and stays at its own answer', () =>
    forSeeds(40, (next) => {
      const { Q, b, A, x } = cone(next);
      const units = powers(6, next);
      const cost = units.map((unit) => unit * 1e-15);
      const problem = {
        Q: beside(inUnits(Q, cost, units), 1),
        b: [...product(b, cost), -1e15],
        A: beside(
          inUnits(
            A,
            units.map((unit) => 1 / unit),
            powers(6, next),
          ),
          1,
        ),
      };
      const result = solveSimplicialQp(problem);
      expect([result.status, gap(product(result.x, units), x) < 1e-10]).toEqual(['converged', true]);
      expect(solveSimplicialQp({ ...problem, y0: result.y }).x).toEqual(result.x);
      expect(gap(product(solveSimplicialQp({ ...problem, x0: result.x }).x, units), x)).toBeLessThan(1e-10);
    }));

  test.each([{ signal: AbortSignal.abort() }, { maxEvaluations: 1 }, { maxIterations: 0 }, { timeLimit: 0 }])(
    'returns x = A y when it is stopped by %o',
    (options) => {
      const { x, y } = solveSimplicialQp({ Q: identity(3), b: [-2, -3, 1], A: [[2], [1], [1]], y0: [5] }, options);
      expect([...x, ...y]).toEqual([10, 5, 5, 5]);
    },
  );

  test('tells a flat direction from rounding in AᵀQ A and Aᵀb', () =>
    forSeeds(60, (next) => {
      const v = list(2, () => 2 + next());
      const Q = rowsOf(2, 2, (i, j) => v[i] * v[j]);
      const A = [
        [v[1] / 3, -1],
        [-v[0] / 3, 0],
      ];
      const level = solveSimplicialQp({ Q, A, b: v });
      expect([level.status, level.objective]).toEqual(['converged', expect.closeTo(-0.5, 9)]);
      expect(solveSimplicialQp({ Q, A, b: [-1, 0] })).toMatchObject({
        status: 'unbounded',
        message: expect.stringContaining('column 0'),
      });
    }));
});
