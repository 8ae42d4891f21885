import { InputError } from '@orthant/core';
import { scalarMethods, solveScalar, solveScalarAsync } from '@orthant/trust-region';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const { atan, cbrt, cos, exp, log, sin, sqrt, tan, tanh, PI, SQRT2 } = Math;

function expectRoot(problem, root, options?, share = 1e-14) {
  const f = (x) => {
    if (!(x >= (problem.lower ?? -Number.MAX_VALUE) && x <= (problem.upper ?? Number.MAX_VALUE)))
      throw new Error(`f(${x})`);
    return problem.f(x);
  };
  const result = solveScalar({ ...problem, f }, options);
  expect(result.status).toBe('converged');
  expect(result.root).toBe(result.x[0]);
  expect(Math.abs(result.root - root)).toBeLessThanOrEqual(share * Math.abs(root));
  return result;
}

// The last number is the calls of SciPy 1.10's brentq.
test.each([
  [(x) => cos(x) - x, 0, 1, 0.7390851332151607, 8],
  [(x) => x ** 3 - 2 * x - 5, 2, 3, 2.0945514815423265, 8],
  [(x) => exp(x) - 1e4, -10, 30, log(1e4), 15],
  [(x) => x ** 12 - 0.2, 0, 5, 0.2 ** (1 / 12), 18],
  [(x) => log(x) + 3, 1e-6, 100, exp(-3), 19],
])('%s is solved in few calls, and by every method', (f, lower, upper, root, calls) => {
  expect(expectRoot({ f, lower, upper }, root).stats.evaluations).toBeLessThanOrEqual(1.5 * calls);
  for (const method of Object.keys(scalarMethods)) expectRoot({ f, lower, upper }, root, { method });
});

test.each([
  [{ f: (x) => log(x) - 5, lower: 1e-300, upper: 1e300 }, exp(5)],
  [{ f: (x) => x * x - 9e-30, lower: 0, upper: 1 }, 3e-15],
  [{ f: (x) => x ** 3, lower: -1, upper: 2 }, 0],
  [{ f: (x) => x * x - 4, lower: 2, upper: 5 }, 2],
  [{ f: (x) => tanh(1e6 * (x - 0.3)), lower: -1, upper: 2 }, 0.3],
  [{ f: (x) => sin(x) / x - 2 / PI, lower: -1, upper: 3 }, PI / 2],
  [{ f: sin, lower: 3, upper: PI }, PI],
  [{ f: (x) => atan(x - 1000), x0: 0 }, 1000],
  [{ f: (x) => sqrt(x - 5) - 2, x0: 0 }, 9],
  [{ f: (x) => (x + 0.5) * (x - 4), x0: 1, lower: 0 }, 4],
  [{ f: (x) => (x * x - 2) ** 2, x0: 1 }, SQRT2],
  [{ f: (x) => 1 / (x - 1) + 2, x0: 3 }, 0.5],
  [{ f: (x) => x * exp(-x), x0: 2 }, 0],
])('%o has the root %d', (problem, root) => void expectRoot(problem, root));

test.each([
  [{ f: (x) => 1 / x, lower: -1, upper: 2 }, /x = 0, but that is a pole/],
  [{ f: tan, lower: 1, upper: 2 }, /1.570796.*pole/],
  [{ f: (x) => x + (x < 0.3 ? -1 : 1), lower: -1, upper: 2 }, /0.3, but that is a jump/],
  [{ f: (t) => t - 1.7e9 + (t < 1.7e9 ? -9 : 9), lower: 1.7e9 - 70, upper: 1.7e9 + 90 }, /jump/],
  [{ f: (x) => 1 / (1 + x * x), x0: 1 }, /asymptote/],
  [{ f: (x) => 1 / (1 + exp(x)), x0: 1 }, /asymptote/],
  [{ f: (x) => tanh(x) - 1, x0: 0 }, /asymptote/],
  [{ f: (x) => exp(-x), lower: 0, upper: 1000 }, /asymptote/],
  [{ f: (x) => (x - 1) ** 2 + 1e-10, x0: 3 }, /No change of sign/],
  [{ f: (x) => (Math.abs(x) < 1 ? NaN : x), lower: -2, upper: 3 }, /between -1 and 1, but is NaN/],
  [{ f: () => NaN, x0: 1 }, /not finite/],
])('%o has no root: %s', (problem, cause) =>
  expect(solveScalar(problem)).toMatchObject({ converged: false, message: expect.stringMatching(cause) }),
);

test.each([1e-6, 1e-7, 1e-8])('a lone jump of %d of the terms is no root, and single precision is no jump', (share) => {
  const bracket = { lower: 0, upper: 3000 };
  const stepped = (x: number) => x * x - 1e6 + (x < 1000 ? -1e6 : 1e6) * share;
  expect(solveScalar({ f: stepped, ...bracket }).message).toMatch(/jump/);
  const rounded = solveScalar({ f: (x) => Math.fround(x * x) + x - 1_001_000 * (1 + share), ...bracket });
  expect(rounded.status).toBe('converged');
  expect(rounded.root).toBeCloseTo(1000, 2);
});

test('roots, poles and jumps are told apart in any units', () => {
  const unit = fc.integer({ min: -60, max: 60 }).map((power) => 10 ** power);
  const place = fc.integer({ min: 1, max: 999 }).map((k) => k / 1000.3);
  const shape = fc.constantFrom(Math.expm1, atan, cbrt, (u) => u ** 3);
  fc.assert(
    fc.property(unit, unit, place, shape, (ofX, ofF, at, g) => {
      const posed = (h) => (x) => ofF * h(x / ofX - at);
      const bracket = { lower: -ofX, upper: 3 * ofX };
      expectRoot({ f: posed(g), ...bracket }, at * ofX);
      expectRoot({ f: posed(g), x0: 2 * ofX }, at * ofX);
      expectRoot({ f: posed((u) => u * u), x0: 2 * ofX }, at * ofX, {}, 1e-7);
      expect(solveScalar({ f: posed((u) => 1 / g(u)), ...bracket }).message).toMatch(/pole/);
      expect(solveScalar({ f: posed((u) => g(u) + (u < 0 ? -1 : 1)), ...bracket }).message).toMatch(/jump/);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a tolerance that is given binds, and the Async form agrees', async () => {
  const problem = { f: (x) => 1e20 * (x * x - 2), lower: 0, upper: 2 };
  expect(solveScalar(problem, { tolerance: 1e-8 })).toMatchObject({
    status: 'stalled',
    message: expect.stringMatching(/out of reach/),
  });
  expect((await solveScalarAsync(problem)).root).toBe(expectRoot(problem, SQRT2).root);
});

test.each([
  [{ f: sin }, {}, /needs a start/],
  [{ f: sin, x0: [1] }, {}, /x0 must be a number/],
  [{ f: sin, lower: 2, upper: 1 }, {}, /lower = 2 and upper = 1/],
  [{ f: (x) => [x], x0: 1 }, {}, /f must return a number/],
  [{ f: sin, x0: 1 }, { method: 'bisection' }, /needs a finite lower and upper/],
])('%o with %o is refused', (problem, options, cause) => {
  expect(() => solveScalar(problem, options)).toThrow(InputError);
  expect(() => solveScalar(problem, options)).toThrow(cause);
});
