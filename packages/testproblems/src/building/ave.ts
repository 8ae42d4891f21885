import { diagonalMatrix, type Matrix } from '@orthant/linalg';
import { choice, type Parameter } from '../definition';
import type { Built } from '../types';
import { repeat, vector } from './arrays';

export interface Started {
  start: 'zeros' | 'one-zero';
}

export interface Planted extends Started {
  solution: 'alternating' | 'alternating-ramp' | 'alternating-imaginary' | 'one-two';
}

export const start: Parameter<Started['start']> = choice(
  'The start: 0, or (1, 0, 1, 0, …).',
  ['zeros', 'one-zero'],
  'zeros',
);

export const solution: Parameter<Planted['solution']> = choice(
  'Entry k of the planted solution: (−1)ᵏ; (−1)ᵏ k; (−1)ᵏ i, which makes the kind complex-ave; or 1, 2, 1, 2, ….',
  ['alternating', 'alternating-ramp', 'alternating-imaginary', 'one-two'],
  'alternating',
);

/** A term f that acts entry by entry. */
export interface Term {
  value(t: number): number;
  slope(t: number): number;
}

export function startVector(n: number, name: Started['start']): Float64Array {
  return name === 'zeros' ? new Float64Array(n) : repeat(n, 1, 0);
}

/** The equation A x − B|x| + f(x) = b that the given x solves. */
export function plant(A: Matrix, x: Float64Array, from: Started['start'], B?: Matrix, term?: Term): Built<'ave'> {
  const magnitudes = B ? B.apply(x.map(Math.abs)) : x.map(Math.abs);
  const b = A.apply(x).map((value, i) => value - magnitudes[i] + (term?.value(x[i]) ?? 0));
  const nonlinear = term && {
    f: (y: Float64Array): Float64Array => y.map(term.value),
    jacobian: (y: Float64Array): Matrix => diagonalMatrix(y.map(term.slope)),
  };
  return {
    kind: 'ave',
    problem: { A, ...(B && { B }), b, x0: startVector(x.length, from), ...nonlinear },
    solution: x,
  };
}

/** The equation A x − |x| = b with a named solution. */
export function plantNamed(A: Matrix, named: Planted): Built<'ave'> | Built<'complex-ave'> {
  const n = A.rows;
  const signs = repeat(n, -1, 1);
  switch (named.solution) {
    case 'alternating':
      return plant(A, signs, named.start);
    case 'alternating-ramp':
      return plant(
        A,
        vector(n, (i) => signs[i] * (i + 1)),
        named.start,
      );
    case 'one-two':
      return plant(A, repeat(n, 1, 2), named.start);
    case 'alternating-imaginary': {
      const b = { re: repeat(n, -1), im: A.apply(signs) };
      const x0 = { re: startVector(n, named.start), im: new Float64Array(n) };
      return { kind: 'complex-ave', problem: { A, b, x0 }, solution: { re: new Float64Array(n), im: signs } };
    }
  }
}
