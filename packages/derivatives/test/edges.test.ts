import { toEvaluator } from '@orthant/core/internal';
import {
  checkJacobian,
  colourColumns,
  detectSparsity,
  estimateHessian,
  estimateJacobianProduct,
} from '@orthant/derivatives';
import { checkJacobianInput, JacobianStructure, loadJacobian } from '@orthant/derivatives/internal';
import { SparseMatrix, toMatrix, toSparse } from '@orthant/linalg';
import { expect, test } from 'vitest';
import { gap, list } from '../../../tooling/test/arithmetic';

test('a structure serves another function, and shares nothing with the first call', () => {
  const diagonal = () => new SparseMatrix(2, 2, Int32Array.of(0, 1, 2), Int32Array.of(0, 1), Float64Array.of(1, 1));
  const first = diagonal();
  const structure = new JacobianStructure(checkJacobianInput({ rows: 2, cols: 2, sparsity: first }));
  first.col.reverse();
  for (const factor of [2, 5]) {
    let calls = 0;
    const f = toEvaluator((x: Float64Array) => (calls++, x.map((t) => factor * t)), 'f');
    const source = loadJacobian(f, checkJacobianInput({ rows: 2, cols: 2, sparsity: diagonal() }), structure);
    const J = source(Float64Array.of(1, 2), Float64Array.of(factor, 2 * factor));
    expect(gap(J.toArray().flat(), [factor, 0, 0, factor])).toBeLessThan(1e-7);
    expect(calls).toBe(1);
  }
  expect(structure.layout()).toBe(structure.layout());
});

test('checkJacobian lists the worst entry first, and passes over a pinned unknown', () => {
  const f = ([a, b, c]: Float64Array) => [a * b + c];
  const wrong = () => [[3.1, -2, 99]];
  const { mismatches, message } = checkJacobian(f, wrong, [2, 3, 1], { lower: [0, 0, 1], upper: [9, 9, 1] });
  expect(mismatches.map(({ col }) => col)).toEqual([1, 0]);
  expect(message).toMatch(/\[0\]\[1\] is -2.*2 entries/);
});

test('a pattern is found in a narrow domain, and its absence is reported', () => {
  const within = (width: number) => (x: Float64Array) => x.map((t) => (Math.abs(t - 1) <= width ? t * t : NaN));
  expect(detectSparsity(within(1e-5), [1, 1]).toArray()).toEqual([
    [1, 0],
    [0, 1],
  ]);
  expect(() => detectSparsity(within(0), [1, 1])).toThrow(/not finite beside x/);
});

test('a full row gives each column its own colour', () => {
  expect(new Set(colourColumns(toSparse(toMatrix([list(1500, () => 1)])))).size).toBe(1500);
});

test('a product is taken backward at the edge of the domain, and is zero for v = 0', () => {
  const f = ([t]: Float64Array) => [t <= 2 ? t * t : NaN];
  expect(estimateJacobianProduct(f, [2], [3])[0]).toBeCloseTo(12, 5);
  expect(estimateJacobianProduct(f, [2], [0])[0]).toBe(0);
});

test('a Hessian in a corner of the bounds comes from inside them', () => {
  const f = ([a, b]: Float64Array) => {
    expect(a >= 1 && b <= 2).toBe(true);
    return a * a + 3 * a * b - b * b;
  };
  const H = estimateHessian(f, [1, 2], { lower: [1, -Infinity], upper: [Infinity, 2] });
  expect(gap(H.toArray().flat(), [2, 3, 3, -2])).toBeLessThan(1e-3);
});
