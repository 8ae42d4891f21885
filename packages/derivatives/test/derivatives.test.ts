import { InputError } from '@orthant/core';
import { toEvaluator } from '@orthant/core/internal';
import {
  checkJacobian,
  colourColumns,
  detectSparsity,
  estimateGradient,
  estimateHessian,
  estimateJacobian,
  estimateJacobianProduct,
} from '@orthant/derivatives';
import { jacobianSource } from '@orthant/derivatives/internal';
import { SparseMatrix } from '@orthant/linalg';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { gap, list, rowsOf, stencil } from '../../../tooling/test/arithmetic';

const relative = (got: ArrayLike<number>, exact: number[]) =>
  Math.max(...exact.map((value, k) => Math.abs(got[k] / value - 1)));
const chain = (x: Float64Array) => x.map((t, i) => t * t * t - (x[i - 1] ?? 0) * (x[i + 1] ?? 1));
const exponent = fc.integer({ min: -14, max: 14 });

describe.each([
  ['forward', 2e-5],
  ['central', 1e-7],
] as const)('%s differences', (scheme, error) => {
  const entries = (f: (x: Float64Array) => number[], x: number[], options = {}) =>
    estimateJacobian(f, x, { scheme, ...options })
      .toArray()
      .flat();

  it('suit unknowns in any units, at zero too', () => {
    fc.assert(
      fc.property(exponent, fc.constantFrom(0, 0.7, -1.3), (power, t) => {
        const unit = 10 ** power;
        const got = entries(([x]) => [Math.exp(x / unit)], [t * unit]);
        expect(relative(got, [Math.exp(t) / unit])).toBeLessThan(20 * error);
      }),
    );
  });

  it.each([1e-5, 1e-8, 1e-17, 1e-60])('give each entry of the column of x = %d its own step', (x) => {
    const got = entries(([t]) => [Math.log(t), t + 1, Math.exp(t) - 1], [x]);
    expect(relative(got, [1 / x, 1, Math.exp(x)])).toBeLessThan(error);
  });

  it.each([1e-12, 1e-8, 1e-6])('see neither the asymptote nor the tail of a feature of width %d', (unit) => {
    const got = entries(([w]) => [Math.hypot(w / unit, 4), 1 + Math.exp(-((30 * unit) ** 2) / w ** 2)], [3 * unit]);
    expect(
      gap(
        got.map((value) => value * unit),
        [0.6, 0],
      ),
    ).toBeLessThan(error);
  });

  it('stay inside the bounds', () => {
    const [lower, upper] = [
      [1, 0, 2, 3],
      [5, 1, 2 + 1e-6, 3],
    ];
    const f = (x: Float64Array) => {
      x.forEach((t, j) => expect(t >= lower[j] && t <= upper[j]).toBe(true));
      return [x.reduce((sum, t) => sum + t * t, 0)];
    };
    expect(gap(entries(f, [1, 1, 2, 3], { lower, upper }), [2, 2, 4, 0])).toBeLessThan(1e-5);
    const slopes = estimateGradient((x) => f(x)[0], [1, 1, 2, 3], { lower, upper, scheme });
    expect(gap(slopes, [2, 2, 4, 0])).toBeLessThan(1e-5);
  });

  it('turn back at the edge of the domain', () => {
    expect(
      relative(
        entries(([x]) => [x > 1 ? NaN : x * x], [1]),
        [2],
      ),
    ).toBeLessThan(error);
  });
});

describe('gradients and Hessians', () => {
  it('do not depend on the units', () => {
    fc.assert(
      fc.property(exponent, exponent, (p, q) => {
        const [u, v] = [10 ** p, 10 ** q];
        const f = ([a, b]: Float64Array) => Math.exp(a / u) * Math.sin(b / v + 1);
        const [e, s, c] = [Math.exp(0.5), Math.sin(1), Math.cos(1)];
        expect(relative(estimateGradient(f, [u / 2, 0]), [(e * s) / u, (e * c) / v])).toBeLessThan(1e-8);
        const exact = [(e * s) / u / u, (e * c) / u / v, (e * c) / u / v, (-e * s) / v / v];
        expect(
          relative(
            estimateHessian(f, [u / 2, 0])
              .toArray()
              .flat(),
            exact,
          ),
        ).toBeLessThan(1e-4);
      }),
    );
  });

  it('gives a sparse Hessian from a gradient', () => {
    const gradient = (x: Float64Array) => x.map((t, i) => t ** 3 - (x[i - 1] ?? 0) - (x[i + 1] ?? 0));
    const H = estimateHessian(
      () => 0,
      list(500, () => 2),
      { gradient },
    );
    expect(H).toBeInstanceOf(SparseMatrix);
    expect(gap([H.get(7, 7), H.get(7, 8), H.get(7, 9)], [12, -1, 0])).toBeLessThan(1e-8);
  });

  it('gives products with the Jacobian', () => {
    expect(
      gap(
        estimateJacobianProduct(([a, b]) => [a * b, a + b], [2, 3], [1e9, -1e9]),
        [1e9, 0],
      ),
    ).toBeLessThan(1e3);
  });
});

describe('sparsity', () => {
  const patterns = fc.array(fc.array(fc.integer({ min: 0, max: 36 }), { maxLength: 6 }), {
    minLength: 1,
    maxLength: 40,
  });

  it('is detected exactly, even at zero, and coloured validly', () => {
    fc.assert(
      fc.property(patterns, (reads) => {
        const f = (x: Float64Array) => reads.map((row) => row.reduce((product, j) => product * x[j], 1));
        const pattern = detectSparsity(f, new Float64Array(37));
        expect(pattern.toArray()).toEqual(rowsOf(reads.length, 37, (i, j) => Number(reads[i].includes(j))));
        const colours = colourColumns(pattern);
        for (const row of reads) expect(new Set(row.map((j) => colours[j])).size).toBe(new Set(row).size);
      }),
    );
  });

  it('costs one evaluation per colour', () => {
    const f = vi.fn(chain);
    const J = estimateJacobian(
      f,
      list(1000, () => 2),
      { sparsity: stencil(1000, 1, 1, 1, 1), scheme: 'forward' },
    );
    expect(f).toHaveBeenCalledTimes(4);
    expect(gap([J.get(5, 4), J.get(5, 5), J.get(5, 6)], [-2, 12, -2])).toBeLessThan(1e-6);
  });

  it('is found in a band of order 20,000 with few evaluations', () => {
    let calls = 0;
    const J = estimateJacobian((x) => (calls++, chain(x)), new Float64Array(20_000).fill(2), { scheme: 'forward' });
    expect(J.toTriplets().value.length).toBe(59_997);
    expect(calls).toBeLessThan(100);
  });

  it('is widened when f takes a new branch', () => {
    const f = toEvaluator((x: Float64Array) => x.map((t, i) => t + 3 * Math.max(0, (x[i + 1] ?? 0) - 1)), 'f');
    const source = jacobianSource(f, { rows: 200, cols: 200 });
    const slopes = [0, 2].map((t) => new Float64Array(200).fill(t)).map((x) => source(x, f(x)).get(4, 5));
    expect(gap(slopes, [0, 3])).toBeLessThan(1e-6);
  });

  it('foresees a dense Jacobian that cannot fit', () => {
    const f = (x: Float64Array) => new Float64Array(x.length).fill(x.reduce((sum, t) => sum + t));
    expect(() => estimateJacobian(f, new Float64Array(20_000))).toThrow(/GiB/);
  });
});

describe('checkJacobian', () => {
  const f = ([a, b]: Float64Array) => [1e8 * a * b, 1e-8 * Math.sin(a) + 1e-8 * b];
  const exact = ([a, b]: Float64Array) => [
    [1e8 * b, 1e8 * a],
    [1e-8 * Math.cos(a), 1e-8],
  ];

  it('passes a right Jacobian', () => expect(checkJacobian(f, exact, [0.3, 2]).ok).toBe(true));

  it.each([0, 1.001, -1, NaN])('names the one entry that is multiplied by %d', (factor) => {
    for (const [row, col] of list(4, (k) => [k >> 1, k & 1])) {
      const wrong = (x: Float64Array) => rowsOf(2, 2, (i, j) => exact(x)[i][j] * (i === row && j === col ? factor : 1));
      const { mismatches, message } = checkJacobian(f, wrong, [0.3, 2]);
      expect(mismatches).toMatchObject([{ row, col }]);
      expect(message).toContain(`[${row}][${col}]`);
    }
  });
});

it.each([
  [() => estimateJacobian(chain, [1, NaN]), /x\[1\]/],
  [() => estimateJacobian(chain, [1], { sparsty: [[1]] } as never), /sparsity/],
  [() => estimateJacobian(chain, [1], { sparsity: [[1, 1]] }), /1 by 1/],
  [() => estimateJacobian(chain, [1], { lower: [2] }), /outside/],
  [() => estimateJacobian(() => [1, NaN], [1]), /entry 1/],
  [() => estimateGradient((() => [1]) as never, [1]), /return a number/],
  [() => checkJacobian(chain, () => [[1, 2]], [1]), /jacobian\(x\) must be 1 by 1/],
])('refuses bad input (%#)', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

describe('steps follow f', () => {
  it('do not jump over a peak far from the origin', () => {
    fc.assert(
      fc.property(fc.integer({ min: 4, max: 12 }), fc.integer({ min: 0, max: 4 }), (decade, narrower) => {
        const origin = 1.7 * 10 ** decade;
        const width = origin / 10 ** (5 + narrower);
        const f = ([c]: Float64Array) => [Math.exp(-(((origin + width - c) / width) ** 2) / 2)];
        const slope = Math.exp(-0.5) / width;
        expect(estimateJacobian(f, [origin]).get(0, 0) / slope).toBeCloseTo(1, 3);
        expect(estimateJacobian(f, [origin], { scheme: 'forward' }).get(0, 0) / slope).toBeCloseTo(1, 2);
        expect(checkJacobian(f, () => [[slope]], [origin]).ok).toBe(true);
        expect(checkJacobian(f, () => [[1.1 * slope]], [origin]).ok).toBe(false);
      }),
    );
  });

  it('outgrow the noise of single precision', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 500 }), (k) => {
        const J = estimateJacobian(([a]) => [Math.fround(Math.exp(Math.fround(a)))], [k / 100]);
        expect(J.get(0, 0) / Math.exp(k / 100)).toBeCloseTo(1, 3);
      }),
    );
  });
});
