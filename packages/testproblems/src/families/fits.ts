import { dense, vector } from '../building/arrays';
import { normal, uniform } from '../building/random';
import { count, real, seed, type Definition, type Numbers } from '../definition';

type FitDefinition = Definition<'least-squares', Numbers<'points' | 'noise' | 'seed'>>;

/** A model observed at even steps of t from 0 to 10. */
interface Model {
  readonly planted: readonly number[];
  readonly x0: readonly number[];
  readonly lower?: readonly number[];
  value(t: number, x: ArrayLike<number>): number;
  /** The derivative in coefficient j. */
  slope(t: number, x: ArrayLike<number>, j: number): number;
}

function fit(summary: string, { planted, x0, lower, value, slope }: Model): FitDefinition {
  return {
    kind: 'least-squares',
    summary,
    source: 'Synthetic',
    parameters: {
      points: count('The number of observations.', 100, planted.length),
      noise: real('The standard deviation of the errors. At 0 the planted coefficients are the solution.', 0.02, {
        atLeast: 0,
      }),
      seed: seed(),
    },
    build: ({ points, noise, seed }) => {
      const draw = uniform(seed);
      const abscissae = vector(points, (i) => (10 * i) / (points - 1));
      const observed = abscissae.map((t) => value(t, planted) + noise * normal(draw));
      return {
        kind: 'least-squares',
        problem: {
          f: (x) => abscissae.map((t, i) => value(t, x) - observed[i]),
          jacobian: (x) => dense(points, planted.length, (i, j) => slope(abscissae[i], x, j)),
          x0: Float64Array.from(x0),
          ...(lower && { lower: Float64Array.from(lower) }),
        },
        ...(noise === 0 && { solution: Float64Array.from(planted) }),
        vectors: { planted: Float64Array.from(planted) },
        picture: { type: 'fit', abscissae: abscissae.slice(), observed: observed.slice() },
      };
    },
  };
}

/** The peak whose height, centre and width start at x[first]. */
function peak(t: number, x: ArrayLike<number>, first: number): number {
  return Math.exp(-(((t - x[first + 1]) / x[first + 2]) ** 2) / 2);
}

export const fits: Record<'exponential-fit' | 'gaussian-peaks-fit', FitDefinition> = {
  'exponential-fit': fit('The amplitudes and rates of two exponential decays, from noisy data.', {
    planted: [3, 1.5, 1, 0.2],
    x0: [1, 3, 2, 0.5],
    value: (t, x) => x[0] * Math.exp(-x[1] * t) + x[2] * Math.exp(-x[3] * t),
    slope: (t, x, j) => (j % 2 === 0 ? Math.exp(-x[j + 1] * t) : -t * x[j - 1] * Math.exp(-x[j] * t)),
  }),
  'gaussian-peaks-fit': fit('The heights, centres and widths of two overlapping peaks, with lower bounds.', {
    planted: [2, 4, 0.8, 1.2, 6.2, 1.1],
    x0: [1, 3, 1.5, 1, 7, 1.5],
    lower: [0, 0, 0.01, 0, 0, 0.01],
    value: (t, x) => x[0] * peak(t, x, 0) + x[3] * peak(t, x, 3),
    slope: (t, x, j) => {
      const first = j - (j % 3);
      const distance = (t - x[first + 1]) / x[first + 2];
      return peak(t, x, first) * (j === first ? 1 : (x[first] * distance ** (j - first)) / x[first + 2]);
    },
  }),
};
