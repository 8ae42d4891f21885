import { shift } from '@orthant/linalg';
import { repeat, vector } from '../building/arrays';
import { plant, plantNamed, solution, start, startVector, type Planted, type Started } from '../building/ave';
import { convection, fivePoint, squareGrid, stencil } from '../building/sparse';
import { real, side, type Definition, type Family, type Numbers, type Parameter } from '../definition';
import { cite } from '../sources';

type LcpGrid = Numbers<'m' | 'mu'> & Started;
type Convection = Numbers<'m' | 'q' | 'p'>;

const mu: Parameter<number> = real('The shift of M. At −1 and −4 the solution is not unique.', 4);
const q: Parameter<number> = real('The strength of the convection.', 1);
const p: Parameter<number> = real('The shift of the diagonal.', 2);

/** The LCP with solution z = 1.2, as the equation (M + I) x − (M − I)|x| = q. */
function lcpGrid(summary: string, lower: number, upper: number): Definition<'ave', LcpGrid> {
  return {
    kind: 'ave',
    summary,
    source: cite('shao-2023'),
    parameters: { m: side(), mu, start },
    build: ({ m, mu, start }) => {
      const M = fivePoint(m, lower, 4 + mu, upper);
      const n = M.rows;
      const problem = { A: shift(M, 1), B: shift(M, -1), b: M.apply(repeat(n, -1.2)), x0: startVector(n, start) };
      return { kind: 'ave', problem, solution: repeat(n, -0.6), picture: squareGrid(m) };
    },
  };
}

export const aveGrids: Family<
  'ave',
  {
    'lcp-grid-symmetric': LcpGrid;
    'lcp-grid-nonsymmetric': LcpGrid;
    'nonlinear-grid-sine': LcpGrid;
    'nonlinear-convection-cosine': Convection & Numbers<'diagonal'> & Started;
    'block-tridiagonal': Numbers<'m' | 'diagonal'> & Started;
    'kronecker-convection': Numbers<'m' | 'offDiagonalSign'> & Started;
    'five-point': Numbers<'m' | 'lower' | 'diagonal' | 'upper'> & Planted;
    'convection-diffusion': Convection & Planted;
    'skewed-convection-diffusion': Convection & Planted;
  }
> = {
  'lcp-grid-symmetric': lcpGrid('An LCP with a shifted five-point Laplacian, in absolute value form.', -1, -1),
  'lcp-grid-nonsymmetric': lcpGrid(
    'An LCP with the shifted stencil (−1.5, 4, −0.5), in absolute value form.',
    -1.5,
    -0.5,
  ),
  'nonlinear-grid-sine': {
    kind: 'ave',
    summary: 'The matrices of lcp-grid-nonsymmetric, with the term f(x) = sin x.',
    source: cite('ma-2024'),
    parameters: { m: side(), mu, start },
    build: ({ m, mu, start }) => {
      const M = fivePoint(m, -1.5, 4 + mu, -0.5);
      return {
        ...plant(shift(M, 1), repeat(M.rows, -0.6), start, shift(M, -1), { value: Math.sin, slope: Math.cos }),
        picture: squareGrid(m),
        matrices: { '1.2*M1': fivePoint(m, 1.2 * -1.5, 1.2 * 4, 1.2 * -0.5) },
      };
    },
  },
  'nonlinear-convection-cosine': {
    kind: 'ave',
    summary: 'Convection and diffusion with the term f(x) = cos x, solved by (1, 2, …, n).',
    source: cite('ma-2024'),
    parameters: {
      m: side(),
      p,
      q,
      diagonal: real('The diagonal before the shift. The paper prints 4; its tables need 20.', 20),
      start,
    },
    build: ({ m, p, q, diagonal, start }) => {
      const A = stencil(m, diagonal + p, convection(m, q), convection(m, q));
      const cosine = { value: Math.cos, slope: (t: number): number => -Math.sin(t) };
      return {
        ...plant(
          A,
          vector(A.rows, (i) => i + 1),
          start,
          undefined,
          cosine,
        ),
        picture: squareGrid(m),
      };
    },
  },
  'block-tridiagonal': {
    kind: 'ave',
    summary: 'The symmetric five-point stencil, with a solution of alternating signs.',
    source: cite('gul-2024'),
    parameters: { m: side(), diagonal: real('The diagonal entry.', 8), start },
    build: ({ m, diagonal, start }) => ({
      ...plant(fivePoint(m, -1, diagonal, -1), repeat(m * m, -1, 1), start),
      picture: squareGrid(m),
    }),
  },
  'kronecker-convection': {
    kind: 'ave',
    summary: 'A Kronecker sum of two strongly dominant tridiagonal matrices, solved by ones.',
    source: cite('gul-2024'),
    parameters: {
      m: side(),
      offDiagonalSign: real('The factor of the off-diagonal entries. The table needs 1.', 1),
      start,
    },
    build: ({ m, offDiagonalSign: s, start }) => {
      const h = 1 / m;
      const A = stencil(m, 12, [(s * (2 + h)) / 8, (s * (2 - h)) / 8], [(s * (1 + h)) / 4, (s * (1 - h)) / 4]);
      return { ...plant(A, repeat(A.rows, 1), start), picture: squareGrid(m) };
    },
  },
  'five-point': {
    kind: 'ave',
    summary: 'Any constant five-point stencil, with a choice of planted solution.',
    source: `${cite('fakharzadeh-2021')}; ${cite('li-2022')}`,
    parameters: {
      m: side(),
      lower: real('The entries below the diagonal.', -1),
      diagonal: real('The diagonal entry.', 8),
      upper: real('The entries above the diagonal.', -1),
      solution,
      start,
    },
    build: ({ m, lower, diagonal, upper, ...named }) => ({
      ...plantNamed(fivePoint(m, lower, diagonal, upper), named),
      picture: squareGrid(m),
    }),
  },
  'convection-diffusion': {
    kind: 'ave',
    summary: 'Central differences for convection and diffusion on the unit square, plus p I.',
    source: cite('he-2018'),
    parameters: { m: side(), q, p, solution, start },
    build: ({ m, q, p, ...named }) => ({
      ...plantNamed(stencil(m, 4 + p, convection(m, q), convection(m, q)), named),
      picture: squareGrid(m),
      matrices: { 'first-term': stencil(m, 4, null, [-1, -1]) },
    }),
  },
  'skewed-convection-diffusion': {
    kind: 'ave',
    summary: 'The matrix of convection-diffusion plus the skew part of its strict lower triangle.',
    source: cite('zheng-2020'),
    parameters: { m: side(), q, p: { ...p, default: 0.5 }, solution, start },
    build: ({ m, q, p, ...named }) => {
      const [lower, upper] = convection(m, q);
      return { ...plantNamed(fivePoint(m, 1.5 * lower, 4 + p, upper - lower / 2), named), picture: squareGrid(m) };
    },
  },
};
