import { InputError } from '@orthant/core';
import { generate, minpackRuns } from '@orthant/testproblems';
import { papers, prepareCell } from '@orthant/testproblems/published';
import { nonlinearMethods, solveNonlinear, solveNonlinearAsync, type NonlinearProblem } from '@orthant/trust-region';
import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { gap, length } from '../../../tooling/test/arithmetic';
import { hardSystems } from '../../testproblems/src/families/systems-hard';

type Bare = { f: (x: Float64Array) => ArrayLike<number>; x0: ArrayLike<number> };
const bare = (spec: { id: string }) => {
  const { f, x0 } = generate(spec).problem as Bare;
  return { f, x0 };
};
function expectRoot(problem: Bare & NonlinearProblem, options?: object) {
  const result = solveNonlinear(problem, options);
  expect(result.message).toMatch(/^Converged/);
  expect(length(problem.f(result.x))).toBeLessThanOrEqual(1e-8);
  return result;
}
const scalar = (f: (x: number) => number, x0: number): Bare => ({ f: ([x]) => [f(x)], x0: [x0] });
const rosenbrock = bare({ id: 'rosenbrock' });
const methods = Object.keys(nonlinearMethods);

describe('auto, from f alone', () => {
  it.each(minpackRuns)('MINPACK $problem.id $problem.n from $problem.factor x0', ({ problem, solvable }) => {
    if (solvable) expectRoot(bare(problem));
    else expect(solveNonlinear(bare(problem))).toMatchObject({ converged: false, status: 'local-minimum' });
  });

  it.each(Object.keys(hardSystems))('solves %s in any units', (id) => {
    const { f, x0 } = bare({ id });
    expectRoot({ f, x0 });
    const powers = (min: number, max: number) => fc.array(fc.integer({ min, max }), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(powers(-8, 8), powers(-4, 2), (cols, rows) => {
        expectRoot({
          f: (y) => Array.from(f(y.map((value, j) => value / 10 ** cols[j])), (value, i) => value * 10 ** rows[i]),
          x0: Array.from(x0, (value, j) => value * 10 ** cols[j]),
        });
      }),
      { numRuns: 3 },
    );
  });

  it.each([
    ['a start outside the domain', scalar((x) => Math.log(x) + 30, 0)],
    ['a flat start', scalar((x) => Math.exp(x) - 2, -700)],
    ['a steep start', scalar((x) => Math.exp(x) - 2, 700)],
    ['a cycle of Newton’s method', scalar((x) => x ** 3 - 2 * x + 2, 0)],
    ['a front between plateaus', scalar((x) => Math.tanh(x - 50), 0)],
    ['fewer equations than unknowns', { f: ([a, b, c]) => [a * a + b * b + c * c - 1], x0: [0, 0, 0] } as Bare],
    ['more equations than unknowns', { f: ([a, b]) => [a * b - 6, a + b - 5, a - b - 1], x0: [0, 0] } as Bare],
  ])('copes with %s', (_, problem) => void expectRoot(problem));

  it.each([(x: number) => 1e12 * (x * x - 2), (x: number) => 1e10 + x - 1e10 - 0.3])('blames rounding in %s', (f) => {
    expect(solveNonlinear(scalar(f, 1)).message).toMatch(/^Converged.*limit of precision/);
    expect(solveNonlinear(scalar(f, 1), { tolerance: 1e-8 })).toMatchObject({
      status: 'stalled',
      message: expect.stringMatching(/Rounding/),
    });
  });

  it('says why there is no root', () => {
    const result = solveNonlinear({ f: ([x]) => [x - 1, x - 2], x0: [0] });
    expect([result.status, result.x[0]]).toEqual(['local-minimum', expect.closeTo(1.5)]);
    expect(result.message).toContain('solveLeastSquares');
    expect(solveNonlinear(scalar(() => NaN, 1)).status).toBe('non-finite');
  });
});

describe('large systems', () => {
  it('finds the pattern of a band, and reuses its factors', () => {
    const { stats } = expectRoot(bare({ id: 'broyden-tridiagonal', n: 20_000 } as never));
    expect(stats.evaluations).toBeLessThan(120);
    expect(stats.factorizations).toBeLessThanOrEqual(2);
  });

  it('goes without a Jacobian that cannot fit', () => {
    const n = 20_000;
    const f = (x: Float64Array) => {
      const mean = x.reduce((sum, t) => sum + t) / n;
      return x.map((t, i) => t * t * t + t + mean - 1 - i / n);
    };
    expect(expectRoot({ f, x0: new Float64Array(n) }).stats.tried).toEqual(['newton-krylov']);
    expect(solveNonlinear({ f, x0: new Float64Array(n) }, { method: 'dogleg' }).message).toMatch(/GiB/);
  });

  it('keeps a slight asymmetry that matters', () => {
    const [n, drift] = [5000, 2e-6];
    const f = (x: Float64Array) =>
      x.map((t, i) => 2 * t - (1 + drift) * (x[i - 1] ?? 0) - (1 - drift) * (x[i + 1] ?? 0) - 1e-7);
    expect(expectRoot({ f, x0: new Float64Array(n) }).stats.tried).toEqual(['newton']);
  });
});

describe.each(methods)('%s', (method) => {
  it('solves a sparse system with and without its Jacobian', () => {
    const problem = generate('broyden-tridiagonal', { n: 150 }).problem;
    expect(expectRoot(problem, { method }).stats.tried).toEqual([method === 'auto' ? 'newton' : method]);
    expectRoot({ f: problem.f, x0: problem.x0 }, { method });
  });

  it('claims nothing without a root, and keeps to its limits', () => {
    const rootless = scalar((x) => x * x + 1, 2);
    expect(solveNonlinear(rootless, { method } as never).converged).toBe(false);
    expect(
      solveNonlinear(
        scalar(() => NaN, 1),
        { method } as never,
      ).status,
    ).toBe('non-finite');
    let calls = 0;
    const result = solveNonlinear({ ...rosenbrock, f: (x) => (calls++, rosenbrock.f(x)) }, {
      method,
      maxEvaluations: 6,
    } as never);
    expect([result.status, result.stats.evaluations]).toEqual(['max-evaluations', calls]);
    expect(calls).toBeLessThanOrEqual(6);
  });
});

test.each(['dogleg', 'fractional'])('%s solves the exact subproblem, dense and sparse', (method) => {
  const options = { method, subproblem: 'exact', radiusRule: 'step' };
  expect(gap(expectRoot(rosenbrock, options).x, [1, 1])).toBeLessThan(1e-7);
  expectRoot(generate('broyden-tridiagonal', { n: 150 }).problem, options);
});

test.each(['zeng-2019', 'wang-2018'] as const)('the iterations of %s are those of the independent runs', (key) => {
  for (const cell of papers[key].cells.filter(({ problem }) => Number(problem.n) <= 400)) {
    const { problem, options } = prepareCell(cell);
    const { converged, iterations } = solveNonlinear(problem as never, options as never);
    expect(cell.independent).toMatchObject({ converged, iterations });
    if (key === 'wang-2018')
      expect(solveNonlinear(problem as never, { method: cell.method, tolerance: 1e-4 } as never).converged).toBe(true);
  }
});

test('the asynchronous form gives the same bits', async () => {
  const problem = bare({ id: 'freudenstein-roth' });
  expect((await solveNonlinearAsync(problem)).x).toEqual(solveNonlinear(problem).x);
});

test('an error from f reaches the caller', () => {
  const error = new RangeError('mine');
  const f = (x: Float64Array) => {
    if (x[0] !== 1) throw error;
    return [1];
  };
  expect(() => solveNonlinear({ f, x0: [1] })).toThrow(error);
});

test.each([
  [{ ...rosenbrock, x0: [] }, {}, /x0/],
  [{ ...rosenbrock, f: () => [] }, {}, /at least one value/],
  [{ ...rosenbrock, lower: [0, 0] }, { method: 'dogleg' }, /cannot honour lower and upper/],
  [{ ...rosenbrock, jacobian: () => [[1]] }, {}, /jacobian\(x\) must be 2 by 2/],
  [{ ...rosenbrock, sparsity: [[1]] }, {}, /sparsity/],
  [{ ...rosenbrock, f: () => [1] }, { method: 'tensor' }, /as many equations/],
])('refuses bad input (%#)', (problem, options, message) => {
  expect(() => solveNonlinear(problem, options)).toThrow(InputError);
  expect(() => solveNonlinear(problem, options)).toThrow(message);
});
