import { sumOver } from '../building/arrays';
import { between, program, type ProgramDefinition } from '../building/programs';

type Rows = readonly (readonly number[])[];

/** The cubic program min eᵀy + yᵀCy + Σ dⱼyⱼ³ with Ay ≥ b and y ≥ 0, whose dual is problem 117. */
const colville: Readonly<Record<'A' | 'C', Rows> & Record<'b' | 'd' | 'e', readonly number[]>> = {
  A: [
    [-16, 2, 0, 1, 0],
    [0, -2, 0, 4, 2],
    [-3.5, 0, 2, 0, 0],
    [0, -2, 0, -4, -1],
    [0, -9, -2, 1, -2.8],
    [2, 0, -4, 0, 0],
    [-1, -1, -1, -1, -1],
    [-1, -2, -3, -2, -1],
    [1, 2, 3, 4, 5],
    [1, 1, 1, 1, 1],
  ],
  C: [
    [30, -20, -10, 32, -10],
    [-20, 39, -6, -31, 32],
    [-10, -6, 10, -6, -10],
    [32, -31, -6, 39, -20],
    [-10, 32, -10, -20, 30],
  ],
  b: [-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1],
  d: [4, 8, 10, 6, 2],
  e: [-15, -27, -36, -18, -12],
};

function weighted(weights: readonly number[], x: Float64Array): number {
  return sumOver(weights.length, (j) => weights[j] * x[j]);
}

/** For each unknown of problem 119, the later ones that it multiplies, counted from 1. */
const PARTNERS: Rows = [
  [4, 7, 8, 16],
  [3, 7, 10],
  [7, 9, 10, 14],
  [7, 11, 15],
  [6, 10, 12, 16],
  [8, 15],
  [11, 13],
  [10, 15],
  [12, 16],
  [14],
  [13],
  [14],
  [14],
  [],
  [],
  [],
];

/** Problems 117 to 119 of Hock and Schittkowski. */
export const largePrograms: Readonly<Record<`hs-${117 | 118 | 119}`, ProgramDefinition>> = {
  'hs-117': program('The second problem of Colville: the dual of a cubic program.', {
    x0: Array.from({ length: 15 }, (_, j) => (j === 6 ? 60 : 0.001)),
    lower: [0],
    f: (x) => {
      const { b, C, d } = colville;
      const y = x.subarray(10);
      return sumOver(5, (j) => y[j] * weighted(C[j], y) + 2 * d[j] * y[j] ** 3) - weighted(b, x);
    },
    nonnegative: (x) => {
      const { A, C, d, e } = colville;
      const y = x.subarray(10);
      return C.map((row, j) => 2 * weighted(row, y) + 3 * d[j] * y[j] ** 2 + e[j] - sumOver(10, (k) => A[k][j] * x[k]));
    },
    minimum: 32.34867897,
  }),
  'hs-118': program('Three generators over five periods, with limits on their ramps.', {
    x0: [20, 55, 15, 20, 60, 20, 20, 60, 20, 20, 60, 20, 20, 60, 20],
    lower: [8, 43, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    upper: [21, 57, 16, 90, 120, 60, 90, 120, 60, 90, 120, 60, 90, 120, 60],
    f: (x) => sumOver(15, (j) => x[j] * ([2.3, 1.7, 2.2][j % 3] + [1e-4, 1e-4, 1.5e-4][j % 3] * x[j])),
    nonnegative: (x) => [
      ...Array.from(x.subarray(3)).flatMap((output, j) => between(-7, output - x[j], [6, 7, 6][j % 3])),
      ...[60, 50, 70, 85, 100].map((demand, k) => x[3 * k] + x[3 * k + 1] + x[3 * k + 2] - demand),
    ],
    minimum: 664.82045,
  }),
  'hs-119': program('The seventh problem of Colville: a quartic under eight linear equations.', {
    n: 16,
    x0: [10],
    lower: [0],
    upper: [5],
    f: (x) => {
      const u = x.map((t) => t ** 2 + t + 1);
      return sumOver(16, (i) => u[i] * PARTNERS[i].reduce((total, j) => total + u[j - 1], u[i]));
    },
    zero: ([x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16]) => [
      0.22 * x1 + 0.2 * x2 + 0.19 * x3 + 0.25 * x4 + 0.15 * x5 + 0.11 * x6 + 0.12 * x7 + 0.13 * x8 + x9 - 2.5,
      -1.46 * x1 - 1.3 * x3 + 1.82 * x4 - 1.15 * x5 + 0.8 * x7 + x10 - 1.1,
      1.29 * x1 - 0.89 * x2 - 1.16 * x5 - 0.96 * x6 - 0.49 * x8 + x11 + 3.1,
      -1.1 * x1 - 1.06 * x2 + 0.95 * x3 - 0.54 * x4 - 1.78 * x6 - 0.41 * x7 + x12 + 3.5,
      -1.43 * x4 + 1.51 * x5 + 0.59 * x6 - 0.33 * x7 - 0.43 * x8 + x13 - 1.3,
      -1.72 * x2 - 0.33 * x3 + 1.62 * x5 + 1.24 * x6 + 0.21 * x7 - 0.26 * x8 + x14 - 2.1,
      1.12 * x1 + 0.31 * x4 + 1.12 * x7 - 0.36 * x9 + x15 - 2.3,
      0.45 * x2 + 0.26 * x3 - 1.1 * x4 + 0.58 * x5 - 1.03 * x7 + 0.1 * x8 + x16 + 1.5,
    ],
    minimum: 244.899698,
  }),
};
