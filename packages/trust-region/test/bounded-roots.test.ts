import { nonlinearMethods, solveNonlinear } from '@orthant/trust-region';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gap, largest, list } from '../../../tooling/test/arithmetic';

/** Solves, and throws at any call outside the bounds. */
function solveInside(problem, options?) {
  const { lower = -Infinity, upper = Infinity } = problem;
  const guarded = (given) => (x) => {
    if (!x.every((value, j) => value >= (lower[j] ?? lower) && value <= (upper[j] ?? upper)))
      throw new Error(`called at ${x}`);
    return given(x);
  };
  return solveNonlinear(
    { ...problem, f: guarded(problem.f), jacobian: problem.jacobian && guarded(problem.jacobian) },
    options,
  );
}

const onBound = { f: ([x, y]) => [x ** 1.5 + x + y - 1, y - 1 - x], x0: [2, 0.5], lower: 0 };

test.each([
  [
    'a nearer root outside',
    { f: ([x, y]) => [(x + 0.5) * (x - 4), y - x * x], x0: [1, 1], lower: 0, upper: [5, 20] },
    [4, 16],
  ],
  ['a root on a bound', onBound, [0, 1]],
  [
    'a given Jacobian',
    {
      ...onBound,
      jacobian: ([x]) => [
        [1.5 * Math.sqrt(x) + 1, 1],
        [-1, 1],
      ],
    },
    [0, 1],
  ],
  ['a start where f is infinite', { f: ([x, y]) => [Math.log((x * y) / 6), x - y - 1], x0: [-1, 0], lower: 0 }, [3, 2]],
  [
    'a fixed unknown',
    { f: ([x, y, z]) => [x * y - z, x - y], x0: [1, 3, 0], lower: [0, 0, 4], upper: [9, 9, 4] },
    [2, 2, 4],
  ],
])('%s', (_, problem, root) => {
  const { status, x } = solveInside(problem);
  expect(status).toBe('converged');
  expect(gap(x, root)).toBeLessThan(1e-7);
});

test.each(Object.keys(nonlinearMethods))('%s honours bounds or refuses them', (method) => {
  const solve = () =>
    solveInside({ f: ([x, y]) => [x * x - 4, x + y - 5], x0: [3, 0], lower: 0, upper: 3 }, { method });
  if (/^(auto|newton|levenberg|homotopy)/.test(method)) expect(gap(solve().x, [2, 3])).toBeLessThan(1e-7);
  else expect(solve).toThrow(/cannot honour lower and upper/);
});

test('a box without a root is explained, and crossed bounds are refused', () => {
  const problem = { f: ([x, y]) => [x * x - 9, y], x0: [1, 1], lower: -2, upper: 2 };
  expect(solveInside(problem)).toMatchObject({
    status: 'local-minimum',
    message: expect.stringMatching(/bounds of unknown 0/),
  });
  expect(() => solveNonlinear({ ...problem, lower: [0, 3] })).toThrow(/lower\[1\] = 3/);
});

test('a planted root is found, inside the box or on it, in any unit', () => {
  const share = fc.integer({ min: 0, max: 4 }).map((k) => k / 4);
  const point = fc.array(share, { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(point, point, fc.constantFrom(1e-6, 1, 1e6), (root, start, unit) => {
      const image = (u) => list(3, (i) => (u[i] + 0.3) ** 2 + 0.2 * Math.sin(u[(i + 1) % 3]));
      const f = (x) => image(x.map((value) => value / unit)).map((value, i) => value - image(root)[i]);
      const { status, x } = solveInside({ f, x0: start.map((value) => value * unit), lower: 0, upper: unit });
      expect(status).toBe('converged');
      expect(largest(f(x))).toBeLessThan(1e-8);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a large sparse system takes fewer calls than it has unknowns', () => {
  const f = (c) => c.map((value, i) => (c[i - 1] ?? 1) - 2 * value + (c[i + 1] ?? 1) - 1e-3 * value ** 1.5);
  const { status, x, stats } = solveInside({ f, x0: list(2000, () => 0), lower: 0, upper: 1 });
  expect(status).toBe('converged');
  expect(largest(f(x))).toBeLessThan(1e-8);
  expect(stats.evaluations).toBeLessThan(500);
});
