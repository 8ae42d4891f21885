import { toDense } from '@orthant/linalg';
import { sum } from '@orthant/linalg/internal';
import { mesh, productsWithout, repeat, sumOver, vector } from '../building/arrays';
import { powerSum, type Terms } from '../building/power-sum';
import { denseJacobian, system, type SystemDefinition } from '../building/systems';
import { count, order } from '../definition';
import { cite, MORE_GARBOW_HILLSTROM } from '../sources';

const { sin, cos } = Math;

function trigonometric(x: Float64Array): Float64Array {
  const shared = x.length - sum(x.map(cos));
  return x.map((t, i) => shared + (i + 1) * (1 - cos(t)) - sin(t));
}

function trigonometricSlopes(x: Float64Array): (i: number, j: number) => number {
  const sines = x.map(sin);
  return (i, j) => sines[j] + (i === j ? (i + 1) * sines[i] - cos(x[i]) : 0);
}

/** Half the squared defect of the polynomial P with coefficients x in P′ − P² = 1, P(0) = 0. */
const watsonTerms: Terms = (x, add) => {
  const at = Array.from(x.keys());
  add({ weight: 0.5, r: x[0], at: [0], slopes: [1] });
  add({ weight: 0.5, r: x[1] - x[0] ** 2 - 1, at: [0, 1], slopes: [-2 * x[0], 1], curvature: [[0, 0, -2]] });
  for (let i = 1; i <= 29; i++) {
    const powers = at.map((j) => (i / 29) ** j);
    const derived = at.map((j) => (j > 0 ? j * powers[j - 1] : 0));
    const P = sumOver(x.length, (j) => x[j] * powers[j]);
    add({
      weight: 0.5,
      r: sumOver(x.length, (j) => x[j] * derived[j]) - P * P - 1,
      at,
      slopes: at.map((j) => derived[j] - 2 * P * powers[j]),
      curvature: at.flatMap((a) => at.slice(a).map((b) => [a, b, -2 * powers[a] * powers[b]] as const)),
    });
  }
};

/** Terms 0 to n of the Chebyshev recurrence at u: Tₖ(u) if term 1 is u, and Uₖ(u) if it is 2u. */
function chebyshev(n: number, u: number, first: number): number[] {
  const values = [1, first];
  for (let k = 2; k <= n; k++) values.push(2 * u * values[k - 1] - values[k - 2]);
  return values;
}

function weightedExcess(x: Float64Array): number {
  return sumOver(x.length, (j) => (j + 1) * (x[j] - 1));
}

export const denseSystems: Record<
  | 'brown-almost-linear'
  | 'trigonometric'
  | 'trigonometric-product'
  | 'watson'
  | 'chebyquad'
  | 'discrete-integral'
  | 'variably-dimensioned',
  SystemDefinition
> = {
  'brown-almost-linear': system('n − 1 linear equations and one product.', MORE_GARBOW_HILLSTROM, order(10), (n) => ({
    f: (x) => {
      const shared = sum(x) - (n + 1);
      return x.map((t, i) => (i < n - 1 ? t + shared : x.reduce((product, factor) => product * factor) - 1));
    },
    jacobian: denseJacobian((x) => {
      const others = productsWithout(x);
      return (i, j) => (i === n - 1 ? others[j] : i === j ? 2 : 1);
    }),
    x0: repeat(n, 0.5),
    solution: repeat(n, 1),
  })),
  trigonometric: system(
    'Sums of cosines, with many local minima of the residual.',
    MORE_GARBOW_HILLSTROM,
    order(10),
    (n) => ({
      f: trigonometric,
      jacobian: denseJacobian(trigonometricSlopes),
      x0: repeat(n, 1 / n),
      solution: repeat(n, 0),
    }),
  ),
  'trigonometric-product': system(
    'The trigonometric equations, each times 2 (2 sin xᵢ − cos xᵢ).',
    cite('wang-2018'),
    order(400),
    (n) => ({
      f: (x) => trigonometric(x).map((value, i) => 2 * value * (2 * sin(x[i]) - cos(x[i]))),
      jacobian: denseJacobian((x) => {
        const values = trigonometric(x);
        const slope = trigonometricSlopes(x);
        const factors = x.map((t) => 2 * (2 * sin(t) - cos(t)));
        return (i, j) => factors[i] * slope(i, j) + (i === j ? 2 * values[i] * (2 * cos(x[i]) + sin(x[i])) : 0);
      }),
      x0: repeat(n, 1.01 / n),
      solution: repeat(n, 0),
    }),
  ),
  watson: system(
    "The stationary points of Watson's ill-conditioned polynomial fit.",
    MORE_GARBOW_HILLSTROM,
    count('The number of unknowns.', 6, 2, 31),
    (n) => {
      const { gradient, hessian } = powerSum(watsonTerms);
      return { f: gradient, jacobian: (x) => toDense(hessian(x)), x0: repeat(n, 0) };
    },
  ),
  chebyquad: system(
    'The nodes of an equal-weight quadrature rule. Roots exist only for n ≤ 7 and n = 9.',
    MORE_GARBOW_HILLSTROM,
    order(5),
    (n) => ({
      f: (x) => {
        const T = Array.from(x, (t) => chebyshev(n, 2 * t - 1, 2 * t - 1));
        return vector(n, (i) => sumOver(n, (j) => T[j][i + 1]) / n + (i % 2 === 1 ? 1 / ((i + 1) ** 2 - 1) : 0));
      },
      jacobian: denseJacobian((x) => {
        // Tₖ′ = k Uₖ₋₁
        const U = Array.from(x, (t) => chebyshev(n, 2 * t - 1, 4 * t - 2));
        return (i, j) => (2 * (i + 1) * U[j][i]) / n;
      }),
      x0: mesh(n),
    }),
  ),
  'discrete-integral': system(
    'The integral form of discrete-boundary-value.',
    MORE_GARBOW_HILLSTROM,
    order(10),
    (n) => {
      const t = mesh(n);
      const kernel = (i: number, j: number): number => (t[Math.min(i, j)] * (1 - t[Math.max(i, j)])) / (2 * (n + 1));
      return {
        f: (x) => {
          const cubes = x.map((value, j) => (value + t[j] + 1) ** 3);
          return x.map((value, i) => value + sumOver(n, (j) => kernel(i, j) * cubes[j]));
        },
        jacobian: denseJacobian((x) => (i, j) => (i === j ? 1 : 0) + 3 * kernel(i, j) * (x[j] + t[j] + 1) ** 2),
        x0: t.map((value) => value * (value - 1)),
        picture: { type: 'curve', abscissae: mesh(n) },
      };
    },
  ),
  'variably-dimensioned': system(
    'The identity plus a large cubic term of rank one.',
    MORE_GARBOW_HILLSTROM,
    order(10),
    (n) => ({
      f: (x) => {
        const S = weightedExcess(x);
        return x.map((t, i) => t - 1 + (i + 1) * S * (1 + 2 * S * S));
      },
      jacobian: denseJacobian((x) => {
        const slope = 1 + 6 * weightedExcess(x) ** 2;
        return (i, j) => (i === j ? 1 : 0) + (i + 1) * (j + 1) * slope;
      }),
      x0: vector(n, (i) => 1 - (i + 1) / n),
      solution: repeat(n, 1),
    }),
  ),
};
