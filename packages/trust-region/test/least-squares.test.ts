import { leastSquaresMethods, solveLeastSquares, solveLeastSquaresAsync } from '@orthant/trust-region';
import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { flip, gap, image, list, rowsOf, uniform } from '../../../tooling/test/arithmetic';

type Model = (b: ArrayLike<number>, t: number) => number;
const { exp, sin } = Math;
const grid = (n: number, from: number, to: number) => list(n, (i) => from + ((to - from) * i) / (n - 1));

/** Each point is observed twice, with opposite errors, so the planted coefficients are the exact best fit. */
const residuals = (model: Model, planted: number[], ts: number[], error: number) => (b: ArrayLike<number>) =>
  ts.flatMap((t) => [error, -error].map((e) => model(b, t) - model(planted, t) + e * (1 + sin(t) / 2)));
const relative = (x: ArrayLike<number>, exact: number[]) =>
  Math.max(...exact.map((value, j) => Math.abs(x[j] / value - 1)));

const fits: [string, Model, number[], number[], number, number[]][] = [
  [
    'a thermistor',
    (b, t) => b[0] * exp(b[1] / (t + b[2])),
    [5.6e-3, 6181, 345],
    grid(16, 50, 125),
    2,
    [2, 4e5, 25_000],
  ],
  ['a saturation', (b, t) => b[0] * (1 - exp(-b[1] * t)), [214, 0.55], grid(6, 1, 10), 15, [1, 1]],
  ['a plateau', (b, t) => b[0] * (1 - exp(-b[1] * t)), [214, 0.55], grid(6, 1, 10), 15, [200, 90]],
  [
    'a peak on a slope',
    (b, t) => b[0] * exp(-b[1] * t) + b[2] * exp(-(((t - b[3]) / b[4]) ** 2)),
    [99, 0.01, 100, 67, 23],
    grid(40, 1, 250),
    2,
    [97, 0.009, 90, 62, 20],
  ],
  ['a peak beside the data', (b, t) => b[0] * exp(-((t - b[1]) ** 2)), [3, 2], grid(20, 0, 5), 0.01, [1, 50]],
];

describe.each(fits)('%s', (_, model, planted, ts, error, x0) => {
  const f = residuals(model, planted, ts, error);

  it('is fitted in any units', () => {
    const power = fc.integer({ min: -10, max: 10 });
    fc.assert(
      fc.property(fc.array(power, { minLength: 5, maxLength: 5 }), power, (cols, row) => {
        const own = (y: Float64Array) => y.map((value, j) => value / 10 ** cols[j]);
        const result = solveLeastSquares({
          f: (y) => f(own(y)).map((r) => r * 100 ** row),
          x0: x0.map((value, j) => value * 10 ** cols[j]),
        });
        expect(result.converged).toBe(true);
        expect(relative(own(result.x), planted)).toBeLessThan(1e-6);
      }),
      { numRuns: 6, examples: [[[0, 0, 0, 0, 0], 0]] },
    );
  });
});

describe.each(Object.keys(leastSquaresMethods))('%s', (method) => {
  it('gives the textbook line and its standard errors', () => {
    const y = [1, 3, 2, 5, 4];
    const result = solveLeastSquares({ f: ([a, b]) => y.map((value, t) => a + b * t - value), x0: [0, 0] }, {
      method,
      standardErrors: true,
    } as never);
    expect(gap([...result.x, result.objective], [1.4, 0.8, 1.8])).toBeLessThan(1e-8);
    expect(gap(result.standardErrors!, [Math.sqrt(0.72), Math.sqrt(0.12)])).toBeLessThan(1e-8);
  });

  it.each([
    ['a constant', () => [1], 'stalled'],
    ['NaN', () => [NaN], 'non-finite'],
  ])('claims nothing for %s', (_, f, status) => {
    expect(solveLeastSquares({ f, x0: [1] }, { method } as never)).toMatchObject({ converged: false, status });
  });
});

test.each([
  ['a column that vanishes at the minimum', ([x]: Float64Array) => [x * x + 1], [2], 0.5],
  ['a singular zero residual', ([a, b]: Float64Array) => [a + 10 * b, (a - b) ** 2], [3, -1], 0],
  ['a saddle with dependent columns', ([a, b]: Float64Array) => [a * b - 1, a * b - 3], [0, 0], 1],
  ['residuals whose squares underflow', ([x]: Float64Array) => [1e-200 * (x - 1), 1e-200 * (x - 3)], [7], 0],
])('copes with %s', (_, f, x0, objective) => {
  expect(solveLeastSquares({ f, x0 })).toMatchObject({ converged: true, objective: expect.closeTo(objective, 12) });
});

test.each(['auto', 'levenberg-marquardt'] as const)(
  '%s is not fooled by a factor that has shrunk far below its start',
  (method) => {
    const [, model, planted, ts, error] = fits[0];
    for (const x0 of [
      [2, 4.6e5, 25_000],
      [2, 5e5, 21_000],
      [1e3, 4e5, 20_000],
    ]) {
      const { converged, x } = solveLeastSquares(
        { f: residuals(model, planted, ts, error), x0, lower: [0, 0, 0] },
        { method },
      );
      expect(converged).toBe(relative(x, planted) < 1e-6);
    }
  },
);

test('two equal decay rates are pulled apart', () => {
  const f = residuals((b, t) => b[0] * exp(-b[1] * t) + b[2] * exp(-b[3] * t), [1, 1, 2, 4], grid(20, 0, 5), 0.01);
  const { converged, x } = solveLeastSquares({ f, x0: [1, 1, 1, 1] });
  expect(converged).toBe(true);
  expect(gap([x[1], x[3]].sort(), [1, 4])).toBeLessThan(1e-6);
});

test('a bounded fit meets the optimality conditions, and never leaves the bounds', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
      const next = uniform(seed);
      const [A, b] = [rowsOf(9, 6, next), list(9, () => 3 * next())];
      const [lower, upper] = [
        [0, 0, -Infinity, -0.2, 0.5, -1],
        [Infinity, 1, 0, 0.2, 0.5, 1],
      ];
      const f = (x: Float64Array) => {
        if (x.some((value, j) => value < lower[j] || value > upper[j])) throw new Error(`evaluated at ${x}`);
        return image(A, x).map((value, i) => value - b[i]);
      };
      const { converged, x } = solveLeastSquares({ f, x0: list(6, () => 2 * next()), lower, upper });
      const projected = image(flip(A), f(x)).map((slope, j) => Math.min(Math.max(x[j] - slope, lower[j]), upper[j]));
      expect(converged).toBe(true);
      expect(gap(projected, x)).toBeLessThan(1e-7);
    }),
    { numRuns: 40 },
  );
});

test.each([false, true])('a sparse fit stays sparse (with a full row: %s)', (full) => {
  const n = 2000;
  const planted = list(n, (i) => 1 + sin(i) / 3);
  const model = (x: ArrayLike<number>) => list(2 * n - 1, (i) => (i < n ? x[i] ** 3 : x[i - n] * x[i - n + 1]));
  const [y, total] = [model(planted), planted.reduce((a, b) => a + b)];
  const f = (x: Float64Array) => [
    ...model(x).map((value, i) => value - y[i]),
    ...(full ? [x.reduce((a, b) => a + b) - total] : []),
  ];
  const jacobian = (x: Float64Array) => {
    const entries = list(n, (i) => [
      [i, i, 3 * x[i] ** 2],
      [2 * n - 1, i, 1],
      ...(i > 0
        ? [
            [n + i - 1, i, x[i - 1]],
            [n + i - 1, i - 1, x[i]],
          ]
        : []),
    ]).flat();
    const [row, col, value] = list(3, (k) => entries.map((entry) => entry[k]));
    return { rows: 2 * n, cols: n, row, col, value };
  };
  const result = solveLeastSquares({ f, x0: list(n, () => 1), jacobian: full ? jacobian : null });
  expect(result.converged).toBe(true);
  expect(gap(result.x, planted)).toBeLessThan(1e-9);
  expect(result.stats.evaluations).toBeLessThan(300);
  expect(result.stats.innerIterations > 0).toBe(full);
});

test('standard errors mark what the data cannot tell', () => {
  const f = ([a, b, c, d]: Float64Array) => grid(9, 0, 4).map((t) => a + b + c * t + d * t * t - sin(t));
  const { standardErrors } = solveLeastSquares(
    { f, x0: [1, 1, 1, 1], lower: [-9, -9, -9, 0] },
    { standardErrors: true },
  );
  expect([...standardErrors!].map((error) => (Number.isFinite(error) ? 0 : error))).toEqual([
    Infinity,
    Infinity,
    0,
    NaN,
  ]);
});

test('a stall is no fit', () => {
  const result = solveLeastSquares({
    f: ([a, b]) => [a - 1, b - 2, a + b],
    jacobian: () => rowsOf(3, 2, (i, j) => -1 - i * j),
    x0: [5, 5],
  });
  expect(result.converged).toBe(false);
});

test('curvilinear refuses bounds', () => {
  expect(() => solveLeastSquares({ f: (x) => x, x0: [1], lower: [0] }, { method: 'curvilinear' })).toThrow(
    /cannot honour/,
  );
});

test('the asynchronous form gives the same bits', async () => {
  const [, model, planted, ts, error, x0] = fits[0];
  const problem = { f: residuals(model, planted, ts, error), x0 };
  expect((await solveLeastSquaresAsync(problem)).x).toEqual(solveLeastSquares(problem).x);
});

describe('a Jacobian that cannot fit', () => {
  it('is foreseen: a named method says why, and auto goes on without it', () => {
    const f = (x: Float64Array) => {
      const total = x.reduce((sum, value) => sum + value);
      return x.map((value) => value + total - 1);
    };
    const problem = { f, x0: new Float64Array(20_000) };
    expect(solveLeastSquares(problem, { method: 'levenberg-marquardt' }).message).toMatch(/GiB.*auto/);
    const { status, stats } = solveLeastSquares(problem, { maxEvaluations: 1000 });
    expect([status, stats.tried]).toEqual(['max-evaluations', ['levenberg-marquardt', 'l-bfgs']]);
  });

  it('is not needed to fit unknowns of any size, with or without bounds', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 2, max: 30 }), fc.boolean(), (seed, n, bounded) => {
        const next = uniform(seed);
        const [A, units] = [rowsOf(3 * n, n, next), list(n, () => 10 ** (4 * next()))];
        const data = list(3 * n, () => next() / 2);
        const f = (x: Float64Array) =>
          image(
            A,
            list(n, (j) => x[j] / units[j]),
          ).map((value, i) => Math.asinh(value) - data[i]);
        const problem = { f, x0: list(n, () => 0), lower: bounded ? list(n, () => 0) : null };
        const { converged, x, stats } = solveLeastSquares(problem, { method: 'l-bfgs' });
        expect([converged, stats.factorizations]).toEqual([true, 0]);
        const inner = image(
          A,
          list(n, (j) => x[j] / units[j]),
        );
        const slopes = image(
          flip(A),
          f(x).map((value, i) => value / Math.hypot(1, inner[i])),
        );
        slopes.forEach((slope, j) => expect(bounded && x[j] === 0 ? -slope : Math.abs(slope)).toBeLessThan(1e-6));
      }),
      { seed: 1, numRuns: 30 },
    );
  });
});

test.each(['auto', 'levenberg-marquardt', 'curvilinear'] as const)(
  'standard errors keep %s within maxEvaluations',
  (method) => {
    let errors = [NaN];
    for (let maxEvaluations = 1; errors.some(Number.isNaN); maxEvaluations++) {
      let calls = 0;
      const f = ([a, b]: Float64Array) => (calls++, [10 * (b - a ** 2), 1 - a, a]);
      const result = solveLeastSquares({ f, x0: [0.8, 0.7] }, { method, maxEvaluations, standardErrors: true });
      expect(calls).toBeLessThanOrEqual(maxEvaluations);
      expect(maxEvaluations).toBeLessThan(200);
      errors = [...(result.standardErrors ?? errors)];
    }
    expect(errors[0]).toBeCloseTo(0.5, 6);
  },
);

test('a linear fit along a narrow valley goes to its end', () => {
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 7 }), fc.integer({ min: 1, max: 50 }), (decade, way) => {
      const f = ([a, b]: Float64Array) => [10 ** decade * (a - b), a + b - 2000 - 2 * way];
      const { status, x } = solveLeastSquares({ f, x0: [1000, 1000] });
      expect(status).toBe('converged');
      expect(gap(x, [1000 + way, 1000 + way])).toBeLessThan(1e-5);
    }),
    { numRuns: 20 },
  );
});

test.each([1e12, 1e24, 1e40])('a slope of about 1 / %d is found from 1', (unit) => {
  const f = ([slope]: Float64Array) => [0.21, 0.39, 0.61].map((y, i) => slope * (i + 1) * unit - y);
  expect(solveLeastSquares({ f, x0: [1] }).x[0] * unit).toBeCloseTo(2.82 / 14, 7);
});

test.each([100, 300])('a term that switches on late is seen among %d unknowns', (n) => {
  const f = (x: Float64Array) => [
    ...x.map((value, i) => Math.log((1 + Math.abs(value)) / (i === 0 ? 801 : 4))),
    0.01 * Math.max(0, x[0] - 400),
    (x[1] - x[2]) ** 2,
  ];
  const { status, x } = solveLeastSquares({ f, x0: list(n, () => 1) }, { method: 'levenberg-marquardt' });
  expect(status).toBe('converged');
  expect(Math.log((1 + x[0]) / 801) / (1 + x[0]) + 1e-4 * (x[0] - 400)).toBeCloseTo(0, 8);
});

test.each([1, 2, 3])('a model in single precision is fitted as well as it allows (%d)', (seed) => {
  const next = uniform(seed);
  const curve = (t: number, [a, k, c]: ArrayLike<number> & Iterable<number>) => a * Math.exp(-k * t) + c;
  const readings = list(30, (i) => curve(i / 6, [4, 1.3, 0.5]) + 0.02 * next());
  const misfit = (round: (value: number) => number) => ({
    f: (p: Float64Array) => readings.map((y, i) => round(curve(i / 6, p)) - y),
    x0: [1, 1, 1],
  });
  const { message, x } = solveLeastSquares(misfit(Math.fround));
  expect(message).toMatch(/^Converged.*limit of precision/);
  expect(gap(x, solveLeastSquares(misfit(Number)).x)).toBeLessThan(1e-3);
});
