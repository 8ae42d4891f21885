import { seededRandom } from '@orthant/core/internal';
import { shift } from '@orthant/linalg';
import { dense, gram, repeat, vector } from '../building/arrays';
import { plant, start, type Started } from '../building/ave';
import { mersenneUniform, uniform } from '../building/random';
import { band, stencil } from '../building/sparse';
import { count, order, real, seed, type Family, type Numbers } from '../definition';
import { cite } from '../sources';

export const aveMatrices: Family<
  'ave',
  {
    tridiagonal: Numbers<'n' | 'diagonal'> & Started;
    'tridiagonal-graded': Numbers<'n'> & Started;
    'random-gram': Numbers<'n' | 'seed'> & Started;
    'random-integer': Numbers<'n' | 'range' | 'seed'> & Started;
    'random-uniform': Numbers<'n' | 'range' | 'seed'> & Started;
  }
> = {
  tridiagonal: {
    kind: 'ave',
    summary: 'The matrix tridiag(−1, diagonal, −1), with a solution of alternating signs.',
    source: cite('gul-2024'),
    parameters: { n: order(400), diagonal: real('The diagonal entry.', 4), start },
    build: ({ n, diagonal, start }) => plant(stencil(n, diagonal, [-1, -1]), repeat(n, -1, 1), start),
  },
  'tridiagonal-graded': {
    kind: 'ave',
    summary: 'A tridiagonal matrix with diagonal 1001, 1002, … and ones beside it.',
    source: cite('gul-2024'),
    parameters: { n: order(400), start },
    build: ({ n, start }) =>
      plant(
        band(n, 1, (i) => [1, 1001 + i, 1]),
        repeat(n, -1, 1),
        start,
      ),
  },
  'random-gram': {
    kind: 'ave',
    summary: 'The dense matrix RᵀR + n I, with R uniform from MT19937, solved by ones.',
    source: cite('yu-2020'),
    parameters: { n: order(100), seed: seed(456), start },
    // Filling R by columns is filling Rᵀ by rows.
    build: ({ n, seed, start }) => plant(shift(gram(dense(n, n, mersenneUniform(seed))), n), repeat(n, 1), start),
  },
  'random-integer': {
    kind: 'ave',
    summary: 'A dense matrix of random integers. The solution need not be unique.',
    source: `After ${cite('zainali-2018')}`,
    parameters: { n: order(50), range: count('The largest magnitude of an entry.', 10), seed: seed(2068), start },
    build: ({ n, range, seed, start }) => {
      const draw = seededRandom(seed);
      const A = dense(n, n, () => Math.floor((2 * range + 1) * draw()) - range);
      return plant(
        A,
        vector(n, () => draw() - 0.5),
        start,
      );
    },
  },
  'random-uniform': {
    kind: 'ave',
    summary: 'A dense uniform matrix and a solution in [−1, 1]. A smaller range is harder.',
    source:
      'After O. L. Mangasarian, A generalized Newton method for absolute value equations (2009), doi:10.1007/s11590-008-0094-5',
    parameters: {
      n: order(100),
      range: real('The largest magnitude of an entry.', 10, { above: 0 }),
      seed: seed(),
      start,
    },
    build: ({ n, range, seed, start }) => {
      const draw = uniform(seed);
      const A = dense(n, n, () => range * (2 * draw() - 1));
      return plant(
        A,
        vector(n, () => 2 * draw() - 1),
        start,
      );
    },
  },
};
