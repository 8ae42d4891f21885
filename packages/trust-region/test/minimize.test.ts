import { generate, problemCatalog, type TestProblem } from '@orthant/testproblems';
import { papers, prepareCell } from '@orthant/testproblems/published';
import { minimize, minimizeAsync, minimizeMethods } from '@orthant/trust-region';
import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { gap, largest } from '../../../tooling/test/arithmetic';

type Case = [f: (x: Float64Array) => number, x0: number[]];
const { abs, cos, cosh, exp, log } = Math;
const rosenbrock = ([a, b]: Float64Array) => 100 * (b - a * a) ** 2 + (1 - a) ** 2;
const objectives = Object.entries(problemCatalog).filter(
  ([, { kind, parameters }]) => kind === 'minimize' && 'n' in parameters,
);

test.each(objectives)('auto minimizes %s from f alone, in any units and with any least value', (id, { parameters }) => {
  const n = id === 'degenerate-3' ? 3 : Math.min(4, parameters.n.atMost!);
  const { f, gradient, x0 } = (generate(id, { n }) as TestProblem<'minimize'>).problem;
  const power = fc.integer({ min: -9, max: 9 });
  fc.assert(
    fc.property(fc.array(power, { minLength: n, maxLength: n }), power, fc.constantFrom(0, -3), (cols, row, offset) => {
      const own = (y: Float64Array) => y.map((value, j) => value / 10 ** cols[j]);
      const result = minimize({
        f: (y) => 10 ** row * (f(own(y)) + offset),
        x0: x0.map((value, j) => value * 10 ** cols[j]),
      });
      expect(result.converged).toBe(true);
      // The curvature of Brown's function reaches 1e12.
      expect(largest(gradient(own(result.x)))).toBeLessThan(id === 'brown-badly-scaled' ? 1 : 1e-5);
    }),
    { numRuns: 4 },
  );
});

describe.each(Object.keys(minimizeMethods))('%s', (method) => {
  it.each([0, 7, -7])('finds a minimum of value %d', (offset) => {
    const result = minimize({ f: (x) => rosenbrock(x) + offset, x0: [-1.2, 1] }, { method } as never);
    expect(result.converged).toBe(true);
    expect(gap([...result.x, result.objective], [1, 1, offset])).toBeLessThan(1e-5);
  });

  it('leaves a saddle that it starts on', () => {
    const result = minimize({ f: ([a, b]) => a * b + a ** 4 + b ** 4, x0: [0, 0] }, { method } as never);
    expect(result).toMatchObject({ converged: true, objective: expect.closeTo(-0.125, 10) });
  });

  it('takes a gradient and a sparse Hessian', () => {
    const result = minimize(generate('tridia', { n: 300 }).problem, { method } as never);
    expect(result).toMatchObject({ converged: true, objective: expect.closeTo(0, 12) });
  });

  it('reports NaN', () => expect(minimize({ f: () => NaN, x0: [1] }, { method } as never).status).toBe('non-finite'));
});

test.each<[...Case, number]>([
  [([x]) => 1 - cos(x), [1], 0],
  [([x]) => x ** 4, [1], 0],
  [([x]) => x * log(x), [5], -exp(-1)],
  [([x]) => Math.max(0, x) ** 2, [3], 0],
  [([a, b, c]) => a * b * c + a ** 4 + b ** 4 + c ** 4, [0, 0, 0], -1 / 256],
  [([a, b]) => (a - 1) ** 2 + (b - 1) ** 2 + 1, [1e-200, 1e-17], 1],
  [([a, b]) => cosh(a - 3) + exp(b) - b, [300, -50], 2],
  [rosenbrock, [-1200, 1000], 0],
])('auto minimizes %s from %j', (f, x0, least) => {
  expect(minimize({ f, x0 })).toMatchObject({ converged: true, objective: expect.closeTo(least, 12) });
});

test.each<[...Case, string]>([
  [([x]) => x ** 3, [1], 'diverged'],
  [([a, b]) => a * a - b * b, [1, 0], 'diverged'],
  [([x]) => -log(x), [1], 'diverged'],
  [([x]) => exp(-x), [0], 'diverged'],
  [([x]) => -exp(-((x - 100) ** 2)), [0], 'stalled'],
])('auto claims no minimum of %s from %j', (f, x0, status) => {
  expect(minimize({ f, x0 })).toMatchObject({ converged: false, status });
});

test('a point on a ridge of corners does not pass for the minimum', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 50 }), (a0, b0) => {
      const { converged, objective } = minimize({ f: ([a, b]) => abs(a - b) + 0.1 * abs(a + b), x0: [a0 / 7, b0 / 3] });
      expect(converged && objective > 1e-6).toBe(false);
    }),
    { numRuns: 10 },
  );
});

test('a wrong gradient is no success', () => {
  expect(minimize({ f: rosenbrock, gradient: () => [0, 0], x0: [-1.2, 1] }).converged).toBe(false);
});

test('a limit at a saddle is no success', () => {
  for (const limit of [{ maxIterations: 0 }, { maxEvaluations: 12 }]) {
    expect(minimize({ f: ([a, b]) => a * a + (b * b - 1) ** 2, x0: [0, 0] }, limit).converged).toBe(false);
  }
});

test('one negative direction among thousands is found from the gradient', () => {
  const f = (x: Float64Array) =>
    x.reduce((sum, t, i) => sum + (i === 77 ? (t * t - 1) ** 2 : (1 + (i % 7)) * t * t), 0);
  const gradient = (x: Float64Array) => x.map((t, i) => (i === 77 ? 4 * t * (t * t - 1) : 2 * (1 + (i % 7)) * t));
  expect(minimize({ f, gradient, x0: new Float64Array(3000) })).toMatchObject({
    converged: true,
    method: 'l-bfgs',
    objective: expect.closeTo(0, 12),
  });
});

test('the iterations of dehghan-2018 are those of the independent runs', () => {
  for (const cell of papers['dehghan-2018'].cells.filter(
    ({ problem, method }) => Number(problem.n) <= 100 && method in minimizeMethods,
  )) {
    const { problem, options } = prepareCell(cell);
    const { converged, iterations } = minimize(problem as never, { ...options, variant: undefined } as never);
    expect(options.variant ? cell.variants!.safeguarded : cell.independent).toMatchObject({ converged, iterations });
  }
});

test('the asynchronous form gives the same bits', async () => {
  const problem = { f: rosenbrock, x0: [-1.2, 1] };
  expect((await minimizeAsync(problem)).x).toEqual(minimize(problem).x);
});

test.each([
  [{ f: () => [1], x0: [1] }, /must return a number/],
  [{ f: () => 1, x0: [1, 1], lower: [0, 3], upper: 2 }, /lower\[1\]/],
  [{ f: () => 1, x0: [1], gradient: () => [1, 2] }, /gradient must return 1 value/],
  [{ f: () => 1, x0: [1], hessian: () => [[1, 2]] }, /hessian\(x\) must be 1 by 1/],
])('refuses bad input (%#)', (problem, message) => expect(() => minimize(problem as never)).toThrow(message));
