import { SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  flip,
  gap,
  image,
  largest,
  length,
  list,
  minus,
  rowsOf,
  stencil,
  uniform,
  type Entries,
} from '../../../tooling/test/arithmetic';
import { estimateEigenvalueRange, estimateNorm2, estimateSpectralRadius, solveKrylov, solveKrylovAsync } from '../src';

const [definite, indefinite, convective] = [
  stencil(20, 2, -1, 4, -1),
  stencil(20, 2, -1, 3.3, -1),
  stencil(20, 2, -1.7, 4, -0.3),
];
const b = list(400, uniform(1));
const error = (A: Entries, x: Float64Array) => length(minus(image(A, x), b)) / length(b);

describe.each([
  ['cg', definite],
  ['minres', indefinite],
  ['gmres', convective],
] as const)('%s', (method, A) => {
  test.each(['none', 'diagonal', 'incomplete'] as const)('with the preconditioner %s', (preconditioner) => {
    const result = solveKrylov({ A, b }, { method, preconditioner, history: true });
    expect(result.converged).toBe(true);
    expect(error(A, result.x)).toBeLessThan(1e-8);
    const early = solveKrylov({ A, b }, { method, preconditioner, maxIterations: 6, history: true });
    expect(Math.min(...early.history!.map((entry) => entry.residual))).toBeCloseTo(error(A, early.x), 10);
  });

  test('on an operator, with data of any size', async () => {
    const operator = { rows: 400, cols: 400, apply: (x: Float64Array) => image(A, x) };
    const result = await solveKrylovAsync({ A: operator, b: b.map((entry) => entry * 1e-200) }, { method });
    expect(
      error(
        A,
        result.x.map((entry) => entry * 1e200),
      ),
    ).toBeLessThan(1e-8);
  });
});

test('incomplete factors save steps, and are exact for a tridiagonal matrix', () => {
  const steps = (A: Entries, preconditioner: 'none' | 'incomplete') =>
    solveKrylov({ A, b }, { method: 'gmres', preconditioner }).iterations;
  expect(steps(convective, 'incomplete')).toBeLessThan(steps(convective, 'none') / 2);
  expect(steps(stencil(400, 1, -1, 2.1, -0.5), 'incomplete')).toBe(1);
});

test('lsqr solves least squares, and auto any shape', () => {
  const A = rowsOf(400, 12, uniform(2));
  const { x, converged } = solveKrylov({ A, b });
  expect(converged).toBe(true);
  expect(largest(image(flip(A), minus(image(A, x), b)))).toBeLessThan(1e-6);
  expect(gap(image(flip(A), solveKrylov({ A: flip(A), b: b.slice(0, 12) }).x), b.slice(0, 12))).toBeLessThan(1e-7);
  for (const square of [definite, indefinite, convective])
    expect(error(square, solveKrylov({ A: square, b }).x)).toBeLessThan(1e-8);
});

test('an inconsistent system is not called solved', () => {
  for (const method of ['auto', 'cg', 'minres', 'gmres', 'lsqr'] as const) {
    expect(
      solveKrylov(
        {
          A: [
            [1, 1],
            [1, 1],
          ],
          b: [1, 0],
        },
        { method },
      ).converged,
    ).toBe(false);
  }
});

test('what a method needs is named', () => {
  const operator = { rows: 1, cols: 1, apply: (x: Float64Array) => x };
  expect(() => solveKrylov({ A: operator, b: [1] }, { method: 'lsqr' })).toThrow(/applyTransposed/);
  expect(() => solveKrylov({ A: operator, b: [1] }, { method: 'cg', preconditioner: 'diagonal' })).toThrow(/entries/);
  expect(() => solveKrylov({ A: convective, b }, { method: 'cg' })).toThrow(/symmetric/);
});

test('estimates match known spectra', () => {
  const reach = 4 * Math.cos(Math.PI / 21);
  const { min, max } = estimateEigenvalueRange(indefinite);
  expect(gap([min, max], [3.3 - reach, 3.3 + reach])).toBeLessThan(1e-5);
  expect(estimateSpectralRadius(stencil(20, 2, -1, 0, 1))).toBeCloseTo(reach, 4);
  const A = rowsOf(30, 17, uniform(4));
  const huge = A.map((line) => line.map((entry) => entry * 1e200));
  expect(estimateNorm2(huge) / 1e200).toBeCloseTo(new SingularValueDecomposition(A).norm2, 5);
  expect(
    [
      estimateNorm2([[0]]),
      estimateSpectralRadius([
        [0, 1],
        [0, 0],
      ]),
    ].map((value) => value < 1e-7),
  ).toEqual([true, true]);
});

test.each([1e-300, 1e-170, 1e155, 1e300])('the estimates of a spectrum scale with entries of %d', (unit) => {
  const times = (rows: number[][]) => rows.map((row) => row.map((value) => value * unit));
  expect(
    estimateSpectralRadius(
      times([
        [1, 2, 0],
        [-2, 1, 0],
        [1, 1, 2],
      ]),
    ) / unit,
  ).toBeCloseTo(Math.sqrt(5), 6);
  const { min, max } = estimateEigenvalueRange(
    times([
      [2, 1],
      [1, 2],
    ]),
  );
  expect([min / unit, max / unit, estimateNorm2(times([[3, 4]])) / unit]).toEqual(
    [1, 3, 5].map((value) => expect.closeTo(value, 5)),
  );
});

test('the incomplete factorization of a dense matrix pauses, and so can be stopped', () => {
  const n = 250;
  const A = Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => (i === j ? n : Math.sin(i + 2 * j))),
  );
  let looks = 0;
  const { signal } = new AbortController();
  Object.defineProperty(signal, 'aborted', { get: () => ++looks > 3 });
  const { status, stats } = solveKrylov({ A, b: A[0] }, { method: 'gmres', preconditioner: 'incomplete', signal });
  // Only the final verdict has formed a residual.
  expect([status, stats.factorizations, stats.evaluations]).toEqual(['aborted', 1, 1]);
});
