// The noise of a function (J. J. Moré and S. M. Wild, "Estimating computational noise", 2011).
import { seededRandom, type Bounds } from '@orthant/core/internal';

/** Differences of this order leave nothing of a smooth f along so short a line. */
const ORDER = 4;
const POINTS = ORDER + 4;
/** Relative distances between points. The next is tried while most values that change at all climb in stairs. */
const SPACINGS: readonly number[] = [1e-6, 1e-4, 3e-3];

export interface Noise {
  /** The size of the errors in each value. It is 0 where f is not finite. */
  readonly sizes: Float64Array;
  /** The relative move of x that changes a typical value by as much as its noise. */
  readonly blur: number;
}

/** The weights of the divided difference on some nodes, scaled so that independent errors of size 1 give 1. */
function differenceWeights(nodes: readonly number[]): number[] {
  const weights = nodes.map((t, k) => 1 / nodes.reduce((product, s, l) => (l === k ? product : product * (t - s)), 1));
  const size = Math.hypot(...weights);
  return weights.map((weight) => weight / size);
}

function spreadOf(nodes: readonly number[], table: readonly Float64Array[], order: number): Float64Array {
  const sizes = new Float64Array(table[0].length);
  for (let first = 0; first + order < POINTS; first++) {
    const weights = differenceWeights(nodes.slice(first, first + order + 1));
    for (let i = 0; i < sizes.length; i++) {
      let difference = 0;
      for (let k = 1; k <= order; k++) difference += weights[k] * (table[first + k][i] - table[first][i]);
      sizes[i] = Math.hypot(sizes[i], difference);
    }
  }
  return sizes.map((size) => size / Math.sqrt(POINTS - order));
}

/** Whether the points lie too close: no value changes, or most of those that do repeat themselves half of the time. */
function isStuck(table: readonly Float64Array[]): boolean {
  let stairs = 0;
  let slopes = 0;
  for (let i = 0; i < table[0].length; i++) {
    let changes = 0;
    for (let k = 1; k < POINTS; k++) if (table[k][i] !== table[k - 1][i]) changes++;
    if (changes >= POINTS / 2) slopes++;
    else if (changes > 0) stairs++;
  }
  return stairs >= slopes;
}

/**
 * The noise of f near x, from high differences along a short line. Each unknown moves in proportion to its entry of
 * `lengths`. The points are spaced irregularly, since evenly spaced ones can meet a staircase in a straight line.
 */
export function measureNoise(
  f: (x: Float64Array) => Float64Array,
  x: Float64Array,
  lengths: Float64Array,
  bounds?: Bounds,
): Noise {
  const random = seededRandom(40_009);
  // The line leaves out x itself, where a corner would pass for noise.
  const nodes = Array.from({ length: POINTS }, (_, k) => k + 1 + 0.6 * random());
  const shares = x.map(() => 0.5 + random());
  const sample = (spacing: number): Float64Array[] => {
    const move = lengths.map((length, j) => {
      const step = shares[j] * Math.max(spacing * length, 16 * Number.EPSILON * Math.abs(x[j]));
      const above = bounds ? bounds.upper[j] - x[j] : Infinity;
      const below = bounds ? x[j] - bounds.lower[j] : Infinity;
      return above >= below ? Math.min(step, above / (POINTS + 1)) : -Math.min(step, below / (POINTS + 1));
    });
    return nodes.map((t) => f(x.map((value, j) => value + t * move[j])));
  };
  let level = 0;
  let table = sample(SPACINGS[level]);
  while (level + 1 < SPACINGS.length && isStuck(table)) table = sample(SPACINGS[++level]);
  // Noise is as large in the next order of differences; what is left of a smooth f is not.
  const next = spreadOf(nodes, table, ORDER + 1);
  const sizes = spreadOf(nodes, table, ORDER).map((size, i) => (size < 4 * next[i] ? size : 0));
  const span = SPACINGS[level] * (nodes[POINTS - 1] - nodes[0]);
  const blurs = sizes
    .map((size, i) => (size * span) / Math.abs(table[POINTS - 1][i] - table[0][i]))
    .filter(Number.isFinite)
    .sort();
  return { sizes, blur: blurs[blurs.length >> 1] ?? 0 };
}
