import { InputError } from '@orthant/core';
import { seededRandom, type NoParameters } from '@orthant/core/internal';
import type { Matrix } from '@orthant/linalg';
import { dense, fromRows, repeat, vector } from '../building/arrays';
import { count, order, seed, type Family, type Numbers } from '../definition';
import { cite } from '../sources';
import type { Built } from '../types';

/** The problem for which (x0, y0, s0) is strictly feasible. By default s0 = Aᵀy0, and the weights are x0 s0 / 2. */
function feasibleAt(
  A: Matrix,
  x0: Float64Array,
  y0: Float64Array,
  given: { s0?: Float64Array; weights?: Float64Array } = {},
): Built<'weighted-lcp'> {
  const product = A.applyTransposed(y0);
  const { s0 = product, weights = x0.map((value, i) => (value * s0[i]) / 2) } = given;
  const c = given.s0?.map((value, i) => value - product[i]);
  return { kind: 'weighted-lcp', problem: { A, b: A.apply(x0), weights, ...(c && { c }), x0, y0 } };
}

export const weightedLcps: Family<
  'weighted-lcp',
  { 'weighted-4x7': NoParameters; 'weighted-8x10': NoParameters; 'weighted-random': Numbers<'m' | 'n' | 'seed'> }
> = {
  'weighted-4x7': {
    kind: 'weighted-lcp',
    summary: 'Four constraints, seven unknowns and unit weights, with b corrected to A x0.',
    source: cite('fu-2024'),
    parameters: {},
    build: () => {
      const A = fromRows([
        [2, 5, 1, 8, 2, 1, 8],
        [9, 9, 9, 8, -8, 2, 5],
        [1, 0, 0, 0, -4, 1, 5],
        [8, -4, 7, 3, 9, -1, 1],
      ]);
      return feasibleAt(A, Float64Array.of(1, 1, 2, 1, 2, 2, 3), Float64Array.of(1, 5, -3, 3), {
        weights: repeat(7, 1),
      });
    },
  },
  'weighted-8x10': {
    kind: 'weighted-lcp',
    summary: 'Eight constraints, ten unknowns and a nonzero c, with b corrected to A x0.',
    source: cite('fu-2024'),
    parameters: {},
    build: () => {
      const A = fromRows([
        [8, 1, 13, 0, -8, 5, 7, 5, 3, 4],
        [6, 2, 9, -1, 0, 2, 0, -5, 9, 2],
        [3, 4, 3, 9, 0, 7, 9, 8, 8, 8],
        [5, 0, 1, -9, 1, 1, 7, 7, 5, 1],
        [4, 9, 7, 5, 6, 6, 4, 6, 6, 2],
        [0, 9, -3, 0, 7, 1, 4, 3, 5, 1],
        [2, 4, 2, 2, 6, 3, -4, 8, 2, 2],
        [1, 4, -4, 3, 4, 6, 3, 5, 3, 4],
      ]);
      const s0 = Float64Array.of(4, 6, 10, 18, 2, 7, 6, 8, 5, 1);
      return feasibleAt(A, Float64Array.of(1, 2, 1, 1, 4, 5, 2, 3, 2, 4), repeat(8, 1), { s0 });
    },
  },
  'weighted-random': {
    kind: 'weighted-lcp',
    summary: 'Uniform random data around a strictly feasible start.',
    source: `After ${cite('fu-2024')}`,
    parameters: { m: count('The number of constraints, at most n.', 6), n: order(12), seed: seed() },
    build: ({ m, n, seed }) => {
      if (m > n) throw new InputError(`m must be at most n = ${n}, but is ${m}.`);
      const draw = seededRandom(seed);
      return feasibleAt(dense(m, n, draw), vector(n, draw), vector(m, draw));
    },
  },
};
