import {
  createSplitting,
  linearMethods,
  solveLinear,
  solveLinearAsync,
  type LinearOptions,
  type SplittingOptions,
} from '@orthant/splittings';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gap, image, list, minus, rowsOf, stencil, uniform } from '../../../tooling/test/arithmetic';

const splittings = [
  'jacobi',
  'gauss-seidel',
  'sor',
  'aor',
  'mixed-type-splitting',
  'shift-splitting',
  'hss',
  'ghss',
  'nss',
  'snss',
];
const A = stencil(8, 2, -1.4, 4.5, -0.6);
const x = list(64, (i) => Math.sin(i * i));
const b = image(A, x);

test.each(Object.keys(linearMethods))('%s solves a definite system', async (method) => {
  const symmetric = stencil(8, 2, -1, 4.5, -1);
  const problem = method === 'richardson' ? { A: stencil(8, 2, -0.1, 1, -0.1) } : { A: symmetric };
  const given = { ...problem, b: image(problem.A, x) };
  const result = solveLinear(given, { method } as LinearOptions);
  expect([result.converged, gap(result.x, x) < 1e-6]).toEqual([true, true]);
  expect((await solveLinearAsync(given, { method } as LinearOptions)).x).toEqual(result.x);
});

describe.each(splittings)('%s', (method) => {
  test('solves a complex system', () => {
    const [im, y] = [stencil(8, 2, 0.1, 1.5, 0.2), x.toReversed()];
    const side = { re: minus(b, image(im, y)), im: image(A, y).map((value, i) => value + image(im, x)[i]) };
    const result = solveLinear({ A: { re: A, im }, b: side }, { method } as LinearOptions);
    expect(Math.max(gap(result.x.re, x), gap(result.x.im, y))).toBeLessThan(1e-6);
  });

  test('preconditions GMRES, and sweeps at the cost of at most two factorizations', () => {
    const preconditioner = createSplitting(A, { method } as SplittingOptions);
    const [plain, helped] = [
      solveLinear({ A, b }, { method: 'gmres' }),
      solveLinear({ A, b }, { method: 'gmres', preconditioner }),
    ];
    expect(gap(helped.x, x)).toBeLessThan(1e-6);
    expect(helped.iterations).toBeLessThanOrEqual(plain.iterations - (method === 'jacobi' ? 0 : 5));
    const swept = solveLinear({ A, b }, { method } as LinearOptions);
    const same = solveLinear({ A, b }, { method: 'richardson', preconditioner, maxIterations: swept.iterations });
    expect([same.iterations, gap(same.x, swept.x) < 1e-12]).toEqual([swept.iterations, true]);
    expect(swept.stats.factorizations).toBeLessThanOrEqual(2);
  });
});

test("spectral radii and automatic parameters match Young's theory of the Laplacian", () => {
  const [laplacian, rho] = [stencil(12, 2, -1, 4, -1), Math.cos(Math.PI / 13)];
  expect(createSplitting(laplacian, { method: 'jacobi' }).spectralRadius()).toBeCloseTo(rho, 4);
  expect(createSplitting(laplacian, { method: 'gauss-seidel' }).spectralRadius()).toBeCloseTo(rho ** 2, 4);
  expect(createSplitting(laplacian, { method: 'sor' }).parameters.omega).toBeCloseTo(
    2 / (1 + Math.sqrt(1 - rho ** 2)),
    2,
  );
  const hss = createSplitting(laplacian, { method: 'hss' });
  const alpha = 4 * Math.sqrt(1 - rho ** 2);
  expect(hss.parameters.alpha).toBeCloseTo(alpha, 2);
  expect(hss.spectralRadius()).toBeCloseTo((alpha - 4 * (1 - rho)) / (alpha + 4 * (1 - rho)), 2);
});

test('a complex shift still gives the real solution', () => {
  for (const options of [
    { method: 'nss', c: 0.5 },
    { method: 'snss', c: 0.5, omega: 0.85 },
  ] as const) {
    expect(gap(solveLinear({ A, b }, options).x, x)).toBeLessThan(1e-6);
  }
});

test('the mixed-type splitting inverts D + D₁ + L₁ − L for any admissible parts', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const next = uniform(seed);
      const Z = rowsOf(5, 5, (i, j) => (i === j ? 6 : -Math.abs(next())));
      const [D1, L1] = [
        list(5, () => Math.abs(next())),
        rowsOf(5, 5, (i, j) => (j < i ? -Z[i][j] * Math.abs(next()) : 0)),
      ];
      const [M, r] = [
        rowsOf(5, 5, (i, j) => (i === j ? Z[i][j] + D1[i] : j < i ? Z[i][j] + L1[i][j] : 0)),
        list(5, next),
      ];
      expect(gap(image(M, createSplitting(Z, { method: 'mixed-type-splitting', D1, L1 }).apply(r)), r)).toBeLessThan(
        1e-14,
      );
    }),
  );
  expect(() =>
    createSplitting(
      [
        [2, 0],
        [-1, 2],
      ],
      {
        method: 'mixed-type-splitting',
        L1: [
          [0, 0],
          [2, 0],
        ],
      },
    ),
  ).toThrow(/L1\[1\]\[0\]/);
});

test('hard systems get a status', () => {
  expect(
    solveLinear({
      A: [
        [1, 2],
        [2, 4],
      ],
      b: [1, 0],
    }).status,
  ).toBe('singular');
  expect(
    solveLinear(
      {
        A: [
          [0, 1],
          [1, 0],
        ],
        b: [1, 2],
      },
      { method: 'jacobi' },
    ).status,
  ).toBe('singular');
  expect(
    solveLinear(
      {
        A: [
          [1, 3],
          [3, 1],
        ],
        b: [1, 2],
      },
      { method: 'gauss-seidel' },
    ).status,
  ).toBe('diverged');
});
