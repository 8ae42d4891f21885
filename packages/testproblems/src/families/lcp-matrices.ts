import { InputError } from '@orthant/core';
import { scale, shift, type Matrix } from '@orthant/linalg';
import { dense, fromRows, gram, repeat, vector } from '../building/arrays';
import { normal, uniform } from '../building/random';
import { fixedOrder, order, real, seed, type Family, type Numbers } from '../definition';
import { cite } from '../sources';
import type { Built } from '../types';

export interface LowRank extends Numbers<'n' | 'seed'> {
  rank?: number;
}

function unit(n: number, k: number): Float64Array {
  return vector(n, (i) => (i === k ? 1 : 0));
}

function lcp(M: Matrix, q: Float64Array, solution: Float64Array): Built<'lcp'> {
  return { kind: 'lcp', problem: { M, q }, solution };
}

function checkRank(rank: number, n: number): void {
  if (rank > n) throw new InputError(`rank must be at most n = ${n}, but is ${rank}.`);
}

export const lcpMatrices: Family<
  'lcp',
  { 'das-4': Numbers<'n'>; murty: Numbers<'n'>; fathi: Numbers<'n'>; 'random-gram-lcp': LowRank & Numbers<'shift'> }
> &
  Family<'sparsest-lcp', { 'centering-z-matrix': Numbers<'n'>; 'random-psd-sparse': LowRank }> = {
  'das-4': {
    kind: 'lcp',
    summary: 'A copositive matrix of order 4 with a degenerate solution, and a strictly feasible start.',
    source: cite('das-2021'),
    parameters: { n: fixedOrder(4) },
    build: () => ({
      kind: 'lcp',
      problem: {
        M: fromRows([
          [1, -1, 0, 0],
          [-1, 1, 1, 1],
          [8, 0, 1, -1],
          [4, 0, -1, 1],
        ]),
        q: Float64Array.of(-1, -1, -10, 5),
        x0: Float64Array.of(4, 2, 2, 2),
      },
      solution: Float64Array.of(1, 0, 2, 0),
    }),
  },
  murty: {
    kind: 'lcp',
    summary: 'A triangular P-matrix on which pivoting methods can take exponentially many steps.',
    source: 'K. G. Murty, Computational complexity of complementary pivot methods (1978)',
    parameters: { n: order(16) },
    build: ({ n }) =>
      lcp(
        dense(n, n, (i, j) => 1 + Math.sign(j - i)),
        repeat(n, -1),
        unit(n, n - 1),
      ),
  },
  fathi: {
    kind: 'lcp',
    summary: 'A positive definite matrix on which pivoting methods can take exponentially many steps.',
    source: 'Y. Fathi, Computational complexity of LCPs associated with positive definite symmetric matrices (1979)',
    parameters: { n: order(16) },
    build: ({ n }) =>
      lcp(
        dense(n, n, (i, j) => 4 * Math.min(i, j) + (i === j ? 1 : 2)),
        repeat(n, -1),
        unit(n, 0),
      ),
  },
  'random-gram-lcp': {
    kind: 'lcp',
    summary: 'The dense matrix R Rᵀ / rank + shift × I, with R normal and about half the bounds active.',
    source: 'Synthetic',
    parameters: {
      n: order(100),
      rank: { type: 'integer', description: 'The number of columns of R.', automatic: 'n', atLeast: 1 },
      shift: real('Added to the diagonal.', 0.1, { atLeast: 0 }),
      seed: seed(),
    },
    build: ({ n, rank = n, shift: sigma, seed }) => {
      const draw = uniform(seed);
      const M = shift(scale(gram(dense(n, rank, () => normal(draw))), 1 / rank), sigma);
      // The positive part of `signed` is x, and its negative part is w.
      const signed = vector(n, () => normal(draw));
      const x = signed.map((value) => Math.max(value, 0));
      return lcp(
        M,
        M.apply(x).map((value, i) => Math.max(-signed[i], 0) - value),
        x,
      );
    },
  },
  'centering-z-matrix': {
    kind: 'sparsest-lcp',
    summary: 'The dense matrix I − e eᵀ / n. Its solutions form a ray, and the sparsest has one nonzero.',
    source: cite('shang-2014'),
    parameters: { n: order(100, 2) },
    build: ({ n }) => ({
      kind: 'sparsest-lcp',
      problem: { M: dense(n, n, (i, j) => (i === j ? 1 : 0) - 1 / n), q: unit(n, 0).map((value) => 1 / n - value) },
      solution: unit(n, 0),
    }),
  },
  'random-psd-sparse': {
    kind: 'sparsest-lcp',
    summary: 'A singular semidefinite matrix Z Zᵀ, and a planted solution with n / 20 nonzeros.',
    source: `After ${cite('shang-2014')}`,
    parameters: {
      n: order(100),
      rank: { type: 'integer', description: 'The rank of M.', automatic: 'n / 2', atLeast: 1 },
      seed: seed(),
    },
    build: ({ n, rank = Math.ceil(n / 2), seed }) => {
      checkRank(rank, n);
      const draw = uniform(seed);
      const M = gram(dense(n, rank, () => normal(draw)));
      const support = new Set<number>();
      while (support.size < Math.max(1, Math.floor(n / 20))) support.add(Math.floor(n * draw()));
      const x = vector(n, (i) => (support.has(i) ? Math.abs(normal(draw)) : 0));
      const q = M.apply(x).map((value, i) => (support.has(i) ? 0 : Math.abs(value)) - value);
      return { kind: 'sparsest-lcp', problem: { M, q }, solution: x };
    },
  },
};
