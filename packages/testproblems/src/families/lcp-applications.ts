import { SparseBuilder } from '@orthant/linalg/internal';
import { dense, mesh, repeat, vector } from '../building/arrays';
import { uniform } from '../building/random';
import { band, fivePoint, squareGrid } from '../building/sparse';
import { count, order, real, seed, side, type Family, type Numbers } from '../definition';
import type { Built } from '../types';

type Put = Numbers<'n' | 'strike' | 'rate' | 'volatility' | 'timeStep'>;
type Stack = Numbers<'boxes' | 'massRatio' | 'jitter' | 'seed'>;

/** One backward Euler step from expiry, on prices up to three times the strike. x is the value less the payoff. */
function americanPut({ n, strike, rate, volatility, timeStep }: Put): Built<'lcp'> {
  const prices = mesh(n).map((t) => 3 * strike * t);
  const payoff = prices.map((price) => Math.max(strike - price, 0));
  const row = (i: number): number[] => {
    const drift = (rate * (i + 1)) / 2;
    // Near price zero the drift outweighs the diffusion; raising the diffusion to it keeps M an M-matrix.
    const diffusion = Math.max((volatility * (i + 1)) ** 2 / 2, drift);
    return [timeStep * (drift - diffusion), 1 + timeStep * (2 * diffusion + rate), -timeStep * (drift + diffusion)];
  };
  const M = band(n, 1, row);
  const q = M.apply(payoff).map((value, i) => value - payoff[i]);
  // At price zero the put is worth its strike.
  q[0] += row(0)[0] * strike;
  return { kind: 'lcp', problem: { M, q }, picture: { type: 'curve', abscissae: prices, obstacle: payoff } };
}

const CORNERS: readonly (readonly number[])[] = [
  [-0.5, -0.5],
  [0.5, -0.5],
  [0.5, 0.5],
  [-0.5, 0.5],
];
/** The speed that gravity adds in a frame of 1/60 s. */
const FALL = 9.81 / 60;

/**
 * Unit cubes on the ground, touching at their corners without friction. x holds the impulses, M = J W Jᵀ and q = J v.
 * Each cube has four contacts below it but only three motions that they resist, so M has rank 3 n / 4.
 */
function boxStack({ boxes, massRatio, jitter, seed }: Stack): Built<'lcp'> {
  const draw = uniform(seed);
  const n = 4 * boxes;
  const masses = vector(boxes, () => massRatio ** draw());
  const builder = new SparseBuilder(n, n);
  const q = new Float64Array(n);
  masses.forEach((mass, box) => {
    const [rise, tiltX, tiltY] = vector(3, () => jitter * (2 * draw() - 1));
    const first = 4 * box;
    const last = Math.min(n, first + 8);
    // The contacts below push the cube up, and those above push it down.
    const direction = (contact: number): number => (contact < first + 4 ? 1 : -1);
    for (let i = first; i < last; i++) {
      const [x, y] = CORNERS[i % 4];
      q[i] += direction(i) * (rise - FALL + tiltX * x + tiltY * y);
      for (let j = first; j < last; j++) {
        const [u, v] = CORNERS[j % 4];
        // A unit cube's moment of inertia is mass / 6.
        builder.add(i, j, (direction(i) * direction(j) * (1 + 6 * (x * u + y * v))) / mass);
      }
    }
  });
  const built: Built<'lcp'> = { kind: 'lcp', problem: { M: builder.build(), q } };
  if (jitter > 0) return built;
  // At rest, each corner carries a quarter of the weight above it.
  const carried = masses.slice();
  for (let box = boxes - 2; box >= 0; box--) carried[box] += carried[box + 1];
  return { ...built, solution: vector(n, (i) => (FALL * carried[i >> 2]) / 4) };
}

export const lcpApplications: Family<
  'lcp',
  {
    obstacle: Numbers<'m' | 'waves' | 'load'>;
    'american-put': Put;
    contact: Stack;
    'bimatrix-game': Numbers<'rows' | 'cols' | 'seed'>;
  }
> &
  Family<'fisher-market', { 'random-market': Numbers<'buyers' | 'goods' | 'density' | 'seed'> }> = {
  obstacle: {
    kind: 'lcp',
    summary: 'A loaded membrane, clamped at its edge, over a wavy obstacle. x is the gap between the two.',
    source: 'The obstacle problem on the unit square, by five-point differences',
    parameters: {
      m: side(50),
      waves: real('Half-waves of the obstacle along each side.', 3, { atLeast: 0 }),
      load: real('The downward pressure on the membrane.', 1),
    },
    build: ({ m, waves, load }) => {
      const wave = mesh(m).map((t) => Math.sin(waves * Math.PI * t));
      const obstacle = vector(m * m, (i) => 0.25 * wave[i % m] * wave[Math.floor(i / m)] - 0.05);
      const M = fivePoint(m, -1, 4, -1);
      const q = M.apply(obstacle).map((value) => value + load / (m + 1) ** 2);
      return { kind: 'lcp', problem: { M, q }, picture: { ...squareGrid(m), obstacle } };
    },
  },
  'american-put': {
    kind: 'lcp',
    summary: 'One implicit Black-Scholes time step for an American put. x is the value above the payoff.',
    source: 'The Black-Scholes equation with early exercise, by finite differences',
    parameters: {
      n: order(299),
      strike: real('The strike price.', 100, { above: 0 }),
      rate: real('The yearly risk-free rate.', 0.05, { atLeast: 0 }),
      volatility: real('The yearly volatility.', 0.2, { above: 0 }),
      timeStep: real('The time to expiry, in years.', 0.25, { above: 0 }),
    },
    build: americanPut,
  },
  contact: {
    kind: 'lcp',
    summary: 'The contact impulses in a stack of boxes. The Delassus matrix is sparse, semidefinite and singular.',
    source: 'One time step of frictionless rigid-body contact',
    parameters: {
      boxes: count('The height of the stack. There are four unknowns for each box.', 10, 1, 1_000_000),
      massRatio: real('Masses lie between 1 and this.', 10, { atLeast: 1 }),
      jitter: real('The largest random speed and spin. At 0 the stack rests, and a solution is known.', 0.5, {
        atLeast: 0,
      }),
      seed: seed(),
    },
    build: boxStack,
  },
  'bimatrix-game': {
    kind: 'lcp',
    summary: 'A Nash equilibrium of a random game. Each part of x, scaled to sum 1, is a mixed strategy.',
    source: 'C. E. Lemke, J. T. Howson, Equilibrium points of bimatrix games (1964), doi:10.1137/0112033',
    parameters: {
      rows: count("The first player's strategies.", 10),
      cols: count("The second player's strategies.", 10),
      seed: seed(),
    },
    build: ({ rows, cols, seed }) => {
      const draw = uniform(seed);
      const n = rows + cols;
      // M = [0 A; Bᵀ 0], with the players' positive losses A and B.
      const M = dense(n, n, (i, j) => (i < rows === j < rows ? 0 : 1 + 9 * draw()));
      return { kind: 'lcp', problem: { M, q: repeat(n, -1) } };
    },
  },
  'random-market': {
    kind: 'fisher-market',
    summary: 'A linear Fisher market with random budgets, utilities and supplies.',
    source: 'Synthetic',
    parameters: {
      buyers: count('The number of buyers.', 20),
      goods: count('The number of goods.', 10),
      density: real('The chance that a buyer values a good. Every buyer values at least one.', 1, {
        above: 0,
        atMost: 1,
      }),
      seed: seed(),
    },
    build: ({ buyers, goods, density, seed }) => {
      const draw = uniform(seed);
      const utilities = dense(buyers, goods, (i, j) => (draw() < density || j === i % goods ? draw() : 0));
      const [budgets, supplies] = [buyers, goods].map((length) => vector(length, () => 0.5 + draw()));
      return { kind: 'fisher-market', problem: { budgets, utilities, supplies } };
    },
  },
};
