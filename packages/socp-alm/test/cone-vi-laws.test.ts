import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gap, image, inner, list, minus, rowsOf, uniform } from '../../../tooling/test/arithmetic';
import { solveConeVi } from '../src';

const N = 5;
/** At the solution a scalar row binds, another is idle, and a cone of size 3 binds. */
const slack = [0, 1, 1, 0.6, 0.8];
const multipliers = [1, 0, 1, -0.6, -0.8];
const ones = list(N, () => 1);

/** A monotone inequality with a planted solution, in the unknowns origin + unit x, and an unrelated unknown at `far`. */
function planted(seed: number, { unit = ones, row = ones, size = 1, origin = list(N, () => 0), far = 1 }) {
  const next = uniform(seed);
  const A = rowsOf(N, N, (i, j) => (i === j ? 4 : next() / 2));
  const G = rowsOf(N, N, (i, j) => Number(i === j) + next() / 2);
  const solution = list(N, () => 1 + next() / 2);
  const map = (x: number[]) => image(A, x).map((value, j) => value + x[j] ** 3 / 2);
  const b = map(solution).map(
    (value, j) =>
      value +
      inner(
        G.map((line) => line[j]),
        multipliers,
      ),
  );
  const h = image(G, solution).map((value, i) => value + slack[i]);
  const plain = (y: ArrayLike<number>) => list(N, (j) => (y[j] - origin[j]) / unit[j]);
  return {
    f: (y: Float64Array) => [...minus(map(plain(y)), b).map((value, j) => (size * value) / unit[j]), y[N]],
    g: (y: Float64Array) => [
      ...minus(image(G, plain(y)), h).map((value, i) => row[Math.min(i, 2)] * value),
      far - y[N],
    ],
    cones: [1, 1, 3, 1],
    x0: [...origin.map((value, j) => value + unit[j] * (1 + next())), far / 2],
    errorAt: (y: Float64Array) => Math.max(gap(plain(y), solution), Math.abs(y[N] / far - 1)),
  };
}

const power = (min: number, max: number) => fc.integer({ min, max }).map((k) => 10 ** k);
const powers = (min: number, max: number) => fc.array(power(min, max), { minLength: N, maxLength: N });

test.each([
  ['the units of the unknowns', fc.record({ unit: powers(-9, 9) }), 1e-6],
  ['the units of F and g', fc.record({ row: powers(-9, 9), size: power(-12, 12) }), 1e-6],
  ['the origin', fc.record({ origin: powers(3, 9) }), 1e-4],
  ['an unrelated unknown', fc.record({ far: power(4, 8) }), 1e-6],
])('solveConeVi does not depend on %s, and stays at its answer', (_, restatements, limit) => {
  fc.assert(
    fc.property(fc.nat(1000), restatements, (seed, restatement) => {
      const { errorAt, ...problem } = planted(seed, restatement);
      const first = solveConeVi(problem);
      const again = [null, first.multipliers].map((multipliers0) =>
        solveConeVi({ ...problem, x0: first.x, multipliers0 }),
      );
      for (const { status, x } of [first, ...again]) {
        expect(status).toBe('converged');
        expect(errorAt(x)).toBeLessThan(limit);
      }
    }),
    { numRuns: 10 },
  );
});

test.each([1e10, 1e12])('a small nonlinear part is solved beside an unknown of %d', (far) => {
  const { errorAt, ...problem } = planted(0, { far });
  const { status, x, multipliers: multipliers0 } = solveConeVi(problem);
  expect(status).toBe('converged');
  expect(errorAt(x)).toBeLessThan(1e-6);
  expect(solveConeVi({ ...problem, x0: x, multipliers0 }).iterations).toBe(0);
});
