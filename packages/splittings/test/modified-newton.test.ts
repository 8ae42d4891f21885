import { modifiedNewtonMethods, solveModifiedNewton, solveModifiedNewtonAsync } from '@orthant/splittings';
import { generate } from '@orthant/testproblems';
import { papers, prepareCell } from '@orthant/testproblems/published';
import { describe, expect, it, test } from 'vitest';
import { length } from '../../../tooling/test/arithmetic';
import { limitFactorsTo } from '../../../tooling/test/memory';

const convection = (q1: number) => generate('nonlinear-convection-diffusion', { m: 15, q1, q2: 16 }).problem;

describe.each(Object.keys(modifiedNewtonMethods))('%s', (method) => {
  it.each([10, 600])('solves convection-diffusion with q1 = %d, from f alone too', (q1) => {
    const { f, x0, jacobian } = convection(q1);
    for (const problem of [
      { f, x0, jacobian },
      { f, x0 },
    ]) {
      const { converged, x, iterations, stats } = solveModifiedNewton(problem, { method } as never);
      expect(converged).toBe(true);
      expect(length(f(x)) / length(f(x0))).toBeLessThanOrEqual(1e-8);
      const jacobians = method === 'modified-newton-gmres' ? 0 : iterations;
      // Outside the papers' methods, one more Jacobian shows that the last point is a root.
      const proof = modifiedNewtonMethods[method].publishedTest ? 0 : 1;
      const factors = method === 'modified-newton-direct' ? 1 : 2;
      expect([stats.jacobians, stats.factorizations]).toEqual([jacobians + proof, factors * jacobians]);
    }
  });

  it.each([
    ['no root', ([x]: Float64Array) => [x * x + 1]],
    ['NaN', () => [NaN]],
    ['an infinite start', ([x]: Float64Array) => [1 / (x - 2)]],
  ])('claims nothing with %s', (_, f) => {
    expect(solveModifiedNewton({ f, x0: [2] }, { method } as never).converged).toBe(false);
  });
});

test('a complex shift gives a real root', () => {
  const problem = convection(600);
  const { x } = solveModifiedNewton(problem, { method: 'modified-newton-nss', c: 1 });
  expect(length(problem.f(x)) / length(problem.f(problem.x0))).toBeLessThanOrEqual(1e-8);
});

test('the sweeps of dai-2017 are those of the independent runs', () => {
  const cells = papers['dai-2017'].cells.filter(({ table, options }) => table === '6' && options.c !== 1);
  expect(cells).toHaveLength(9);
  for (const cell of cells) {
    const { problem, options } = prepareCell(cell);
    const { iterations, stats } = solveModifiedNewton(problem as never, options as never);
    expect(cell.independent).toMatchObject({ iterations, innerIterations: stats.innerIterations });
  }
});

test('a root at the start needs no step', () => {
  expect(solveModifiedNewton({ f: (x) => x, x0: [0] })).toMatchObject({ converged: true, iterations: 0 });
});

test('f must be square', () => {
  expect(() => solveModifiedNewton({ f: () => [1], x0: [0, 0] })).toThrow(/f must return 2 values/);
});

test('the asynchronous form gives the same bits', async () => {
  expect((await solveModifiedNewtonAsync(convection(10))).x).toEqual(solveModifiedNewton(convection(10)).x);
});

test.each([10, 600])('auto goes without factors that cannot fit, at q1 = %d', (q1) => {
  const problem = convection(q1);
  limitFactorsTo(0);
  const { x, status, method } = solveModifiedNewton(problem);
  expect([status, method]).toEqual(['converged', 'modified-newton-gmres']);
  expect(length(problem.f(x))).toBeLessThan(1e-8 * length(problem.f(problem.x0)));
  expect(solveModifiedNewton(problem, { method: 'modified-newton-hss' }).message).toMatch(/memory.*auto/);
});
