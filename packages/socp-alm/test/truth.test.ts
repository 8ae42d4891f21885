// `converged` and `infeasible` on data in the user's own units.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flip, gramRows, image, inner, list, rowsOf, uniform, type Rows } from '../../../tooling/test/arithmetic';
import { complementarySolutionExists } from '../../../tooling/test/exact';
import { solveSocp, type SocpProblem } from '../src';

const eye = (n: number, value = 1) => rowsOf(n, n, (i, j) => (i === j ? value : 0));
type Kind = 'linear' | 'quadratic' | 'cone';
const kinds: Kind[] = ['linear', 'quadratic', 'cone'];

/** A program with one solution, of size 1. */
function program(kind: Kind, next: () => number) {
  const n = 5;
  const x = list(n, () => Math.sign(next()) * (1 + next() / 2));
  const P = kind === 'linear' ? eye(n, 0) : gramRows(n, n, 1, next);
  const binding = kind === 'linear' ? n : 2;
  const s = [...list(binding, () => 0), 1, 2, ...(kind === 'cone' ? [1, 0.6, 0.8] : [])];
  const z = [...list(binding, () => 1 + next() / 2), 0, 0, ...(kind === 'cone' ? [1, -0.6, -0.8] : [])];
  const G = rowsOf(s.length, n, (i, j) => next() + (i === j ? 3 : 0));
  const c = image(P, x).map((value, j) => -value - inner(flip(G)[j], z));
  const cones = [...list(binding + 2, () => 1), ...(kind === 'cone' ? [3] : [])];
  return { x, problem: { P, c, G, h: image(G, x).map((value, i) => value + s[i]), cones } };
}
type Problem = ReturnType<typeof program>['problem'];

function expectAnswer(problem: SocpProblem, x: number[], limits: number[]) {
  const result = solveSocp(problem);
  expect(result.status).toBe('converged');
  x.forEach((value, j) => expect(Math.abs(result.x[j] - value)).toBeLessThanOrEqual(limits[j]));
  return result;
}

function forPrograms(kind: Kind, check: (x: number[], problem: Problem, next: () => number) => void) {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const next = uniform(seed);
      const { x, problem } = program(kind, next);
      check(x, problem, next);
    }),
    { numRuns: 30 },
  );
}

describe.each(kinds)('the answer of a %s program does not depend on', (kind) => {
  test('the units', () =>
    forPrograms(kind, (x, { P, c, G, h, cones }, next) => {
      const unit = () => 10 ** (9 * next());
      const [col, cost, row] = [x.map(unit), unit() ** 2, cones.flatMap((size) => Array<number>(size).fill(unit()))];
      const restated = {
        P: P.map((line, i) => line.map((entry, j) => (cost * entry) / (col[i] * col[j]))),
        c: c.map((value, j) => (cost * value) / col[j]),
        G: G.map((line, i) => line.map((entry, j) => (row[i] * entry) / col[j])),
        h: h.map((value, i) => row[i] * value),
        cones,
      };
      expectAnswer(
        restated,
        x.map((value, j) => value * col[j]),
        col.map((size) => 1e-9 * size),
      );
    }));

  test('the origin', () =>
    forPrograms(kind, (x, { P, c, G, h, cones }, next) => {
      const origin = x.map(() => Math.round(10 ** (7.5 + 2 * next())));
      const moved = {
        P,
        c: c.map((value, j) => value - inner(P[j], origin)),
        G,
        h: h.map((value, i) => value + inner(G[i], origin)),
        cones,
      };
      expectAnswer(
        moved,
        x.map((value, j) => value + origin[j]),
        x.map(() => 1e-3),
      );
    }));

  test.each(['unrelated', 'tied by a row with room', 'tied by a row that binds'])('a large part that is %s', (how) =>
    forPrograms(kind, (x, { P, c, G, h, cones }, next) => {
      const far = 10 ** (10 + 2 * next());
      const wider = (M: Rows) => M.map((line) => [...line, 0]);
      const last = (first: number, own: number) => [...x.map((_, j) => (j === 0 ? first : 0)), own];
      const binds = how === 'tied by a row that binds';
      const larger = {
        P: [...wider(P), last(0, binds || next() < 0 ? 0 : 1)],
        c: [...c.map((value, j) => (binds && j === 0 ? value + 1 : value)), 1],
        G: [...wider(G), last(binds ? -1 : 0, -1), last(how === 'tied by a row with room' ? 1 : 0, 1)],
        h: [...h, -far, 3 * far],
        cones: [...cones, 1, 1],
      };
      expectAnswer(larger, [...x, binds ? far - x[0] : far], [...x.map(() => 1e-7), 1e-12 * far]);
    }),
  );

  test.each([1e20, 1e30])('bounds of %d', (bound) =>
    forPrograms(kind, (x, { P, c, G, h, cones }) => {
      const boxed = {
        P,
        c,
        G: [...G, ...eye(5), ...eye(5, -1)],
        h: [...h, ...list(10, () => bound)],
        cones: [...cones, ...list(10, () => 1)],
      };
      expectAnswer(
        boxed,
        x,
        x.map(() => 1e-9),
      );
    }),
  );

  test('starting from it', () =>
    forPrograms(kind, (_, problem) => {
      const { x, z } = solveSocp(problem);
      expect(solveSocp({ ...problem, x0: x, z0: z })).toMatchObject({ x, iterations: 0, converged: true });
    }));
});

test.each([1e2, 1e5, 1e10, 1e15])('a projection with an entry of %d is exact, also at a degenerate bound', (large) => {
  const { x } = solveSocp({
    P: eye(4),
    c: [-large, -1, 1, 0],
    constant: large ** 2 / 2,
    G: eye(4, -1),
    h: [0, 0, 0, 0],
  });
  expect([...x]).toEqual([large, 1, 0, 0]);
});

test('an answer that rests on a huge bound says how to write none', () => {
  const { x, message } = solveSocp({
    c: [-1, 1],
    G: [
      [1, 0],
      [0, -1],
      [-1, 1],
    ],
    h: [1e30, -2, 0],
  });
  expect([[...x], message]).toEqual([[1e30, 2], expect.stringMatching(/Row 0 of G.*Infinity/)]);
});

test('a tiny bound is kept, though it could be a rounding error', () => {
  expect(solveSocp({ c: [1], G: [[-1], [1]], h: [-1e-20, 1] }).x[0]).toBe(1e-20);
});

describe('a conflict', () => {
  const one = expect.closeTo(1, 14);

  test.each([1, 1e4, 1e8, 1e12, 1e20])('is found and named beside a side of %d', (large) => {
    for (const tie of [0, 1]) {
      const result = solveSocp({
        c: [1, 1],
        G: [
          [-1, -tie],
          [0, -1],
          [0, 1],
        ],
        h: [-large, -1, 0.99],
      });
      expect([result.status, result.message]).toEqual(['infeasible', expect.stringContaining('rows 1 and 2 of G')]);
      expect([...result.certificate!]).toEqual([0, one, one]);
    }
  });

  test('of ten seconds is found in Unix time', () => {
    const result = solveSocp({
      c: [0, 1],
      G: [
        [-1, 0],
        [1, -1],
        [-1, 1],
      ],
      h: [-1.7e9, -60, 50],
    });
    expect([result.status, ...result.certificate!]).toEqual(['infeasible', 0, one, one]);
  });

  test.each([1e-6, 1, 1e6])('that is only the rounding of data of size %d is none', (unit) => {
    const A = [
      [1, 1, 0],
      [3, 3, 0],
      [0, 7, 7],
      [0, 1, 1],
    ];
    const b = [0.3333333333, 1, 5, 0.7142857143].map((value) => value * unit);
    expectAnswer(
      { c: [1, 3, 1], A, b, G: eye(3, -1), h: [0, 0, 0] },
      [unit / 3, 0, (5 * unit) / 7],
      list(3, () => 1e-9 * unit),
    );
    const gap = {
      c: [1, 1],
      G: [
        [-1, 0],
        [1, 0],
        [0, -1],
      ],
      h: [(0.3 - (0.1 + 0.2)) * unit, 0, unit],
    };
    expectAnswer(
      gap,
      [0, -unit],
      list(2, () => 1e-15 * unit),
    );
    expectAnswer({ c: [1], G: [[-1], [1]], h: [-(0.1 + 0.2) * unit, 0.3 * unit] }, [0.3 * unit], [1e-15 * unit]);
  });
});

test('dependent equalities that agree to ten digits are solved', () => {
  const anyRow = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(anyRow, fc.integer({ min: 3, max: 97 }), fc.integer({ min: -6, max: 6 }), (row, times, decade) => {
      const side = 10 ** decade;
      const result = solveSocp({
        c: [row[0], 2 * row[1], 3 * row[2]],
        A: [row, row.map((value) => times * value)],
        b: [Number((side / times).toPrecision(10)), side],
        G: rowsOf(3, 3, (i, j) => (i === j ? -1 : 0)),
        h: [0, 0, 0],
      });
      expect(result.status).toBe('converged');
      expect((result.x[0] * times * row[0]) / side).toBeCloseTo(1, 8);
    }),
    { seed: 10, numRuns: 40 },
  );
});

test('weak couplings do not wipe out the curvature of a chain of bodies in contact', () => {
  // Each contact touches its own two bodies, and the others only through terms of 1e-8, 1e-16, …
  const next = uniform(3);
  const n = 12;
  const P = rowsOf(3 * n, 3 * n, (i, j) => (i === j ? 64 : 0));
  const G = rowsOf(3 * (n - 1), 3 * n, (i, j) => {
    const apart = Math.floor(j / 3) - Math.floor(i / 3);
    return (
      next() *
      (apart === 0 || apart === 1 ? (i % 3 === j % 3 ? 1 : 1e-8) : apart > 1 ? 1e-8 ** Math.min(4, apart - 1) : 0)
    );
  });
  const result = solveSocp({
    P,
    c: list(3 * n, (j) => (j % 3 === 0 ? 16 : 1e-15) * next()),
    G,
    h: G.map(() => 0),
    cones: list(n - 1, () => 3),
  });
  expect([result.status, result.iterations < 25]).toEqual(['converged', true]);
});

test('cone sizes beyond 32 bits are refused', () => {
  expect(() => solveSocp({ c: [1], G: [[1]], h: [1], cones: [2 ** 32 + 1] })).toThrow(/cones/);
});

test.each([0, 30])('small linear programs in units of 2^±%d end as exact enumeration says', (spread) => {
  /** Whether min cᵀx over G x ≤ h and x ≥ 0 is attained, by its complementarity problem. */
  const isAttained = (c: number[], G: Rows, h: number[]) => {
    const n = c.length;
    const minusM = rowsOf(n + h.length, n + h.length, (i, j) =>
      i < n === j < n ? 0 : i < n ? -G[j - n][i] : G[i - n][j],
    );
    return complementarySolutionExists(eye(n + h.length), minusM, [...c, ...h]);
  };
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const next = uniform(seed);
      const small = () => Math.round(2.4 * next()) + 0;
      const [col, row] = [3, 3].map((count) => list(count, () => 2 ** Math.round(spread * next())));
      const G = rowsOf(3, 3, (i, j) => small() * row[i] * col[j]);
      const c = col.map((unit) => small() * unit);
      const h = row.map((unit) => small() * unit);
      const expected = isAttained(c, G, h) ? 'converged' : isAttained([0, 0, 0], G, h) ? 'unbounded' : 'infeasible';
      expect(solveSocp({ c, G: [...G, ...eye(3, -1)], h: [...h, 0, 0, 0] }).status).toBe(expected);
    }),
    { numRuns: 150 },
  );
});
