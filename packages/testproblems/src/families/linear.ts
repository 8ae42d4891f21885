import { shift, type Matrix } from '@orthant/linalg';
import { dense, mesh, vector } from '../building/arrays';
import { uniform } from '../building/random';
import { squareGrid, stencil, type Axis } from '../building/sparse';
import { count, order, real, seed, side, type Family, type Numbers } from '../definition';
import type { Built } from '../types';

function withRandomSolution(A: Matrix, draw: () => number): Built<'linear'> {
  const solution = vector(A.cols, () => 2 * draw() - 1);
  return { kind: 'linear', problem: { A, b: A.apply(solution) }, solution };
}

export const linearSystems: Family<
  'linear',
  {
    'grid-system': Numbers<'m' | 'dimensions' | 'lower' | 'upper' | 'seed'> & { diagonal?: number };
    'random-dense-system': Numbers<'n' | 'shift' | 'seed'>;
  }
> = {
  'grid-system': {
    kind: 'linear',
    summary: 'A constant stencil on a line, a square or a cube: by default the Laplacian.',
    source: 'Finite differences with zero boundary values',
    parameters: {
      m: side(),
      dimensions: count('The number of axes.', 2, 1, 3),
      lower: real('The entries below the diagonal.', -1),
      diagonal: { type: 'number', description: 'The diagonal entry.', automatic: 'twice the number of axes' },
      upper: real('The entries above the diagonal.', -1),
      seed: seed(),
    },
    build: ({ m, dimensions, lower, diagonal = 2 * dimensions, upper, seed }) => ({
      ...withRandomSolution(stencil(m, diagonal, ...new Array<Axis>(dimensions).fill([lower, upper])), uniform(seed)),
      ...(dimensions === 1 && { picture: { type: 'curve', abscissae: mesh(m) } }),
      ...(dimensions === 2 && { picture: squareGrid(m) }),
    }),
  },
  'random-dense-system': {
    kind: 'linear',
    summary: 'A dense matrix with entries uniform in [−1, 1], plus shift × I.',
    source: 'Synthetic',
    parameters: { n: order(100), shift: real('Added to the diagonal.', 0), seed: seed() },
    build: ({ n, shift: sigma, seed }) => {
      const draw = uniform(seed);
      return withRandomSolution(
        shift(
          dense(n, n, () => 2 * draw() - 1),
          sigma,
        ),
        draw,
      );
    },
  },
};
