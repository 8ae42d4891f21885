import { analyzeAve, aveToLcp, lcpToAve, solveAve, tuneAve, type AveOptions } from '@orthant/ave-solvers';
import { solveLcp } from '@orthant/lcp-ipm';
import { generate } from '@orthant/testproblems';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gap, list, rowsOf, stencil, uniform } from '../../../tooling/test/arithmetic';
import { plant, wave } from './equations';

const holding = (A: number[][]) =>
  analyzeAve({ A, b: [1, 1] })
    .conditions.filter(({ holds }) => holds)
    .map(({ id }) => id);

test('the estimates match the spectrum of a tridiagonal matrix', () => {
  const n = 50;
  const [low, high] = [-1, 1].map((sign) => 4 + sign * 2 * Math.cos(Math.PI / (n + 1)));
  const analysis = analyzeAve(
    plant(
      { A: stencil(n, 1, -1, 4, -1) },
      list(n, () => 1),
    ),
  );
  expect(analysis.unique).toBe('proven');
  expect(analysis.conditions.find(({ id }) => id === 'norms')?.value).toBeCloseTo(1 / low, 5);
  expect(analysis.conditionNumber).toBeCloseTo(high / (low - 1), 3);
});

test('it tells proofs from estimates, and claims nothing on the boundary', () => {
  expect(
    holding([
      [2, 5],
      [0, 2],
    ]),
  ).toEqual(['comparison']);
  expect(
    analyzeAve({
      A: [
        [0, 2],
        [-2, 0],
      ],
      b: [1, 1],
    }).unique,
  ).toBe('estimated');
  expect(
    holding([
      [1, 0],
      [0, 1],
    ]),
  ).toEqual([]);
  expect(analyzeAve({ A: [[0.5]], b: [1] })).toMatchObject({
    unique: 'unknown',
    guaranteed: [],
    conditionNumber: undefined,
  });
});

test('every guaranteed method converges', () => {
  let runs = 0;
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: -8, max: 8 }), fc.boolean(), (seed, diagonal, general) => {
      const next = uniform(seed);
      const problem = {
        A: rowsOf(4, 4, (i, j) => next() + (i === j ? diagonal : 0)),
        B: general ? rowsOf(4, 4, next) : undefined,
        b: list(4, next),
        x0: list(4, () => 10 * next()),
      };
      for (const method of analyzeAve(problem).guaranteed) {
        expect(solveAve(problem, { method, maxIterations: 1e5 } as AveOptions).status, method).toBe('converged');
        runs++;
      }
    }),
  );
  expect(runs).toBeGreaterThan(300);
});

// The counts are those of an independent SciPy implementation, searched on a grid.
test.each([
  ['relaxed-modified-newton', 13, 8],
  ['sor-like', 79, 11],
  ['douglas-rachford', 12, 8],
])('tuning %s takes it from %d iterations to at most %d', (method, standard, best) => {
  const { problem } = generate('lcp-grid-symmetric', { m: 20, mu: 4, start: 'one-zero' });
  const tuning = tuneAve(problem, { method, tolerance: 1e-7 } as AveOptions);
  expect(tuning.defaultIterations).toBe(standard);
  expect(solveAve(problem, tuning.options)).toMatchObject({ converged: true, iterations: tuning.result.iterations });
  expect(tuning.result.iterations).toBeLessThanOrEqual(best);
});

test('tuning keeps given parameters, and refuses a method without any', () => {
  const problem = plant({ A: stencil(5, 2, -1, 6, -1) }, wave(25));
  expect(tuneAve(problem, { method: 'aor', r: 0.5 }).options).toMatchObject({ r: 0.5 });
  expect(() => tuneAve(problem, { method: 'picard' })).toThrow(/no free parameter/);
});

test('conversions carry solutions both ways', () => {
  const { problem, recover } = lcpToAve({
    M: [
      [2, 1],
      [1, 2],
    ],
    q: [-4, 1],
  });
  expect(gap(recover(solveAve(problem).x), [2, 0])).toBeLessThan(1e-7);
  for (const A of [stencil(3, 2, -1.5, 6, -0.5), rowsOf(9, 9, (i, j) => (i === j ? 5 : Math.sin(i + 2 * j) / 3))]) {
    const conversion = aveToLcp(plant({ A }, wave(9)));
    expect(gap(conversion.recover(solveLcp(conversion.problem).x), wave(9))).toBeLessThan(1e-7);
  }
  expect(() => lcpToAve({ M: [[1]], q: [1], upper: [2] } as never)).toThrow(/upper/);
});
