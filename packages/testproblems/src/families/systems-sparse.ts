import type { SparseMatrix } from '@orthant/linalg';
import { dot, SparseBuilder } from '@orthant/linalg/internal';
import { mesh, repeat, sumOver, vector } from '../building/arrays';
import { band } from '../building/sparse';
import {
  diagonalSystem,
  sparseSystem,
  system,
  tridiagonalSystem,
  type StartedSystem,
  type SystemDefinition,
} from '../building/systems';
import { order } from '../definition';
import { cite, MORE_GARBOW_HILLSTROM } from '../sources';

const { exp, sin, cos } = Math;
const WANG: string = cite('wang-2018');

/** `sign` is that of the term in xᵢ₊₁ after the first equation, which one paper prints as a plus. */
function broydenTridiagonal(n: number, curvature: number, sign: number): StartedSystem {
  const upper = (i: number): number => (i === 0 ? -2 : 2 * sign);
  return {
    ...tridiagonalSystem(
      n,
      (left, t, right, i) => (3 - curvature * t) * t - left + upper(i) * right + 1,
      (_left, t, _right, i) => [-1, 3 - 2 * curvature * t, upper(i)],
    ),
    x0: repeat(n, -1),
  };
}

/** Differences for u″ = (u + t + offset)³ / 2 with zero ends. `sign` is as above. */
function boundaryValue(
  n: number,
  offset: number,
  sign: number,
  start: (t: number, h: number) => number,
): StartedSystem {
  const h = 1 / (n + 1);
  const upper = (i: number): number => (i === 0 ? -1 : sign);
  return {
    ...tridiagonalSystem(
      n,
      (left, u, right, i) => 2 * u - left + upper(i) * right + (h * h * (u + (i + 1) * h + offset) ** 3) / 2,
      (_left, u, _right, i) => [-1, 2 + 1.5 * (h * (u + (i + 1) * h + offset)) ** 2, upper(i)],
    ),
    x0: mesh(n).map((t) => start(t, h)),
    picture: { type: 'curve', abscissae: mesh(n) },
  };
}

function trigexp(n: number): StartedSystem {
  // sin(t − right) sin(t + right) = sin² t − sin² right
  const value = (left: number, t: number, right: number, i: number): number => {
    const ahead = 2 * right + sin(t - right) * sin(t + right);
    const behind = -left * exp(left - t);
    if (i === 0) return 3 * t ** 3 - 5 + ahead;
    return i === n - 1 ? 4 * t - 3 + behind : t * (4 + 3 * t * t) - 8 + ahead + behind;
  };
  const slopes = (left: number, t: number, right: number, i: number): number[] => {
    const growth = exp(left - t);
    const own = (i > 0 ? 4 + left * growth : 0) + (i < n - 1 ? 9 * t * t + sin(2 * t) : 0);
    return [-(1 + left) * growth, own, 2 - sin(2 * right)];
  };
  return { ...tridiagonalSystem(n, value, slopes), x0: repeat(n, 0), solution: repeat(n, 1) };
}

/** A multiple of the identity, with its last rows replaced. A row may be shorter than n. */
function withLastRows(n: number, diagonal: number, ...rows: readonly Float64Array[]): SparseMatrix {
  const builder = new SparseBuilder(n, n);
  const first = n - rows.length;
  for (let i = 0; i < first; i++) builder.add(i, i, diagonal);
  rows.forEach((row, k) => row.forEach((value, j) => builder.add(first + k, j, value)));
  return builder.build();
}

function penalty(n: number): StartedSystem {
  const weight = Math.sqrt(1e-5);
  return {
    ...sparseSystem(
      n,
      (x) => x.map((t, i) => (i < n - 1 ? weight * (t - 1) : dot(x, x) / (4 * n) - 0.25)),
      (x) =>
        withLastRows(
          n,
          weight,
          x.map((t) => t / (2 * n)),
        ),
    ),
    x0: repeat(n, 1 / 3),
    solution: repeat(n, 1),
  };
}

function variableDimensioned(n: number): StartedSystem {
  const weights = vector(n - 2, (j) => j + 1);
  const excess = (x: Float64Array): number => sumOver(n - 2, (j) => weights[j] * (x[j] - 1));
  return {
    ...sparseSystem(
      n,
      (x) => x.map((t, i) => (i < n - 2 ? t - 1 : excess(x) ** (i - n + 3))),
      (x) => {
        const S = excess(x);
        return withLastRows(
          n,
          1,
          weights,
          weights.map((weight) => 2 * S * weight),
        );
      },
    ),
    x0: vector(n, (i) => 1 - (i + 1) / n),
    solution: repeat(n, 1),
  };
}

function broydenBanded(n: number): StartedSystem {
  const offsets = [-5, -4, -3, -2, -1, 0, 1];
  const entry = (x: Float64Array, j: number): number => (j >= 0 && j < n ? x[j] : 0);
  const term = (t: number, offset: number): number => (offset === 0 ? t * (2 + 5 * t * t) + 1 : -t * (1 + t));
  const slope = (t: number, offset: number): number => (offset === 0 ? 2 + 15 * t * t : -1 - 2 * t);
  return {
    ...sparseSystem(
      n,
      (x) => vector(n, (i) => offsets.reduce((total, offset) => total + term(entry(x, i + offset), offset), 0)),
      (x) => band(n, 5, (i) => offsets.map((offset) => slope(entry(x, i + offset), offset))),
    ),
    x0: repeat(n, -1),
  };
}

export const sparseSystems: Record<
  | `${'broyden-tridiagonal-half' | 'boundary-value'}${'' | '-printed'}`
  | 'broyden-tridiagonal'
  | 'broyden-banded'
  | 'discrete-boundary-value'
  | 'logarithmic'
  | 'penalty'
  | 'trigexp'
  | 'strictly-convex-1'
  | 'strictly-convex-2'
  | 'variable-dimensioned'
  | 'two-point-sine',
  SystemDefinition
> = {
  'broyden-tridiagonal': system("Broyden's tridiagonal quadratic equations.", MORE_GARBOW_HILLSTROM, order(10), (n) =>
    broydenTridiagonal(n, 2, -1),
  ),
  'broyden-tridiagonal-half': system('broyden-tridiagonal with the quadratic coefficient 1/2.', WANG, order(400), (n) =>
    broydenTridiagonal(n, 0.5, -1),
  ),
  'broyden-tridiagonal-half-printed': system(
    'broyden-tridiagonal-half as printed, with +2xᵢ₊₁.',
    WANG,
    order(400),
    (n) => broydenTridiagonal(n, 0.5, 1),
  ),
  'broyden-banded': system(
    "Broyden's cubic equations with seven diagonals.",
    MORE_GARBOW_HILLSTROM,
    order(10),
    broydenBanded,
  ),
  'discrete-boundary-value': system('Differences for u″ = (u + t + 1)³ / 2.', MORE_GARBOW_HILLSTROM, order(10), (n) =>
    boundaryValue(n, 1, -1, (t) => t * (t - 1)),
  ),
  'boundary-value': system('Differences for u″ = (u + t)³ / 2.', WANG, order(400), (n) =>
    boundaryValue(n, 0, -1, (t, h) => h * (t - 1)),
  ),
  'boundary-value-printed': system('boundary-value as printed, with +xᵢ₊₁.', WANG, order(400), (n) =>
    boundaryValue(n, 0, 1, (t, h) => h * (t - 1)),
  ),
  trigexp: system('Tridiagonal equations with sines and exponentials.', WANG, order(400, 2), trigexp),
  penalty: system('Lightly weighted linear equations and one sphere.', cite('zeng-2019'), order(30), penalty),
  'variable-dimensioned': system(
    'Two unknowns appear in no equation, so the Jacobian is singular.',
    WANG,
    order(400, 3),
    variableDimensioned,
  ),
  logarithmic: system('The equations ln(xᵢ + 1) = xᵢ / n, undefined below −1.', cite('zeng-2019'), order(30), (n) => ({
    ...diagonalSystem(
      n,
      (t) => Math.log1p(t) - t / n,
      (t) => 1 / (1 + t) - 1 / n,
    ),
    x0: repeat(n, 1),
    solution: repeat(n, 0),
  })),
  'strictly-convex-1': system('The equations exp xᵢ = 1.', WANG, order(400), (n) => ({
    ...diagonalSystem(n, Math.expm1, exp),
    x0: vector(n, (i) => (i + 1) / n),
    solution: repeat(n, 0),
  })),
  'strictly-convex-2': system('The equations exp xᵢ = 1, weighted by i / 10.', WANG, order(400), (n) => ({
    ...diagonalSystem(
      n,
      (t, i) => ((i + 1) / 10) * Math.expm1(t),
      (t, i) => ((i + 1) / 10) * exp(t),
    ),
    x0: repeat(n, 1),
    solution: repeat(n, 0),
  })),
  'two-point-sine': system(
    'A dominant tridiagonal matrix and a small sine term, from a far start.',
    WANG,
    order(400),
    (n) => ({
      ...tridiagonalSystem(
        n,
        (left, t, right) => 8 * t - left - right + (sin(t) - 1) / (n + 1) ** 2,
        (_left, t) => [-1, 8 + cos(t) / (n + 1) ** 2, -1],
      ),
      x0: repeat(n, 50, 0),
      picture: { type: 'curve', abscissae: mesh(n) },
    }),
  ),
};
