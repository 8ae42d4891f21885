// Finishing on the active set.
import { expect, test } from 'vitest';
import { image, list, rowsOf, uniform } from '../../../tooling/test/arithmetic';
import { solveSocp } from '../src';
import { planted } from './programs';

const seeds = list(12, (seed) => seed + 1);

test.each(seeds)('a blend that nothing asks for ends at zero, beside one that is in demand (seed %i)', (seed) => {
  const next = uniform(seed);
  const n = 20;
  const size = 10 ** (4 * next());
  // Unknown 0 is in demand. Unknown 1 is the sum of the rest, which must meet limits on their average qualities.
  const A = [list(n, (j) => (j === 0 ? 0 : j === 1 ? -1 : 1))];
  const G = rowsOf(8, n, (_, j) => (j < 2 ? 0 : next() - 0.2));
  const P = rowsOf(n, n, (i, j) => (i === j ? size * (1 + i) : 0));
  const c = list(n, (j) => (j === 0 ? -3 * size : 0));
  const result = solveSocp(
    { P, c, A, b: [0], G, h: list(8, () => 0), lower: 0, upper: 50 },
    { method: 'interior-point' },
  );
  expect(result.status).toBe('converged');
  expect(result.x[0]).toBeCloseTo(3, 13);
  expect(Array.from(result.x.subarray(1), Math.abs)).toEqual(list(n - 1, () => 0));
  expect(result.stats.factorizations).toBeLessThanOrEqual(30);
});

test('a floor under such a blend is kept', () => {
  const A = [[0, -1, 1, 1]];
  const P = rowsOf(4, 4, (i, j) => (i === 0 && j === 0 ? 1 : 0));
  const problem = { P, c: [-3, 0, 0, 0], A, b: [0], lower: [0, 2, 0, 0], upper: 50 };
  const { status, x } = solveSocp(problem, { method: 'interior-point' });
  expect(status).toBe('converged');
  expect(x[1]).toBeGreaterThanOrEqual(2);
  expect(Math.abs(image(A, [...x])[0])).toBeLessThanOrEqual(1e-14 * x[1]);
});

test('finishing takes few factorizations', () => {
  const extra = list(40, (seed) => {
    const { status, iterations, stats } = solveSocp(planted(seed, 'converged').problem, { method: 'interior-point' });
    expect(status).toBe('converged');
    return stats.factorizations - iterations;
  });
  expect(extra.reduce((total, count) => total + count) / extra.length).toBeLessThanOrEqual(3.3);
});

test.each([0.02, 0.03, 0.04])('nonnegative least squares recovers exact peaks of width %f', (width) => {
  const n = 120;
  const K = rowsOf(n, 200, (j, i) => Math.exp(-(((i / 200 - j / n) / width) ** 2)));
  const peaks = list(n, (j) => (j === 30 ? 3e4 : j === 80 ? 100 : 0));
  const P = K.map((column) => image(K, column));
  const { status, x } = solveSocp({ P, c: image(P, peaks).map((value) => -value), lower: 0 });
  expect(status).toBe('converged');
  peaks.forEach((height, j) => expect(x[j]).toBeCloseTo(height, 3));
});
