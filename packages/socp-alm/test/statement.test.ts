// Programs as people state them: bounds, a maximum, names, and a covariance from rounded data.
import { InputError } from '@orthant/core';
import { solveLp, solveLpAsync, solveQp, solveQpAsync, solveSocp } from '@orthant/socp-alm';
import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { flip, gap, gramRows, image, list, rowsOf, uniform } from '../../../tooling/test/arithmetic';

const seeds = fc.integer({ min: 1, max: 1e6 });
const workshop = { c: [3, 5], G: [[3, 2]], h: [18], lower: 0, upper: [4, 6], sense: 'max' } as const;

test.each(['auto', 'interior-point', 'augmented-lagrangian'] as const)(
  '%s gives a maximum with its shadow prices',
  (method) => {
    const { x, objective, z, boundMultipliers } = solveLp({ ...workshop, constant: 4 }, { method });
    expect(gap([...x, objective, ...z, ...boundMultipliers], [2, 6, 40, 1, 0, 3])).toBeLessThan(1e-12);
  },
);

test('the asynchronous forms give the same bits', async () => {
  expect((await solveLpAsync(workshop)).x).toEqual(solveLp(workshop).x);
  expect((await solveQpAsync(workshop)).x).toEqual(solveQp(workshop).x);
});

describe.each(['auto', 'interior-point', 'augmented-lagrangian'] as const)('%s', (method) => {
  it('meets the optimality conditions inside any kind of bounds, and stays there when started there', () =>
    fc.assert(
      fc.property(seeds, fc.constantFrom(1, -1), (seed, sign) => {
        const next = uniform(seed);
        const P = gramRows(6, 8, 0.1, next).map((row) => row.map((entry) => sign * entry));
        const lower = [0, -Infinity, -0.1, 0.3, -Infinity, -1e30];
        const upper = [Infinity, 0.1, 0.1, 0.3, Infinity, 1e30];
        const [c, A, G] = [list(6, () => 5 * next()), rowsOf(1, 6, next), rowsOf(1, 6, next)];
        const problem = { P, c, A, b: [1], G, h: [0.5], lower, upper, sense: sign > 0 ? 'min' : 'max' } as const;
        const { converged, x, y, z, boundMultipliers } = solveQp(problem, { method });
        expect(converged).toBe(true);
        const pull = image(flip([...A, ...G]), [...y, ...z]);
        const gradient = image(P, x).map((entry, j) => sign * (entry + c[j]) + pull[j] + boundMultipliers[j]);
        expect(
          gap(
            gradient,
            list(6, () => 0),
          ),
        ).toBeLessThan(1e-8);
        x.forEach((value, j) => {
          expect(value >= lower[j] && value <= upper[j]).toBe(true);
          if (boundMultipliers[j] !== 0) expect(value).toBe(boundMultipliers[j] > 0 ? upper[j] : lower[j]);
        });
        expect(gap(solveQp({ ...problem, x0: x, y0: y, z0: z }, { method }).x, x)).toBeLessThan(1e-12);
      }),
      { numRuns: 15 },
    ));
});

test('bounds hold beside a cone', () => {
  const G = rowsOf(3, 2, (i, j) => -Number(i === j + 1));
  const { x } = solveSocp({ c: [1, 1], G, h: [1, 0, 0], cones: [3], lower: [-0.6, -Infinity] });
  expect([x[0], x[1]]).toEqual([-0.6, expect.closeTo(-0.8, 12)]);
});

test('a conflict is told by name, and its certificate covers the bounds', () => {
  const { message, certificate } = solveLp({
    c: [1, 1, 1],
    G: [[-1, -1, 0]],
    h: [-10],
    lower: 0,
    upper: [4, 5, 6],
    names: ['oats', 'milk', 'eggs'],
    inequalityNames: ['protein'],
  });
  expect(message).toMatch(/row "protein", together with the upper bounds of "oats" and "milk", as/);
  expect(gap(certificate, [1, 1, 1, 0])).toBeLessThan(1e-12);
});

test('an unbounded maximum says that the objective rises', () => {
  expect(solveLp({ c: [1], lower: 0, sense: 'max' })).toMatchObject({
    status: 'unbounded',
    message: expect.stringMatching(/no upper bound/),
  });
});

test.each([Math.fround, (value) => Number(value.toPrecision(5))])(
  'a singular covariance rounded by %s is accepted',
  (round) =>
    fc.assert(
      fc.property(seeds, fc.constantFrom(20, 120), (seed, n) => {
        const P = gramRows(n, 6, 0, uniform(seed)).map((row) => row.map((entry) => round(entry / 50 + 0.01)));
        const { message, x } = solveQp({ P, c: list(n, () => 0), A: [list(n, () => 1)], b: [1], lower: 0 });
        expect(message).toMatch(/^Converged.*indefinite by the rounding/);
        // No asset would lower the variance by more than the rounding of the data.
        const slopes = image(P, x);
        expect(image([slopes], x)[0] - Math.min(...slopes)).toBeLessThan(1e-5);
      }),
      { numRuns: 4 },
    ),
);

test.each([
  [solveQp, { P: rowsOf(2, 2, (i, j) => (i === j ? 1 : 1.001)) }, /positive semidefinite/],
  [solveQp, { P: rowsOf(2, 2, (i, j) => Number(i === j)), sense: 'max' }, /negative semidefinite for a maximum/],
  [solveQp, { cones: [1] }, /cones/],
  [solveLp, { P: rowsOf(2, 2, (i, j) => Number(i === j)) }, /"P"/],
  [solveLp, { sense: 'maximize' }, /sense must be 'min' or 'max'/],
  [solveLp, { lower: [0, 2], upper: 1 }, /lower\[1\] = 2/],
])('bad input is refused (%#)', (solve, fields, message) => {
  const call = () => solve({ c: [1, 1], ...fields } as never);
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
