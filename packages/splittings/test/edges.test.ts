import { createSplitting, solveLinear, solveModifiedNewton } from '@orthant/splittings';
import { expect, test } from 'vitest';
import { gap } from '../../../tooling/test/arithmetic';

const A = [
  [4, -1],
  [-2, 5],
];

test('ghss with a given G sweeps as its formula says', () => {
  // With α = 1 and G = I, M⁻¹ = 2 (I + A − G)⁻¹ (I + G)⁻¹ = A⁻¹.
  const splitting = createSplitting(A, {
    method: 'ghss',
    alpha: 1,
    G: [
      [1, 0],
      [0, 1],
    ],
  });
  expect(gap(splitting.apply([3, 3]), [1, 1])).toBeLessThan(1e-14);
  expect(() => createSplitting(A, { method: 'ghss', G: [[1]] })).toThrow(/G must be 2 by 2/);
});

test('the radius of an overrelaxed two-step splitting counts its memory', () => {
  // For A = α = 1, the block iteration matrix is triangular with the double eigenvalue 1 − ω.
  expect(createSplitting([[1]], { method: 'snss', alpha: 1, omega: 0.6 }).spectralRadius()).toBeCloseTo(0.4, 5);
});

test('a complex mixed-type splitting takes D1 and L1 as matrices', () => {
  const complex = {
    re: A,
    im: [
      [1, 0],
      [0, 0],
    ],
  };
  const splitting = createSplitting(complex, {
    method: 'mixed-type-splitting',
    D1: [
      [1, 0],
      [0, 2],
    ],
    L1: [
      [0, 0],
      [1, 0],
    ],
  });
  // M = [[5 + i, 0], [−1, 7]], applied to (1, i).
  expect(gap(splitting.apply([5, 1, -1, 7]), [1, 0, 0, 1])).toBeLessThan(1e-14);
  expect(() => createSplitting(A, { method: 'mixed-type-splitting', D1: A })).toThrow(/D1\[0\]\[1\] is -1/);
});

test('a matrix that cannot be split is refused, or ends the solve', () => {
  expect(() =>
    createSplitting(
      [
        [0, 1],
        [1, 0],
      ],
      { method: 'jacobi' },
    ),
  ).toThrow(/zero on its diagonal, in row 0/);
  expect(solveLinear({ A: [[-1]], b: [1] }, { method: 'shift-splitting' }).status).toBe('singular');
  const operator = { rows: 1, cols: 1, apply: (x: Float64Array) => x };
  expect(() => solveLinear({ A: operator, b: [1] }, { method: 'sor' })).toThrow(/needs the entries/);
});

test('a direct solve blames rounding for a tolerance that it misses', () => {
  const hilbert = [1, 2, 3, 4, 5, 6].map((i) => [0, 1, 2, 3, 4, 5].map((j) => 1 / (i + j)));
  const result = solveLinear({ A: hilbert, b: [1, -1, 1, -1, 1, -1] }, { method: 'direct', tolerance: 1e-20 });
  expect(result).toMatchObject({ status: 'stalled', message: expect.stringMatching(/Rounding/) });
});

test.each([
  ['diverged', { f: ([t]: Float64Array) => [Math.log(t)], x0: [10] }],
  ['non-finite', { f: ([t]: Float64Array) => [t - 1], jacobian: () => [[NaN]], x0: [10] }],
])('modified Newton-HSS ends as %s, at its start', (status, problem) => {
  expect(solveModifiedNewton(problem, { method: 'modified-newton-hss' })).toMatchObject({
    status,
    x: Float64Array.of(10),
  });
});
