import { seededRandom } from '@orthant/core/internal';
import { expect, test } from 'vitest';
import { gap } from '../../../tooling/test/arithmetic';
import { solveQp, solveSocp } from '../src';

const method = 'dual-active-set';
const P = [
  [2, 0],
  [0, 2],
];

test('the default opens with it, and bounds hold exactly', () => {
  const result = solveQp({ P, c: [-2, 2], lower: -0.1, upper: 0.3 });
  expect([result.method, ...result.x]).toEqual([method, 0.3, -0.1]);
  expect(gap(result.boundMultipliers, [1.4, -1.8])).toBeLessThan(1e-15);
});

test('it agrees with the interior-point method on portfolios in any units', () => {
  const draw = seededRandom(5);
  for (let n = 2; n < 30; n++) {
    const unit = 10 ** (12 * draw() - 6);
    const betas = Array.from({ length: n }, draw);
    const problem = {
      P: betas.map((a, i) => betas.map((b, j) => (a * b + (i === j ? 0.01 : 0)) / unit ** 2)),
      c: betas.map(() => -draw() / unit),
      A: [betas.map(() => 1), betas.map(() => 3)],
      b: [unit, 3 * unit],
      lower: 0,
      upper: unit / 2,
    };
    const result = solveQp(problem, { method });
    expect(result.status).toBe('converged');
    expect(gap(result.x, solveQp(problem, { method: 'interior-point' }).x) / unit).toBeLessThan(1e-9);
  }
});

test('it proves a conflict, by name', () => {
  const problem = { P, c: [0, 0], A: [[1, 1]], b: [3], upper: 1, equalityNames: ['budget'] };
  expect(solveQp(problem, { method })).toMatchObject({
    status: 'infeasible',
    message: expect.stringMatching(/budget/),
  });
});

test('by name it refuses cones and a singular P, where the default goes on', () => {
  const singular = {
    P: [
      [1, 1],
      [1, 1],
    ],
    c: [1, 2],
    lower: 0,
  };
  expect(() => solveQp(singular, { method })).toThrow(/positive definite P/);
  expect(() => solveSocp({ P, c: [1, 1], G: P, h: [1, 0], cones: [2] }, { method })).toThrow(/cones/);
  expect(solveQp(singular)).toMatchObject({ status: 'converged', method: 'interior-point' });
});
