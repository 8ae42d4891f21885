import { blockMatrix, identity, type Matrix } from '@orthant/linalg';
import { dot } from '@orthant/linalg/internal';
import { checkMultiple, dense, repeat, vector } from '../building/arrays';
import { band } from '../building/sparse';
import { fixedOrder, order, type Family, type Numbers } from '../definition';
import { cite } from '../sources';
import type { Built, ProblemOfKind } from '../types';

/** The rows of Q in simplicial-dense, each from the diagonal on. */
const UPPER_ROWS: readonly (readonly number[])[] = [
  [6, 0.5, 6, 1, 3, 2, -2, 0, 0, 4],
  [8.25, -3.5, 1, -3.5, 2, 1.5, -2.5, -6, -4.5],
  [38, -1.5, 7, -6, -1, 2.5, 16, 3],
  [8.25, -2, 2, -1.5, 0, 0, -6],
  [11, -4, -1, -0.5, 0, -5],
  [8, -4, 0, -2.5, 8],
  [7, -4, 1, -4],
  [7.25, -0.5, 4],
  [16.25, 9.5],
  [41],
];

function solvedBy(problem: ProblemOfKind['simplicial-qp'], y: Float64Array): Built<'simplicial-qp'> {
  return { kind: 'simplicial-qp', problem, solution: problem.A.apply(y), vectors: { y } };
}

/** Entry (i, j) of a Toeplitz matrix with constant values beyond its first off-diagonals. */
function toeplitz(i: number, j: number, diagonals: readonly number[]): number {
  return diagonals[2 + Math.max(-2, Math.min(2, j - i))];
}

function denseExample(): Built<'simplicial-qp'> {
  const Q = dense(10, 10, (i, j) => UPPER_ROWS[Math.min(i, j)][Math.abs(i - j)]);
  const A = dense(10, 10, (i, j) => (i === 0 && j > 3 ? 0 : toeplitz(i, j, [-1, -2, 0, 3, 3])));
  const b = Float64Array.of(-1, -4, 4, -2, 1, 10, 4, 0, 5, -11);
  // The minimizer lies on the face spanned by columns 2 and 5 of A: solve the 2 by 2 system there.
  const [u, v] = [1, 4].map((j) => vector(10, (i) => A.get(i, j)));
  const uu = dot(u, Q.apply(u));
  const uv = dot(u, Q.apply(v));
  const vv = dot(v, Q.apply(v));
  const y = new Float64Array(10);
  y[1] = (uv * dot(v, b) - vv * dot(u, b)) / (uu * vv - uv * uv);
  y[4] = (uv * dot(u, b) - uu * dot(v, b)) / (uu * vv - uv * uv);
  return solvedBy({ Q, b, A, y0: vector(10, (i) => (i === 1 ? 5 : 1)) }, y);
}

/** −Q A y, the linear term for which A y is the unconstrained minimizer. */
function linearTerm(Q: Matrix, A: Matrix, y: Float64Array): Float64Array {
  return Q.apply(A.apply(y)).map((value) => -value);
}

export const simplicialQps: Family<
  'simplicial-qp',
  Record<'simplicial-dense' | 'simplicial-triangular' | 'simplicial-block', Numbers<'n'>>
> = {
  'simplicial-dense': {
    kind: 'simplicial-qp',
    summary: 'A dense quadratic program of order 10, with one sign of the printed A corrected.',
    source: cite('khaldi-2023'),
    parameters: { n: fixedOrder(10) },
    build: denseExample,
  },
  'simplicial-triangular': {
    kind: 'simplicial-qp',
    summary: 'A nearly diagonal Q over the cone of an ill-conditioned triangular matrix.',
    source: cite('khaldi-2023'),
    parameters: { n: order(10, 4) },
    build: ({ n }) => {
      const A = dense(n, n, (i, j) => Math.max(j - i + 1, 0));
      const Q = band(n, 1, (i) => [i === 1 ? 1 : 0, 3, i === 0 ? 1 : 0]);
      const b = linearTerm(Q, A, repeat(n, 1));
      // Add A⁻ᵀe = (1, −1, 0, …, 0).
      b[0] += 1;
      b[1] -= 1;
      return solvedBy(
        { Q, b, A, y0: repeat(n, 1) },
        vector(n, (i) => [0, 79 / 65, 69 / 65][i] ?? 1),
      );
    },
  },
  'simplicial-block': {
    kind: 'simplicial-qp',
    summary: 'Matrices of two by two blocks, with the minimizer inside the cone. n must be even.',
    source: cite('khaldi-2023'),
    parameters: { n: order(10, 2) },
    build: ({ n }) => {
      checkMultiple(n, 2);
      const half = n / 2;
      const I = identity(half);
      const T = dense(half, half, (i, j) => toeplitz(i, j, [3, 4, -2, -1, 0.5]));
      const Q = blockMatrix([
        [band(half, 1, () => [-1, 4, -1]), I],
        [I, band(half, 2, () => [0.25, -2, 5, -2, 0.25])],
      ]);
      const A = blockMatrix([
        [T, I],
        [band(half, 2, () => [0.1, 0, -1, 0, 0.1]), T],
      ]);
      const y = repeat(n, 2);
      return solvedBy({ Q, b: linearTerm(Q, A, y), A, y0: repeat(n, 5) }, y);
    },
  },
};
