// Where factors would fill, every default turns to multigrid, and back to factors if that does not converge.
import { solveAve } from '@orthant/ave-solvers';
import { kronecker, shift, toSparse, type SparseMatrix } from '@orthant/linalg';
import { selectKernels } from '@orthant/linalg/internal';
import { solveLcp } from '@orthant/lcp-ipm';
import { solveLinear } from '@orthant/splittings';
import { solveNonlinear } from '@orthant/trust-region';
import { expect, test } from 'vitest';
import { gridMatrix } from '../src/peers/instances';
import { verify } from '../src/verify/verify';

const cube = (stencil = {}, m = 20) => toSparse(gridMatrix(m, { dimensions: 3, ...stencil }));
const wave = ({ rows }: SparseMatrix) => Float64Array.from({ length: rows }, (_, i) => Math.sin((20 * i) / rows) + 0.3);

test.each([
  ['diffusion', () => cube(), ['cg']],
  ['convection', () => cube({ lower: -1.2, upper: -0.8 }), ['gmres']],
  ['a long strip', () => toSparse(gridMatrix(20_000, { dimensions: 1 })), ['direct']],
  [
    'coupled fields',
    () =>
      kronecker(cube({}, 11), [
        [2, -1, 1],
        [-1, 2, -1],
        [1, -1, 2],
      ]),
    ['direct'],
  ],
  ['waves', () => cube({ diagonal: 4.01 }), ['cg', 'direct']],
])('solveLinear on %s', (_, matrix, tried) => {
  const A = matrix();
  const problem = { A, b: wave(A) };
  const result = solveLinear(problem);
  expect(result.stats.tried).toEqual(tried);
  expect(result.iterations + result.stats.innerIterations).toBeLessThan(30);
  expect(verify({ kind: 'linear', problem }, result).passed).toBe(true);
});

test('solveLinear still finds a floating potential with a net source singular', () => {
  const held = cube();
  const ones = new Float64Array(held.rows).fill(1);
  const A = shift(
    held,
    held.apply(ones).map((sum) => -sum),
  );
  expect(solveLinear({ A, b: ones }).status).toBe('singular');
});

test('solveAve on a weakly dominant equation', () => {
  const A = cube({ diagonal: 7 });
  const x = wave(A);
  const result = solveAve({ A, b: A.apply(x).map((value, i) => value - Math.abs(x[i])) });
  expect(result.stats.tried).toEqual(['inexact-generalized-newton']);
  expect(result.stats.innerIterations).toBeLessThan(40);
  expect(result.x.every((value, i) => Math.abs(value - x[i]) < 1e-6)).toBe(true);
});

test.each([0, 0.2])('solveLcp by block pivoting, to rounding, with a flow of %f', (flow) => {
  const M = cube({ lower: -1 - flow, upper: -1 + flow }, 26);
  const q = wave(M).map((value) => -value);
  const { x, status, stats } = solveLcp({ M, q }, { method: 'block-pivoting' });
  expect(status).toBe('converged');
  expect(stats.innerIterations).toBeGreaterThan(0);
  expect(M.apply(x).every((value, i) => Math.abs(Math.min(x[i], value + q[i])) < 1e-12)).toBe(true);
});

test('projected sweeps give the same bits without WebAssembly', () => {
  const M = cube();
  const solve = () => solveLcp({ M, q: wave(M).map((value) => -value), upper: 5 }, { method: 'projected-sor' });
  const quick = solve();
  selectKernels('portable');
  const portable = solve();
  selectKernels('simd');
  expect(quick.status).toBe('converged');
  expect(quick.x.buffer.byteLength).toBe(8 * M.rows);
  expect(portable.x).toEqual(quick.x);
});

test.each([6, 4.01])('solveNonlinear on a reaction with the diagonal %f', (diagonal) => {
  const A = cube({ diagonal });
  const root = wave(A);
  const left = (x: Float64Array) => A.apply(x).map((value, i) => value + 1e-4 * Math.exp(x[i]));
  const side = left(root);
  const f = (x: Float64Array) => left(x).map((value, i) => value - side[i]);
  const { x, status, stats } = solveNonlinear({ f, x0: new Float64Array(A.rows), sparsity: A });
  expect([status, stats.tried]).toEqual(['converged', ['newton']]);
  expect(stats.innerIterations).toBeLessThan(60);
  expect(x.every((value, i) => Math.abs(value - root[i]) < 1e-6)).toBe(true);
});
