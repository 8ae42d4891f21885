import { SparseBuilder } from '@orthant/linalg/internal';
import { sumOver, vector } from '../building/arrays';
import { count, real, type Family, type Numbers } from '../definition';
import type { Built } from '../types';

/** Enough to narrow (0, π/2) to neighbouring doubles. */
const BISECTIONS = 60;

/** The joints (x, y) at rest. Each carries the same weight, so the slopes of the links are in arithmetic progression. */
function restingChain(links: number, link: number): Float64Array {
  const angles = (last: number): Float64Array =>
    vector(links, (k) => Math.atan(Math.tan(last) * ((2 * k) / (links - 1) - 1)));
  let low = 0;
  let high = Math.PI / 2;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    const span = angles(middle).reduce((total, angle) => total + link * Math.cos(angle), 0);
    if (span > 1) low = middle;
    else high = middle;
  }
  const joints = new Float64Array(2 * (links - 1));
  angles(low)
    .subarray(0, -1)
    .forEach((angle, k) => {
      joints[2 * k] = (joints[2 * k - 2] ?? 0) + link * Math.cos(angle);
      joints[2 * k + 1] = (joints[2 * k - 1] ?? 0) + link * Math.sin(angle);
    });
  return joints;
}

/** The unknowns are the m inner joints (x, y) of a chain from (0, 0) to (1, 0). */
function hangingChain({ m, length }: Numbers<'m' | 'length'>): Built<'minimize'> {
  const n = 2 * m;
  const links = m + 1;
  const link = length / links;
  /** Along link k, in units of its length. */
  const extent = (x: Float64Array, k: number, axis: number): number =>
    ((k < m ? x[2 * k + axis] : 1 - axis) - (k > 0 ? x[2 * k - 2 + axis] : 0)) / link;
  const f = (x: Float64Array): number => link * sumOver(m, (k) => x[2 * k + 1]);
  const solution = restingChain(links, link);
  return {
    kind: 'minimize',
    problem: {
      f,
      gradient: () => vector(n, (j) => link * (j % 2)),
      equalities: (x) => vector(links, (k) => extent(x, k, 0) ** 2 + extent(x, k, 1) ** 2 - 1),
      equalityJacobian: (x) => {
        const J = new SparseBuilder(links, n, 2 * n);
        for (let j = 0; j < n; j++) {
          const k = j >> 1;
          const axis = j % 2;
          J.add(k, j, (2 * extent(x, k, axis)) / link);
          J.add(k + 1, j, (-2 * extent(x, k + 1, axis)) / link);
        }
        return J.build();
      },
      // A parabola.
      x0: vector(n, (j) => {
        const t = ((j >> 1) + 1) / links;
        return j % 2 ? length * t * (t - 1) : t;
      }),
    },
    solution,
    minimum: f(solution),
  };
}

/**
 * min ∫ (p² + v² + u²) dt over [0, 10], with p′ = v, v′ = (1 − p²) v − p + u, p(0) = 1, v(0) = 0, −0.75 ≤ u ≤ 1 and
 * v ≥ −0.25. The unknowns are (u, p, v) after each of m implicit Euler steps.
 */
function oscillatorControl({ m }: Numbers<'m'>): Built<'minimize'> {
  const n = 3 * m;
  const h = 10 / m;
  return {
    kind: 'minimize',
    problem: {
      f: (x) => h * sumOver(n, (j) => x[j] ** 2),
      gradient: (x) => x.map((value) => 2 * h * value),
      equalities: (x) =>
        vector(2 * m, (i) => {
          const j = 3 * (i >> 1);
          const u = x[j];
          const p = x[j + 1];
          const v = x[j + 2];
          return i % 2
            ? v - (j > 0 ? x[j - 1] : 0) - h * ((1 - p ** 2) * v - p + u)
            : p - (j > 0 ? x[j - 2] : 1) - h * v;
        }),
      equalityJacobian: (x) => {
        const J = new SparseBuilder(2 * m, n, 7 * m);
        for (let i = 0, j = 0; j < n; i += 2, j += 3) {
          const p = x[j + 1];
          const v = x[j + 2];
          J.add(i, j + 1, 1);
          J.add(i, j + 2, -h);
          J.add(i + 1, j, -h);
          J.add(i + 1, j + 1, h * (2 * p * v + 1));
          J.add(i + 1, j + 2, 1 - h * (1 - p ** 2));
          if (j === 0) continue;
          J.add(i, j - 2, -1);
          J.add(i + 1, j - 1, -1);
        }
        return J.build();
      },
      lower: vector(n, (j) => [-0.75, -Infinity, -0.25][j % 3]),
      upper: vector(n, (j) => (j % 3 ? Infinity : 1)),
      x0: new Float64Array(n),
    },
  };
}

export const sparsePrograms: Family<
  'minimize',
  { 'hanging-chain': Numbers<'m' | 'length'>; 'oscillator-control': Numbers<'m'> }
> = {
  'hanging-chain': {
    kind: 'minimize',
    summary: 'The least potential energy of a chain of rigid links, between two points a unit apart.',
    source: 'The discrete catenary',
    parameters: {
      m: count('The number of joints, each with two unknowns.', 50),
      // An odd number of links keeps one level, so three links can be no longer.
      length: real('The length of the chain.', 2, { above: 1, below: 3 }),
    },
    build: hangingChain,
  },
  'oscillator-control': {
    kind: 'minimize',
    summary: 'Bring a Van der Pol oscillator to rest, with bounds on the control and on the velocity.',
    source: 'Optimal control by direct transcription',
    parameters: { m: count('The number of time steps, each with three unknowns.', 50) },
    build: oscillatorControl,
  },
};
