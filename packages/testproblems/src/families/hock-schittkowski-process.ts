import { sumOver } from '../building/arrays';
import { between, program, type ProgramDefinition } from '../building/programs';

const FREE_ENERGIES: readonly number[] = [
  -6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179,
];

function gibbsEnergy(moles: Float64Array): number {
  const total = sumOver(moles.length, (j) => moles[j]);
  return sumOver(moles.length, (j) => moles[j] * (FREE_ENERGIES[j] + Math.log(moles[j] / total)));
}

const atomBalances: (moles: Float64Array) => number[] = ([x1, x2, x3, x4, x5, x6, x7, x8, x9, x10]) => [
  x1 + 2 * x2 + 2 * x3 + x6 + x10 - 2,
  x4 + 2 * x5 + x6 + x7 - 1,
  x3 + x7 + x8 + 2 * x9 + x10 - 1,
];

/** Problems 111 to 116 of Hock and Schittkowski. */
export const processPrograms: Readonly<Record<`hs-${111 | 112 | 113 | 114 | 116}`, ProgramDefinition>> = {
  'hs-111': program('Chemical equilibrium, in the logarithms of the amounts.', {
    n: 10,
    x0: [-2.3],
    lower: [-100],
    upper: [100],
    f: (x) => gibbsEnergy(x.map(Math.exp)),
    zero: (x) => atomBalances(x.map(Math.exp)),
    minimum: -47.76109026,
  }),
  'hs-112': program('Chemical equilibrium.', {
    n: 10,
    x0: [0.1],
    lower: [1e-6],
    f: gibbsEnergy,
    zero: atomBalances,
    // The book prints −47.707579, though the least value is that of problem 111.
    minimum: -47.76109026,
  }),
  'hs-113': program('A quadratic in ten unknowns, under linear and quadratic limits.', {
    x0: [2, 3, 5, 5, 1, 2, 7, 3, 6, 10],
    f: ([x1, x2, x3, x4, x5, x6, x7, x8, x9, x10]) =>
      x1 ** 2 +
      x2 ** 2 +
      x1 * x2 -
      14 * x1 -
      16 * x2 +
      (x3 - 10) ** 2 +
      4 * (x4 - 5) ** 2 +
      (x5 - 3) ** 2 +
      2 * (x6 - 1) ** 2 +
      5 * x7 ** 2 +
      7 * (x8 - 11) ** 2 +
      2 * (x9 - 10) ** 2 +
      (x10 - 7) ** 2 +
      45,
    nonnegative: ([x1, x2, x3, x4, x5, x6, x7, x8, x9, x10]) => [
      105 - 4 * x1 - 5 * x2 + 3 * x7 - 9 * x8,
      -10 * x1 + 8 * x2 + 17 * x7 - 2 * x8,
      8 * x1 - 2 * x2 - 5 * x9 + 2 * x10 + 12,
      120 - 3 * (x1 - 2) ** 2 - 4 * (x2 - 3) ** 2 - 2 * x3 ** 2 + 7 * x4,
      40 - 5 * x1 ** 2 - 8 * x2 - (x3 - 6) ** 2 + 2 * x4,
      30 - 0.5 * (x1 - 8) ** 2 - 2 * (x2 - 4) ** 2 - 3 * x5 ** 2 + x6,
      2 * x1 * x2 - x1 ** 2 - 2 * (x2 - 2) ** 2 - 14 * x5 + 6 * x6,
      3 * x1 - 6 * x2 - 12 * (x9 - 8) ** 2 + 7 * x10,
    ],
    minimum: 24.3062091,
  }),
  'hs-114': program('An alkylation process.', {
    x0: [1745, 12000, 110, 3048, 1974, 89.2, 92.8, 8, 3.6, 145],
    lower: [1e-5, 1e-5, 1e-5, 1e-5, 1e-5, 85, 90, 3, 1.2, 145],
    upper: [2000, 16000, 120, 5000, 2000, 93, 95, 12, 4, 162],
    f: ([x1, x2, x3, x4, x5, , x7]) => 5.04 * x1 + 0.035 * x2 + 10 * x3 + 3.36 * x5 - 0.063 * x4 * x7,
    zero: ([x1, x2, x3, x4, x5, x6, , x8, x9]) => [
      1.22 * x4 - x1 - x5,
      (98000 * x3) / (x4 * x9 + 1000 * x3) - x6,
      (x2 + x5) / x1 - x8,
    ],
    nonnegative: ([x1, , , x4, , x6, x7, x8, x9, x10]) => [
      ...between(0.9 * x9, 35.82 - 0.222 * x10, x9 / 0.9),
      ...between(0.99 * x10, 3 * x7 - 133, x10 / 0.99),
      ...between(0.99 * x4, x1 * (1.12 + 0.13167 * x8 - 0.00667 * x8 ** 2), x4 / 0.99),
      ...between(0.99 * x7, 57.425 + 1.098 * x8 - 0.038 * x8 ** 2 + 0.325 * x6, x7 / 0.99),
    ],
    minimum: -1768.80696,
  }),
  'hs-116': program('Membrane separation in three stages.', {
    x0: [0.5, 0.8, 0.9, 0.1, 0.14, 0.5, 489, 80, 650, 450, 150, 150, 150],
    lower: [0.1, 0.1, 0.1, 1e-4, 0.1, 0.1, 0.1, 0.1, 500, 0.1, 1, 1e-4, 1e-4],
    upper: [1, 1, 1, 0.1, 0.9, 0.9, 1000, 1000, 1000, 500, 150, 150, 150],
    f: ([, , , , , , , , , , x11, x12, x13]) => x11 + x12 + x13,
    nonnegative: ([x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13]) => [
      x3 - x2,
      x2 - x1,
      1 - 0.002 * (x7 - x8),
      ...between(50, x11 + x12 + x13, 250),
      x13 - 1.262626 * x10 + 1.231059 * x3 * x10,
      x5 - 0.03475 * x2 - 0.975 * x2 * x5 + 0.00975 * x2 ** 2,
      x6 - 0.03475 * x3 - 0.975 * x3 * x6 + 0.00975 * x3 ** 2,
      x5 * x7 - x1 * x8 - x4 * x7 + x4 * x8,
      1 - 0.002 * (x2 * x9 + x5 * x8 - x1 * x8 - x6 * x9) - x5 - x6,
      x2 * x9 - x3 * x10 - x6 * x9 - 500 * x2 + 500 * x6 + x2 * x10,
      x2 - 0.9 - 0.002 * (x2 * x10 - x3 * x10),
      x4 - 0.03475 * x1 - 0.975 * x1 * x4 + 0.00975 * x1 ** 2,
      x11 - 1.262626 * x8 + 1.231059 * x1 * x8,
      x12 - 1.262626 * x9 + 1.231059 * x2 * x9,
    ],
    // The book prints 97.588409, a little above the least value.
    minimum: 97.5875096,
  }),
};
