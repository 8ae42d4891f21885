// The simplex method and the presolve.
import { InputError } from '@orthant/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flip, image, inner, list, rowsOf, uniform } from '../../../tooling/test/arithmetic';
import { solveLp, solveQp, solveSocp, type SocpOptions, type SocpResult } from '../src';

type Outcome = 'converged' | 'infeasible' | 'unbounded';

/** A sparse program in small integers with a planted outcome. It is degenerate, and has dependent and parallel rows. */
function planted(seed: number, outcome: Outcome, size = 25, far = Infinity) {
  const next = uniform(seed);
  const pick = (count: number) => Math.floor(Math.abs(next()) * 1e6) % count;
  const n = 3 + pick(size);
  const x = list(n, () => pick(2) * (pick(7) - 3));
  const ray = list(n, (j) => (outcome !== 'unbounded' ? 0 : j === 0 ? 1 : pick(3) - 1));
  const row = () => {
    const entries = list(n, () => (pick(n) < 3 ? pick(7) - 3 : 0));
    entries[0] -= inner(entries, ray);
    return entries;
  };
  const A = [row(), row(), ...list(pick(n >> 1), () => 0).map(row)];
  A.push(A[0].map((entry, j) => entry - 2 * A[1][j]));
  const G = list(1 + pick(size), () => 0).map(row);
  G.push(G[0].map((entry) => -3 * entry));
  const room = G.map(() => pick(2) * pick(4));
  const b = image(A, x);
  const h = image(G, x).map((value, i) => value + room[i]);
  const lower = x.map((value, j) => (ray[j] < 0 || pick(4) === 0 ? -far : value - pick(2)));
  const upper = x.map((value, j) => (ray[j] > 0 || pick(2) === 0 ? far : value + pick(2)));
  const w = [...A.map(() => pick(5) - 2), ...room.map((gap) => (gap ? 0 : pick(3)))];
  const c = image(flip([...A, ...G]), w).map(
    (value, j) => pick(3) * (Number(lower[j] === x[j]) - Number(upper[j] === x[j])) - value,
  );
  if (outcome === 'unbounded') c[0] -= inner(c, ray) + 1;
  if (outcome === 'infeasible') {
    h.push(-inner(w, [...b, ...h]) - 0.5);
    G.push(image(flip([...A, ...G]), w).map((value) => -value));
  }
  return { problem: { c, A, b, G, h, lower, upper }, x };
}
type Problem = ReturnType<typeof planted>['problem'];

function expectOptimal({ c, A, b, G, h, lower, upper }: Problem, result: SocpResult, P?: number[][]) {
  const { x, y, z, boundMultipliers } = result;
  expect(result.status).toBe('converged');
  // Without an interior the multipliers have no bound, and the gradient is rounded at their size.
  const size = P ? Math.max(1, ...y.map(Math.abs), ...z) : 1;
  const errors = [
    ...image(A, x).map((value, i) => Math.abs(value - b[i])),
    ...image(G, x).map((value, i) => (z[i] === 0 ? value - h[i] : Math.max(-z[i], Math.abs(value - h[i])))),
    ...image(flip([...A, ...G]), [...y, ...z]).map(
      (value, j) => Math.abs(value + c[j] + boundMultipliers[j] + (P ? inner(P[j], x) : 0)) / size,
    ),
    ...boundMultipliers.map((value, j) => value && Math.abs(x[j] - (value > 0 ? upper[j] : lower[j]))),
    ...x.map((value, j) => Math.max(lower[j] - value, value - upper[j])),
  ];
  expect(Math.max(...errors)).toBeLessThan(1e-9);
}

function forSeeds(check: (seed: number) => void, numRuns = 60) {
  fc.assert(fc.property(fc.nat(), check), { numRuns });
}

/** Every source serves every sink at the same price or at one more, so that there are many ties. */
function transport(size: number) {
  const next = uniform(1);
  const A = rowsOf(2 * size, size * size, (i, j) => Number(i === Math.floor(j / size) || i === size + (j % size)));
  return { c: list(size * size, () => (next() > 0 ? 1 : 2)), A, b: list(2 * size, () => 7), lower: 0 };
}

describe.each([true, false])('the simplex method with presolve %s', (presolve) => {
  const options: SocpOptions = { method: 'simplex', presolve };

  test.each([Infinity, 1e30])('meets the optimality conditions, with %d for no bound', (far) =>
    forSeeds((seed) => {
      const { problem } = planted(seed, 'converged', 25, far);
      expectOptimal(problem, solveLp(problem, options));
    }),
  );

  test('finds the planted objective in wild units, where the dependent rows agree only to rounding', () =>
    forSeeds((seed) => {
      const { problem, x } = planted(seed, 'converged', 80);
      const next = uniform(seed);
      const unit = () => 10 ** (6 * next());
      const [col, ofA, ofG] = [x, problem.b, problem.h].map((entries) => entries.map(unit));
      const times = (v: number[], units: number[], power = 1) => v.map((entry, k) => entry * units[k] ** power);
      const rows = (M: number[][], units: number[]) => M.map((row, i) => times(row, col).map((a) => a * units[i]));
      const restated = {
        c: times(problem.c, col),
        A: rows(problem.A, ofA),
        b: times(problem.b, ofA),
        G: rows(problem.G, ofG),
        h: times(problem.h, ofG),
        lower: times(problem.lower, col, -1),
        upper: times(problem.upper, col, -1),
      };
      const { status, objective } = solveLp(restated, options);
      expect(status).toBe('converged');
      expect(objective).toBeCloseTo(inner(problem.c, x), 7);
    }, 30));

  test('proves a conflict', () =>
    forSeeds((seed) => {
      const { problem } = planted(seed, 'infeasible');
      const { A, b, G, h, lower, upper } = problem;
      const { status, certificate = [] } = solveLp(problem, options);
      expect(status).toBe('infeasible');
      const w = [...certificate].slice(0, b.length + h.length);
      const ofBounds = [...certificate].slice(w.length);
      image(flip([...A, ...G]), w).forEach((value, j) => expect(value + ofBounds[j]).toBeCloseTo(0, 11));
      expect(Math.min(...w.slice(b.length))).toBeGreaterThanOrEqual(0);
      const sides = ofBounds.map((value, j) => value && (value > 0 ? upper[j] : lower[j]));
      expect(inner(w, [...b, ...h]) + inner(ofBounds, sides)).toBeLessThan(0);
    }, 30));

  test('finds a ray', () =>
    forSeeds((seed) => {
      const { problem } = planted(seed, 'unbounded');
      const { status, certificate = [] } = solveLp(problem, options);
      expect(status).toBe('unbounded');
      expect(inner(problem.c, certificate)).toBeLessThan(0);
      const errors = [...image(problem.A, certificate).map(Math.abs), ...image(problem.G, certificate)];
      expect(Math.max(...errors)).toBeLessThan(1e-11);
    }, 30));

  test('ends on a vertex, whose zeros are zeros', () => {
    const { x } = solveLp(transport(12), options);
    expect(new Set(x)).toEqual(new Set([0, 7]));
  });

  test('does not cycle on the example of Beale', () => {
    const G = [
      [0.25, -8, -1, 9],
      [0.5, -12, -0.5, 3],
      [0, 0, 1, 0],
    ];
    expect(solveLp({ c: [-0.75, 20, -0.5, 6], G, h: [0, 0, 1], lower: 0 }, options).objective).toBeCloseTo(-1.25, 14);
  });
});

test('a blend of vertices is pushed to one of them', () => {
  const problem = transport(12);
  const blend = solveLp(problem, { method: 'interior-point', tolerance: 1e-6 });
  const x0 = blend.x.map((value) => 0.999 * value);
  const { x, objective } = solveLp({ ...problem, x0, y0: blend.y });
  expect(new Set(x)).toEqual(new Set([0, 7]));
  expect(objective).toBe(12 * 7);
});

test('a warm start saves most of the pivots after a small change', () => {
  let cold = 0;
  let warm = 0;
  for (let seed = 0; seed < 10; seed++) {
    const { problem } = planted(seed, 'converged', 100);
    const { x, y, z } = solveLp(problem);
    const changed = { ...problem, h: problem.h.map((side, i) => side + 0.01 * (i % 2)) };
    const result = solveLp({ ...changed, x0: x, y0: y, z0: z });
    expectOptimal(changed, result);
    warm += result.stats.innerIterations;
    cold += solveLp(changed, { method: 'simplex', presolve: false }).stats.innerIterations;
  }
  expect(warm).toBeLessThan(cold / 2);
});

test('the presolve of a quadratic program gives back all multipliers', () =>
  forSeeds((seed) => {
    const { problem, x } = planted(seed, 'converged');
    const P = rowsOf(x.length, x.length, (i, j) => (i < 3 && j < 3 ? 1 + Number(i === j) : 0));
    const quadratic = { ...problem, c: problem.c.map((cost, j) => cost - inner(P[j], x)) };
    expectOptimal(quadratic, solveQp({ ...quadratic, P }), P);
  }));

test('the presolve alone solves a chain of doubleton inequalities', () => {
  const G = rowsOf(40, 40, (i, j) => (j === i ? 1 : j === i - 1 ? -2 : 0));
  const result = solveLp({ c: list(40, (j) => (j === 39 ? -1 : 0)), G, h: list(40, (i) => Number(i === 0)), lower: 0 });
  expect(result).toMatchObject({ converged: true, objective: -(2 ** 39), stats: { innerIterations: 0 } });
});

test('the simplex method refuses P and cones', () => {
  expect(() => solveQp({ P: [[1]], c: [1] }, { method: 'simplex' })).toThrow(InputError);
  expect(() => solveSocp({ c: [1], G: [[0], [1]], h: [1, 0], cones: [2] }, { method: 'simplex' })).toThrow(/linear/);
});
