import {
  DenseMatrix,
  identity,
  multiply,
  shift,
  SparseBuilder,
  submatrix,
  transpose,
  type Matrix,
} from '@orthant/linalg';
import { generate } from '@orthant/testproblems';
import { plus, product, type Vector } from '../verify/arithmetic';
import type { Posed } from '../verify/verify';

/** A problem of a workload. */
export interface Instance extends Posed {
  /** Its matrix and vector, as the peers take them. */
  readonly data?: readonly [Matrix, Vector];
  readonly curve?: Curve;
  /** For a linear system: the peers iterate, so Orthant need not factor. */
  readonly anyMethod?: boolean;
}

/** A fit in the form that curve-fitting packages take. */
export interface Curve {
  readonly abscissae: Vector;
  readonly observed: Vector;
  readonly start: Vector;
  readonly model: (parameters: ArrayLike<number>) => (t: number) => number;
  readonly gradient: (parameters: ArrayLike<number>) => (t: number) => number[];
}

/** Of the Lehmer sequence state ← 48271 state mod (2³¹ − 1). The recorded timings rest on these very numbers. */
const LEHMER_MULTIPLIER = 48271;
const LEHMER_MODULUS = 2 ** 31 - 1;

/** Uniform in (−size, size). The first draws of a small seed are small, so they are passed over. */
function noise(length: number, seed: number, size: number = 1): Vector {
  let state = seed;
  const draw = (): number => (state = (state * LEHMER_MULTIPLIER) % LEHMER_MODULUS) / LEHMER_MODULUS;
  return Float64Array.from({ length: length + 3 }, () => size * (2 * draw() - 1)).slice(3);
}

export function denseNoise(n: number, seed: number, size: number = 1): Matrix {
  return new DenseMatrix(n, n, noise(n * n, seed, size));
}

export function gridMatrix(
  m: number,
  stencil: { dimensions?: number; lower?: number; diagonal?: number; upper?: number } = {},
): Matrix {
  return generate('grid-system', { m, ...stencil }).problem.A;
}

/** The stiffness of springs between random points of the unit cube that lie within `reach`, with three unknowns each. */
export function trussMatrix(points: number, reach: number, seed: number): Matrix {
  const places = noise(3 * points, seed, 0.5 / reach);
  const builder = new SparseBuilder(3 * points);
  for (let a = 0; a < places.length; a += 3) {
    for (let b = 0; b < a; b += 3) {
      if (Math.abs(places[a] - places[b]) > 1) continue;
      const link = [0, 1, 2].map((k) => places[a + k] - places[b + k]);
      if (Math.hypot(...link) > 1) continue;
      const strain = [...link, ...link.map((entry) => -entry)];
      builder.addElement(
        [a, a + 1, a + 2, b, b + 1, b + 2],
        strain.map((left) => strain.map((right) => left * right)),
      );
    }
  }
  // Weak springs to the ground rule out rigid motions.
  return shift(builder.build(), 0.01);
}

export function linearSystem(A: Matrix): Instance {
  const b = product(A, noise(A.rows, 71));
  return { kind: 'linear', problem: { A, b }, data: [A, b] };
}

/** A uniform source, for `solveLinear` to solve as it sees fit. */
export function poissonSystem(m: number, dimensions: number): Instance {
  const A = gridMatrix(m, { dimensions });
  const b = new Float64Array(A.rows).fill(1);
  return { kind: 'linear', problem: { A, b }, data: [A, b], anyMethod: true };
}

/** By default the planted solution has random signs. */
export function absoluteValueEquation(A: Matrix, x: Vector = noise(A.rows, 72)): Instance {
  const b = plus(product(A, x), x.map(Math.abs), -1);
  return { kind: 'ave', problem: { A, b }, data: [A, b] };
}

function complementarity(M: Matrix, q: Vector): Instance {
  return { kind: 'lcp', problem: { M, q }, data: [M, q] };
}

/** M = RᵀR / n + 10⁻³ I, for a square uniform R. */
export function gramLcp(n: number, seed: number): Instance {
  const R = denseNoise(n, 2 * seed, 1 / Math.sqrt(n));
  return complementarity(shift(multiply(transpose(R), R), 1e-3), noise(n, 2 * seed + 1));
}

/** q is in units of the load, so that the tolerance does not loosen as the grid is refined. */
export function obstacleLcp(m: number): Instance {
  const { M, q } = generate('obstacle', { m }).problem;
  return complementarity(
    M,
    q.map((value) => value * (m + 1) ** 2),
  );
}

/** A x = weights × exp x, with λ = 6. Orthant gets the function and its sparsity, but not the Jacobian. */
export function bratuSystem(m: number): Instance {
  const { f, x0, sparsity } = generate('bratu', { m, lambda: 6 }).problem;
  const weights = new Float64Array(m * m).fill(6 / (m + 1) ** 2);
  return { kind: 'nonlinear', problem: { f, x0, sparsity }, data: [gridMatrix(m), weights] };
}

/** The same in a cube. */
export function bratuCube(m: number): Instance {
  const A = gridMatrix(m, { dimensions: 3 });
  const weights = new Float64Array(A.rows).fill(6 / (m + 1) ** 2);
  const f = (x: Vector): Vector => {
    const y = A.apply(x);
    for (let i = 0; i < y.length; i++) y[i] -= weights[i] * Math.exp(x[i]);
    return y;
  };
  return { kind: 'nonlinear', problem: { f, x0: new Float64Array(A.rows), sparsity: A }, data: [A, weights] };
}

/** The assets of the test problem `portfolio`, with ½ variance − return as the objective in place of the cone. */
export function meanVariance(n: number): Instance {
  const { c, A, b, G } = generate('portfolio', { n }).problem;
  const indices = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, k) => from + k);
  const risks = submatrix(G, indices(n + 1, G.rows), indices(0, n));
  const P = multiply(transpose(risks), risks);
  // No asset may take more than a twentieth.
  const h = c.map(() => 0.05);
  return {
    kind: 'socp',
    problem: { P, c, A, b, G: identity(n), h, cones: Array.from(h, () => 1), lower: c.map(() => 0) },
  };
}

/** The damped wave a exp(−b t) cos(c t) + d, fitted to noisy points with its exact Jacobian. */
export function waveFit(points: number): Instance {
  const model: Curve['model'] = (p) => (t) => p[0] * Math.exp(-p[1] * t) * Math.cos(p[2] * t) + p[3];
  const gradient: Curve['gradient'] = (p) => (t) => {
    const decay = Math.exp(-p[1] * t);
    const wave = decay * Math.cos(p[2] * t);
    return [wave, -t * p[0] * wave, -t * p[0] * decay * Math.sin(p[2] * t), 1];
  };
  const abscissae = Float64Array.from({ length: points }, (_, k) => (5 * k) / points);
  const observed = plus(abscissae.map(model([3, 0.6, 4, 1])), noise(points, 73, 0.05));
  const start = Float64Array.of(2, 0.8, 3.8, 0.5);
  const f = (p: Vector): Vector => plus(abscissae.map(model(p)), observed, -1);
  const jacobian = (p: Vector): Matrix => {
    const J = new DenseMatrix(points, start.length);
    const row = gradient(p);
    abscissae.forEach((t, i) => J.data.set(row(t), i * start.length));
    return J;
  };
  return {
    kind: 'least-squares',
    problem: { f, jacobian, x0: start },
    curve: { abscissae, observed, start, model, gradient },
  };
}
