import { DenseMatrix } from '@orthant/linalg';
import { dot } from '@orthant/linalg/internal';
import { productsWithout } from '../building/arrays';
import { objective, type ObjectiveDefinition, type ObjectiveSpec } from '../building/objectives';
import { powerSum, type PowerTerm, type Terms } from '../building/power-sum';
import { order } from '../definition';
import type { Objective } from '../types';

function coupled(
  summary: string,
  x0: readonly number[],
  solution: ObjectiveSpec['solution'],
  terms: Terms,
): ObjectiveDefinition {
  return objective(summary, { n: order(10, 2), x0, solution }, powerSum(terms));
}

/** (xᵢ − 1)² */
function nearOne(x: Float64Array, i: number): PowerTerm {
  return { r: x[i] - 1, at: [i], slopes: [1] };
}

/** weight × (xᵢ² − x₁)² */
function arrow(x: Float64Array, i: number, weight: number): PowerTerm {
  return { weight, r: x[i] ** 2 - x[0], at: [i, 0], slopes: [2 * x[i], -1], curvature: [[0, 0, 2]] };
}

const chain: Terms = (x, add) => {
  add(nearOne(x, 0));
  for (let i = 1; i < x.length; i++) add({ r: x[i - 1] - x[i], at: [i - 1, i], slopes: [1, -1] });
  add(nearOne(x, x.length - 1));
};

/** The factors cos(xᵢ / √i), and their derivatives. */
const cosines = (x: Float64Array): Float64Array => x.map((t, i) => Math.cos(t / Math.sqrt(i + 1)));
const cosineSlopes = (x: Float64Array): Float64Array =>
  x.map((t, i) => -Math.sin(t / Math.sqrt(i + 1)) / Math.sqrt(i + 1));

const griewank: Objective = {
  f: (x) => 1 + dot(x, x) / 4000 - cosines(x).reduce((product, factor) => product * factor),
  gradient: (x) => {
    const slopes = cosineSlopes(x);
    return productsWithout(cosines(x)).map((others, i) => x[i] / 2000 - slopes[i] * others);
  },
  hessian: (x) => {
    const n = x.length;
    const factors = cosines(x);
    const slopes = cosineSlopes(x);
    const H = new DenseMatrix(n, n);
    for (let i = 0; i < n; i++) {
      const others = productsWithout(factors.map((factor, k) => (k === i ? 1 : factor)));
      for (let j = 0; j < i; j++) H.data[i * n + j] = H.data[j * n + i] = -slopes[i] * slopes[j] * others[j];
      H.data[i * n + i] = 1 / 2000 + (factors[i] * others[i]) / (i + 1);
    }
    return H;
  },
};

export const coupledObjectives: Record<
  | 'nondquar'
  | 'tridia'
  | 'arrow-up'
  | 'nondia'
  | 'fletchcr'
  | 'dixon3dq'
  | 'biggsb1'
  | 'diag-aup1'
  | 'griewank'
  | 'broyden-tridiagonal-squares',
  ObjectiveDefinition
> = {
  nondquar: coupled('A quartic with an arrow-shaped Hessian, singular at the minimizer.', [1, -1], [0], (x, add) => {
    const last = x.length - 1;
    add({ r: x[0] - x[1], at: [0, 1], slopes: [1, -1] });
    for (let i = 0; i < last - 1; i++)
      add({ power: 4, r: x[i] + x[i + 1] + x[last], at: [i, i + 1, last], slopes: [1, 1, 1] });
    add({ r: x[last - 1] + x[last], at: [last - 1, last], slopes: [1, 1] });
  }),
  tridia: coupled(
    'A tridiagonal quadratic with growing weights.',
    [1],
    (i) => 2 ** -i,
    (x, add) => {
      add(nearOne(x, 0));
      for (let i = 1; i < x.length; i++)
        add({ weight: i + 1, r: 2 * x[i] - x[i - 1], at: [i, i - 1], slopes: [2, -1] });
    },
  ),
  'arrow-up': coupled('A quartic that ties every unknown to the first.', [4, 0], [1], (x, add) => {
    for (let i = 0; i < x.length; i++) {
      add(arrow(x, i, 4));
      add(nearOne(x, i));
    }
  }),
  nondia: coupled(
    'Rosenbrock valleys that share the first unknown, with a local minimum near 0.99.',
    [-1],
    [1],
    (x, add) => {
      add(nearOne(x, 0));
      for (let i = 0; i < x.length - 1; i++) add(arrow(x, i, 100));
    },
  ),
  fletchcr: coupled("Fletcher's chained quartic.", [0], [1], (x, add) => {
    for (let i = 0; i < x.length - 1; i++) {
      const t = x[i];
      add({
        weight: 100,
        r: x[i + 1] - t + 1 - t * t,
        at: [i, i + 1],
        slopes: [-1 - 2 * t, 1],
        curvature: [[0, 0, -2]],
      });
    }
  }),
  dixon3dq: coupled('A chain of springs with both ends drawn to 1.', [-1], [1], chain),
  biggsb1: coupled('The function of dixon3dq, started at zero.', [0], [1], chain),
  'diag-aup1': coupled('arrow-up with (xᵢ² − 1)² for (xᵢ − 1)².', [4], [1], (x, add) => {
    for (let i = 0; i < x.length; i++) {
      add(arrow(x, i, 4));
      add({ r: x[i] ** 2 - 1, at: [i], slopes: [2 * x[i]], curvature: [[0, 0, 2]] });
    }
  }),
  griewank: objective(
    'A shallow bowl with very many local minima.',
    { n: order(10), x0: [1], solution: [0] },
    griewank,
  ),
  'broyden-tridiagonal-squares': coupled(
    "A sum of squares after Broyden's tridiagonal equations.",
    [-1],
    undefined,
    (x, add) => {
      const curvature = [[0, 0, -4]] as const;
      add({ r: (3 - 2 * x[0]) * x[0], at: [0], slopes: [3 - 4 * x[0]], curvature });
      for (let i = 1; i < x.length; i++) {
        const at = i + 1 < x.length ? [i, i - 1, i + 1] : [i, i - 1];
        add({
          r: (3 - 2 * x[i]) * x[i] - x[i - 1] - 2 * (x[i + 1] ?? 0) + 1,
          at,
          slopes: [3 - 4 * x[i], -1, -2],
          curvature,
        });
      }
    },
  ),
};
