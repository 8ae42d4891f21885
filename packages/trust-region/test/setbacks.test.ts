import { measureNoise } from '@orthant/derivatives/internal';
// What the solvers do when memory runs out, derivatives fail or f is noisy.
import { generate } from '@orthant/testproblems';
import {
  leastSquaresMethods,
  minimize,
  minimizeMethods,
  solveLeastSquares,
  solveNonlinear,
} from '@orthant/trust-region';
import { describe, expect, it, test } from 'vitest';
import { gap, length, list, uniform } from '../../../tooling/test/arithmetic';
import { limitFactorsTo } from '../../../tooling/test/memory';

/** n pairs of readings 0.1 either side of a planted value. Each unknown has the standard error 0.1. */
const planted = list(120, (j) => 1 + j / 100);
const pairs = (x: Float64Array) => planted.flatMap((value, j) => [x[j] - value - 0.1, x[j] - value + 0.1]);

describe('factors that do not fit in memory', () => {
  it('leave a system to the matrix-free methods', () => {
    limitFactorsTo(100);
    const { problem } = generate('broyden-tridiagonal', { n: 150 });
    const { x, stats } = solveNonlinear(problem);
    expect(stats.tried).toEqual(['newton', 'newton-krylov']);
    expect(length(problem.f(x))).toBeLessThan(1e-8);
  });

  it('are named as the cause when those fail too', () => {
    limitFactorsTo(10);
    const f = (x: Float64Array) => x.map((t) => t + (t < 0 ? -1 : 1));
    const { message, stats } = solveNonlinear({ f, x0: list(20, (j) => 1 + j) });
    expect(stats.tried).toEqual(['newton', 'newton-krylov', 'tensor', 'curvilinear']);
    expect(message).toMatch(/do not fit in memory/);
  });

  it('leave a fit to conjugate gradients', () => {
    limitFactorsTo(10);
    const { converged, x, stats } = solveLeastSquares({ f: pairs, x0: planted.map(() => 0) });
    expect([converged, stats.innerIterations > 0]).toEqual([true, true]);
    expect(gap(x, planted)).toBeLessThan(1e-8);
  });

  it('leave a minimum to L-BFGS', () => {
    limitFactorsTo(10);
    const { converged, objective, stats } = minimize(generate('tridia', { n: 30 }).problem);
    expect([converged, stats.tried]).toEqual([true, ['trust-region-newton', 'l-bfgs']]);
    expect(objective).toBeLessThan(1e-12);
  });
});

test('a jump across zero is blamed neither on rounding nor on a local minimum', () => {
  const result = solveNonlinear({ f: ([t]) => [t + (t < 0.5 ? -2 : 1)], jacobian: () => [[1]], x0: [3] });
  expect(result).toMatchObject({ status: 'stalled', message: expect.stringMatching(/No method found a root/) });
});

describe('a derivative that is NaN', () => {
  const system = { f: ([t]: Float64Array) => [t - 1], jacobian: () => [[NaN]], x0: [3] };
  const expected = { status: 'non-finite', x: Float64Array.of(3), message: expect.stringMatching(/derivative/) };

  it.each(['newton', 'dogleg', 'curvilinear', 'levenberg-marquardt'] as const)('ends %s on a system', (method) => {
    expect(solveNonlinear(system, { method })).toMatchObject(expected);
  });

  it.each(Object.keys(leastSquaresMethods).slice(1))('ends %s on a fit', (method) => {
    expect(solveLeastSquares(system, { method } as never)).toMatchObject(expected);
  });

  it.each(Object.keys(minimizeMethods))('ends %s on an objective', (method) => {
    expect(minimize({ f: ([t]) => t * t, gradient: () => [NaN], x0: [3] }, { method } as never)).toMatchObject(
      expected,
    );
  });
});

describe('noise', () => {
  it('is measured within a factor of three, without leaving the bounds', () => {
    const error = uniform(1);
    const bounds = { lower: Float64Array.of(0), upper: Float64Array.of(1.3) };
    const f = ([t]: Float64Array) => {
      expect(t).toBeLessThanOrEqual(1.3);
      return Float64Array.of(Math.sqrt(t) + 1e-7 * error(), Math.sqrt(t), NaN);
    };
    const [noisy, smooth, undefinedValue] = measureNoise(f, bounds.upper, bounds.upper, bounds).sizes;
    // Errors that are uniform in (−1, 1) have the standard deviation 1 / √3.
    expect(Math.abs(Math.log(noisy / (1e-7 / Math.sqrt(3))))).toBeLessThan(Math.log(3));
    expect([smooth < 1e-15, undefinedValue]).toEqual([true, 0]);
  });

  it('is named when it puts the tolerance out of reach', () => {
    const f = ([a, b]: Float64Array) => Math.fround(Math.cosh(a - 1) + Math.exp(b) - 2 * b + (a * b) / 4);
    const { status, message } = minimize({ f, x0: [0, 0] }, { method: 'trust-region-newton', tolerance: 1e-14 });
    expect([status, message]).toEqual(['stalled', expect.stringMatching(/Rounding errors in f/)]);
  });
});

describe('standard errors', () => {
  it.each(['auto', 'l-bfgs'] as const)('of a sparse fit by %s are those of independent means', (method) => {
    const { standardErrors } = solveLeastSquares(
      { f: pairs, x0: planted.map(() => 0) },
      { method, standardErrors: true },
    );
    expect(
      gap(
        standardErrors!,
        planted.map(() => 0.1),
      ),
    ).toBeLessThan(1e-8);
  });

  it('are NaN without a spare observation', () => {
    const { standardErrors } = solveLeastSquares({ f: ([a]) => [a - 1], x0: [0] }, { standardErrors: true });
    expect(standardErrors).toEqual(Float64Array.of(NaN));
  });
});

test('residuals whose squares overflow are fitted', () => {
  const { converged, x } = solveLeastSquares({ f: ([t]) => [1e200 * (t - 1), 1e200 * (t - 3)], x0: [7] });
  expect([converged, x[0]]).toEqual([true, expect.closeTo(2, 8)]);
});

test.each([1, -1])('a symmetric Jacobian of sign %d is factored once', (sign) => {
  const n = 300;
  const f = (x: Float64Array) => x.map((t, i) => sign * (3 * t - (x[i - 1] ?? 0) - (x[i + 1] ?? 0) - 1));
  const { x, stats } = solveNonlinear({ f, x0: new Float64Array(n) });
  expect([stats.factorizations, x[n / 2]]).toEqual([1, expect.closeTo(1, 8)]);
});

test.each([{ scaled: true }, { tangent: 'uncapped' }, { lengthTest: true }, { angleTolerance: 0.01 }] as const)(
  'curvilinear solves a curved valley with %o',
  (options) => {
    const { problem } = generate('rosenbrock');
    const { x } = solveNonlinear(problem, { method: 'curvilinear', maxIterations: 20_000, ...options });
    expect(gap(x, [1, 1])).toBeLessThan(1e-7);
  },
);
