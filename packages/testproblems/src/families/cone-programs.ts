import { InputError, limits } from '@orthant/core';
import { diagonalMatrix } from '@orthant/linalg';
import { SparseBuilder } from '@orthant/linalg/internal';
import { repeat, vector } from '../building/arrays';
import { normal, uniform } from '../building/random';
import { count, real, seed, type Family, type Numbers } from '../definition';
import type { Built } from '../types';

type Portfolio = Numbers<'n' | 'factors' | 'risk' | 'seed'>;
type Chain = Numbers<'n' | 'friction' | 'seed'>;
type Transport = Numbers<'m' | 'seed'>;

const STACK_HEIGHT = 10;

/** The rows of G are x ≥ 0, then the cone (limit, factor exposures, specific risks). */
function portfolio({ n, factors, risk, seed }: Portfolio): Built<'socp'> {
  const draw = uniform(seed);
  const rows = 2 * n + 1 + factors;
  const G = new SparseBuilder(rows, n);
  const budget = new SparseBuilder(1, n);
  const c = vector(n, (j) => {
    const beta = 0.5 + draw();
    const specific = 0.1 + 0.3 * draw();
    budget.add(0, j, 1);
    G.add(j, j, -1);
    // Every asset follows the market, which is factor 0, and one other factor.
    G.add(n + 1, j, -0.15 * beta);
    G.add(n + 1 + Math.floor(factors * draw()), j, -0.1 * normal(draw));
    G.add(n + 1 + factors + j, j, -specific);
    return -(0.02 + 0.05 * beta + 0.02 * normal(draw));
  });
  const matrix = G.build();
  const h = new Float64Array(rows);
  h[n] =
    risk * Math.sqrt(matrix.apply(repeat(n, 1 / n)).reduce((total, value, i) => total + (i > n ? value ** 2 : 0), 0));
  const cones = [...repeat(n, 1), 1 + factors + n];
  return { kind: 'socp', problem: { c, A: budget.build(), b: repeat(1, 1), G: matrix, h, cones } };
}

/** Contact k joins body k to the body below it, or to the ground, and asks that μ ‖sliding velocity‖ ≤ normal velocity. */
function frictionStack({ n, friction, seed }: Chain): Built<'socp'> {
  const draw = uniform(seed);
  const masses = new Float64Array(3 * n);
  const c = new Float64Array(3 * n);
  const G = new SparseBuilder(3 * n, 3 * n);
  for (let k = 0; k < n; k++) {
    const mass = 0.5 + draw();
    masses.fill(mass, 3 * k, 3 * k + 3);
    c.set(
      [normal(draw), normal(draw), normal(draw) - 0.5].map((velocity) => -mass * velocity),
      3 * k,
    );
    const tilt = 0.4 * (draw() - 0.5);
    const frame = [
      [Math.sin(tilt), 0, Math.cos(tilt)],
      [friction * Math.cos(tilt), 0, -friction * Math.sin(tilt)],
      [0, friction, 0],
    ];
    frame.forEach((direction, i) =>
      direction.forEach((value, j) => {
        if (value === 0) return;
        G.add(3 * k + i, 3 * k + j, -value);
        if (k % STACK_HEIGHT > 0) G.add(3 * k + i, 3 * k - 3 + j, value);
      }),
    );
  }
  return {
    kind: 'socp',
    problem: { P: diagonalMatrix(masses), c, G: G.build(), h: repeat(3 * n, 0), cones: [...repeat(n, 3)] },
  };
}

/** Unknown i m + j is what source i sends to sink j. Amounts are whole, and so is every vertex. */
function transport({ m, seed }: Transport): Built<'socp'> {
  const n = m * m;
  if (n > limits.dimension) throw new InputError(`m = ${m} gives ${n} unknowns; the limit is ${limits.dimension}.`);
  const draw = uniform(seed);
  const [sourceX, sourceY, sinkX, sinkY] = [0, 1, 2, 3].map(() => vector(m, () => draw()));
  const demands = vector(m, () => 10 + Math.floor(90 * draw()));
  // Each source could serve one sink, with some to spare.
  const supplies = demands.map((demand) => demand + Math.floor(10 * draw()));
  const received = new SparseBuilder(m, n, n);
  const sent = new SparseBuilder(m, n, n);
  const c = vector(n, (k) => {
    const i = Math.floor(k / m);
    const j = k % m;
    sent.add(i, k, 1);
    received.add(j, k, 1);
    return Math.hypot(sourceX[i] - sinkX[j], sourceY[i] - sinkY[j]);
  });
  return {
    kind: 'socp',
    problem: {
      c,
      A: received.build(),
      b: demands,
      G: sent.build(),
      h: supplies,
      cones: [...repeat(m, 1)],
      lower: repeat(n, 0),
    },
  };
}

export const conePrograms: Family<'socp', { portfolio: Portfolio; 'friction-cone': Chain; transport: Transport }> = {
  portfolio: {
    kind: 'socp',
    summary: 'The long-only portfolio of greatest expected return under a limit on risk, which is one large cone.',
    source: 'A mean-variance portfolio with a factor model of risk, on random data.',
    parameters: {
      n: count('The number of assets.', 200),
      factors: count('The number of risk factors.', 10),
      risk: real('The limit on the standard deviation, as a multiple of that of equal weights.', 1.1, { above: 0 }),
      seed: seed(),
    },
    build: portfolio,
  },
  'friction-cone': {
    kind: 'socp',
    summary: 'The velocities of bodies in stacks of ten after one time step, with a friction cone at each contact.',
    source: 'The convex relaxation of Coulomb friction, on random data. The multipliers give the contact impulses.',
    parameters: {
      n: count('The number of bodies, each with three unknowns and one contact.', 100),
      friction: real('The coefficient of friction.', 0.5, { atLeast: 0 }),
      seed: seed(),
    },
    build: frictionStack,
  },
  transport: {
    kind: 'socp',
    summary: 'The cheapest shipments from m sources to m sinks: a linear program with m² unknowns.',
    source: 'The transportation problem, with distances between random points of a square as costs.',
    parameters: { m: count('The number of sources, and of sinks.', 20), seed: seed() },
    build: transport,
  },
};
