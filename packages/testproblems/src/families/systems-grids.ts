import { shift, type SparseMatrix } from '@orthant/linalg';
import { convection, fivePoint, squareGrid, stencil } from '../building/sparse';
import { sparseSystem } from '../building/systems';
import { real, side, type Family, type Numbers } from '../definition';
import { cite } from '../sources';
import type { ProblemOfKind } from '../types';

/** A x + weight × exp(x) = 0, from zero. */
function withExponential(A: SparseMatrix, weight: number): ProblemOfKind['nonlinear'] {
  const f = (x: Float64Array): Float64Array => {
    const values = A.apply(x);
    for (let i = 0; i < values.length; i++) values[i] += weight * Math.exp(x[i]);
    return values;
  };
  return {
    ...sparseSystem(A.rows, f, (x) =>
      shift(
        A,
        x.map((t) => weight * Math.exp(t)),
      ),
    ),
    x0: new Float64Array(A.rows),
  };
}

export const gridSystems: Family<'nonlinear', { bratu: Numbers<'m' | 'lambda'> }> &
  Family<'modified-newton', { 'nonlinear-convection-diffusion': Numbers<'m' | 'q1'> & { q2?: number } }> = {
  bratu: {
    kind: 'nonlinear',
    summary: 'Solid fuel ignition, −Δu = λ exp u on the unit square.',
    source: 'The Bratu problem, by five-point differences',
    parameters: { m: side(30), lambda: real('The reaction rate λ. There is no solution above about 6.8.', 6) },
    build: ({ m, lambda }) => ({
      kind: 'nonlinear',
      problem: withExponential(fivePoint(m, -1, 4, -1), -lambda / (m + 1) ** 2),
      picture: squareGrid(m),
    }),
  },
  'nonlinear-convection-diffusion': {
    kind: 'modified-newton',
    summary: 'Convection and diffusion with the source −exp u on the unit square.',
    source: cite('dai-2017'),
    parameters: {
      m: side(30),
      q1: real('The convection between grid rows.', 600),
      q2: { type: 'number', description: 'The convection along a grid row.', automatic: 'm + 1' },
    },
    build: ({ m, q1, q2 = m + 1 }) => ({
      kind: 'modified-newton',
      problem: withExponential(stencil(m, 4, convection(m, q2), convection(m, q1)), 1 / (m + 1) ** 2),
      picture: squareGrid(m),
    }),
  },
};
