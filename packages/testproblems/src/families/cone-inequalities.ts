import { InputError } from '@orthant/core';
import { seededRandom, toVector, type NoParameters } from '@orthant/core/internal';
import { diagonalMatrix, identity, scale, type Matrix, type SparseMatrix } from '@orthant/linalg';
import { combine, dot, SparseBuilder, sum, times } from '@orthant/linalg/internal';
import { fromRows, repeat, vector } from '../building/arrays';
import { order, seed, type Definition, type Family, type Numbers } from '../definition';
import { cite } from '../sources';
import type { Built, ProblemOfKind } from '../types';

type Vector = Float64Array;
type Constraint = Pick<ProblemOfKind['cone-vi'], 'g' | 'gJacobian'>;
type Sized = Numbers<'n' | 'seed'> & { cones?: readonly number[] };

/** The arrow matrix L(x), for which L(x) y is the Jordan product x ∘ y in each cone. */
function arrow(cones: readonly number[], x: Vector): SparseMatrix {
  const builder = new SparseBuilder(x.length, x.length, 3 * x.length);
  let head = 0;
  for (const size of cones) {
    builder.add(head, head, x[head]);
    for (let i = head + 1; i < head + size; i++) {
      builder.add(head, i, x[i]);
      builder.add(i, head, x[i]);
      builder.add(i, i, x[head]);
    }
    head += size;
  }
  return builder.build();
}

/** g = x ∘ y − bound e, with e = (1, 0) in each cone. */
function jordan(cones: readonly number[], bound: number): Constraint {
  const g = (x: Vector, y: Vector): Vector => {
    const product = new Float64Array(x.length);
    let head = 0;
    for (const size of cones) {
      product[head] = dot(x.subarray(head, head + size), y.subarray(head, head + size)) - bound;
      for (let i = head + 1; i < head + size; i++) product[i] = x[head] * y[i] + y[head] * x[i];
      head += size;
    }
    return product;
  };
  return { g, gJacobian: (x) => arrow(cones, x) };
}

function coneSizes(n: number, given: unknown): number[] {
  if (given === undefined) return [Math.ceil(n / 2), Math.floor(n / 2)];
  const sizes = toVector(typeof given === 'number' ? [given] : given, 'cones');
  if (sum(sizes) === n && sizes.every((size) => Number.isInteger(size) && size >= 1)) return Array.from(sizes);
  throw new InputError(`cones must list whole numbers of at least 1 that add up to n = ${n}.`);
}

/** An example of the paper: F is diagonal, and zero is the solution. The paper gives no data, so these are drawn. */
function published(
  summary: string,
  slope: (a: number, b: number) => number,
  constraint: (cones: readonly number[]) => Constraint,
): Definition<'cone-vi', Sized> {
  return {
    kind: 'cone-vi',
    summary,
    source: cite('wang-2024'),
    parameters: {
      n: order(200, 2),
      cones: { type: 'vector', description: 'The sizes of the cones.', automatic: 'two halves of n' },
      seed: seed(),
    },
    build(parameters) {
      const { n } = parameters;
      const cones = coneSizes(n, parameters.cones);
      const draw = seededRandom(parameters.seed);
      const x0 = vector(n, draw);
      const a = vector(n, draw);
      const b = vector(n, draw);
      const slopes = vector(n, (i) => slope(a[i], b[i]));
      return {
        kind: 'cone-vi',
        problem: {
          f: (x) => times(slopes, x),
          jacobian: () => diagonalMatrix(slopes),
          ...constraint(cones),
          cones,
          x0,
        },
        solution: new Float64Array(n),
      };
    },
  };
}

/** A problem with F = M x − q and one cone, started at zero. */
function affine(
  summary: string,
  data: () => { M: Matrix; q: number[]; solution: number[]; multipliers: number[] } & Constraint &
    Pick<ProblemOfKind['cone-vi'], 'lower' | 'upper'>,
): Definition<'cone-vi', NoParameters> {
  return {
    kind: 'cone-vi',
    summary,
    source: 'Built around a known nonzero solution.',
    parameters: {},
    build(): Built<'cone-vi'> {
      const { M, q, solution, multipliers, ...constraints } = data();
      const f = (x: Vector): Vector => M.apply(x).map((value, i) => value - q[i]);
      return {
        kind: 'cone-vi',
        problem: { f, jacobian: () => M, ...constraints, cones: [multipliers.length], x0: repeat(q.length, 0) },
        solution: Float64Array.from(solution),
        vectors: { multipliers: Float64Array.from(multipliers) },
      };
    },
  };
}

const ball: Constraint = { g: (x, y) => Float64Array.of(dot(x, y) - 1), gJacobian: (x) => fromRows([[...x]]) };

export const coneInequalities: Family<
  'cone-vi',
  Record<'cone-sum' | 'cone-jordan' | 'cone-exp', Sized> &
    Record<'cone-projection' | 'coupled-jordan' | 'coupled-ball' | 'coupled-ball-box', NoParameters>
> = {
  'cone-sum': published(
    'Example 5.2: g = x + y.',
    (a, b) => a + b,
    () => ({ g: (x, y) => combine(1, x, 1, y), gJacobian: (x) => identity(x.length) }),
  ),
  'cone-jordan': published(
    'Example 5.3: g is the Jordan product x ∘ y, so zero is the only feasible point.',
    (a, b) => a * (a + b),
    (cones) => jordan(cones, 0),
  ),
  'cone-exp': published(
    'Example 5.4: F = x, and gᵢ = yᵢ exp(xᵢ) + xᵢ exp(yᵢ).',
    () => 1,
    () => ({
      g: (x, y) => x.map((value, i) => y[i] * Math.exp(value) + value * Math.exp(y[i])),
      gJacobian: (x) => diagonalMatrix(x.map((value) => (1 + value) * Math.exp(value))),
    }),
  ),
  'cone-projection': affine('The projection of (1, 3, 4) on a cone, with g = −(x + y).', () => ({
    M: identity(3),
    q: [1, 3, 4],
    g: (x, y) => combine(-1, x, -1, y),
    gJacobian: () => scale(identity(3), -1),
    solution: [3, 1.8, 2.4],
    multipliers: [2, -1.2, -1.6],
  })),
  'coupled-jordan': affine('An unsymmetric F, with g = x ∘ y − (1, 0, 0).', () => ({
    M: fromRows([
      [2, 1, 0],
      [-1, 2, 1],
      [0, -1, 2],
    ]),
    q: [3.3, 1.7, 2.1],
    ...jordan([3], 1),
    solution: [0.5, 0.3, 0.4],
    multipliers: [2, 1.2, 1.6],
  })),
  'coupled-ball': affine('The point nearest to (3, 4) under the coupled constraint xᵀy ≤ 1.', () => ({
    M: identity(2),
    q: [3, 4],
    ...ball,
    solution: [0.6, 0.8],
    multipliers: [4],
  })),
  'coupled-ball-box': affine('coupled-ball inside the box [0, 2] × [0, 0.6].', () => ({
    M: identity(2),
    q: [3, 4],
    ...ball,
    lower: Float64Array.of(0, 0),
    upper: Float64Array.of(2, 0.6),
    solution: [0.8, 0.6],
    multipliers: [2.75],
  })),
};
