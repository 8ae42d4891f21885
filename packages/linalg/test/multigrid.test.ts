import { createWorkspace } from '@orthant/core';
import {
  identity,
  isSymmetric,
  kronecker,
  scale,
  shift,
  solveKrylov,
  toSparse,
  type SparseMatrix,
} from '@orthant/linalg';
import { selectKernels } from '@orthant/linalg/internal';
import { describe, expect, test } from 'vitest';
import { checkerboard, diffusion, noise, rowError, triangles } from './diffusion';

const sideOf = (A: SparseMatrix) => A.apply(Float64Array.from({ length: A.rows }, (_, i) => 1 + noise(i)));
const units = (n: number, seed: number) => Float64Array.from({ length: n }, (_, i) => 10 ** (6 * noise(i + seed) - 3));

function stepsOn(A: SparseMatrix, b = sideOf(A)) {
  const method = isSymmetric(A, 1e-12) ? 'cg' : 'gmres';
  const result = solveKrylov({ A, b }, { method, preconditioner: 'multigrid' });
  expect(result.status).toBe('converged');
  expect(rowError(A, b, result.x)).toBeLessThan(1e-8);
  return result.iterations + result.stats.innerIterations;
}

describe.each([
  [2, 60, 200],
  [3, 16, 32],
])('the multigrid preconditioner in %i dimensions', (dimension, m, larger) => {
  test('takes no more steps on a finer grid', () => {
    const [few, many] = [m, larger].map((side) => stepsOn(diffusion(side, dimension)));
    expect(many).toBeLessThanOrEqual(Math.min(few + 2, dimension === 2 ? 12 : 16));
  });

  test.each(
    Object.entries({
      'jumps of a million': { conductivity: checkerboard },
      'a random medium': { conductivity: (_: number[], __: number, cell: number) => 10 ** (4 * noise(cell)) },
      anisotropy: { conductivity: (_: number[], axis: number) => (axis ? 1 : 1e-3) },
      'mild convection': { flow: 0.1 },
      'strong convection': { flow: 2 },
      'a time step': { reaction: 1 },
      'a short time step': { reaction: 100 },
      'a floating potential': { insulated: true },
    }),
  )('copes with %s', (_, medium) => expect(stepsOn(diffusion(m, dimension, medium))).toBeLessThanOrEqual(18));

  test('copes with other units and signs', () => {
    const A = diffusion(m, dimension);
    const [u, v] = [units(A.rows, 0), units(A.rows, 1e6)];
    for (const scaled of [scale(A, -1), scale(A, u, u), scale(A, u), scale(A, 1, v), scale(A, u, v)])
      expect(stepsOn(scaled)).toBeLessThanOrEqual(35);
  });
});

test('multigrid copes with an irregular mesh', () => expect(stepsOn(triangles(70))).toBeLessThanOrEqual(16));

test('multigrid copes with a node that is joined to all others', () => {
  const { rows, row, col, value } = diffusion(60, 2).toJSON();
  for (let i = 0; i < rows; i++) {
    row.push(i, rows, i, rows);
    col.push(rows, i, i, rows);
    value.push(-0.5, -0.5, 0.5, 0.5);
  }
  expect(stepsOn(toSparse({ rows: rows + 1, cols: rows + 1, row, col, value }))).toBeLessThanOrEqual(25);
});

test('multigrid gives the same bits without WebAssembly', () => {
  const A = diffusion(20, 3, { conductivity: checkerboard });
  const solve = () => solveKrylov({ A, b: sideOf(A) }, { method: 'minres', preconditioner: 'multigrid' });
  const quick = solve();
  selectKernels('portable');
  const portable = solve();
  selectKernels('simd');
  expect(quick.status).toBe('converged');
  expect(portable.x).toEqual(quick.x);
});

test('multigrid says when it does not suit, and needs entries', () => {
  const A = kronecker(identity(400), [
    [0, 1],
    [1, 0],
  ]);
  const options = { method: 'gmres', preconditioner: 'multigrid' } as const;
  expect(solveKrylov({ A, b: sideOf(A) }, options).message).toMatch(/does not suit multigrid/);
  const operator = { rows: 800, cols: 800, apply: A.apply.bind(A) };
  expect(() => solveKrylov({ A: operator, b: sideOf(A) }, options)).toThrow(/needs the entries/);
});

test('a workspace keeps the hierarchy until the matrix changes', () => {
  const A = diffusion(16, 3);
  const options = { method: 'cg', preconditioner: 'multigrid', workspace: createWorkspace() } as const;
  const setups = [A, A, shift(A, 0.01)].map((matrix, k) => {
    const b = sideOf(A).map((value) => value + k);
    const { x, stats } = solveKrylov({ A: matrix, b }, options);
    expect(rowError(matrix, b, x)).toBeLessThan(1e-8);
    return stats.factorizations;
  });
  expect(setups).toEqual([1, 0, 1]);
});
