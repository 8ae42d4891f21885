import { sumOver } from '../building/arrays';
import { between, program, type ProgramDefinition } from '../building/programs';
import type { Objective } from '../types';

function geometric(power: number, minimum: number): ProgramDefinition {
  const cost: Objective['f'] = ([x1, x2, x3, x4, x5, x6, x7]) =>
    (10 * x1 * x4 ** 2 * x7 ** power) / (x2 * x6 ** 3) +
    (15 * x3 * x4) / (x1 * x2 ** 2 * x5 * x7 ** 0.5) +
    (20 * x2 * x6) / (x1 ** 2 * x4 * x5 ** 2) +
    (25 * x1 ** 2 * x2 ** 2 * x5 ** 0.5 * x7) / (x3 * x6 ** 2);
  const limits: (x: Float64Array) => number[] = ([x1, x2, x3, x4, x5, x6, x7]) => [
    (0.5 * x1 ** 0.5 * x7) / (x3 * x6 ** 2) +
      (0.7 * x1 ** 3 * x2 * x6 * x7 ** 0.5) / x3 ** 2 +
      (0.2 * x3 * x6 ** (2 / 3) * x7 ** 0.25) / (x2 * x4 ** 0.5),
    (1.3 * x2 * x6) / (x1 ** 0.5 * x3 * x5) +
      (0.8 * x3 * x6 ** 2) / (x4 * x5) +
      (3.1 * x2 ** 0.5 * x6 ** (1 / 3)) / (x1 * x4 ** 2 * x5),
    (2 * x1 * x5 * x7 ** (1 / 3)) / (x3 ** 1.5 * x6) +
      (0.1 * x2 * x5) / (x3 ** 0.5 * x6 * x7 ** 0.5) +
      (x2 * x3 ** 0.5 * x5) / x1 +
      (0.65 * x3 * x5 * x7) / (x2 ** 2 * x6),
    (0.2 * x2 * x5 ** 0.5 * x7 ** (1 / 3)) / (x1 ** 2 * x4) +
      (0.3 * x1 ** 0.5 * x2 ** 2 * x3 * x4 ** (1 / 3) * x7 ** 0.25) / x5 ** (2 / 3) +
      (0.4 * x3 * x5 * x7 ** 0.75) / (x1 ** 3 * x2 ** 2) +
      (0.5 * x4 * x7 ** 0.5) / x3 ** 2,
  ];
  return program(`A geometric program, with the power ${power} of x₇ in its first term.`, {
    n: 7,
    x0: [6],
    lower: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.01],
    upper: [10],
    f: cost,
    nonnegative: (x) => [...limits(x).map((value) => 1 - value), ...between(100, cost(x), 3000)],
    minimum,
  });
}

const reactorCost: Objective['f'] = ([x1, x2, , , , , x7, x8]) =>
  0.4 * (x1 / x7) ** 0.67 + 0.4 * (x2 / x8) ** 0.67 + 10 - x1 - x2;
const reactorLimits: (x: Float64Array) => number[] = ([x1, x2, x3, x4, x5, x6, x7, x8]) => [
  1 - 0.0588 * x5 * x7 - 0.1 * x1,
  1 - 0.0588 * x6 * x8 - 0.1 * x1 - 0.1 * x2,
  1 - (4 * x3) / x5 - 2 / (x3 ** 0.71 * x5) - (0.0588 * x7) / x3 ** 1.3,
  1 - (4 * x4) / x6 - 2 / (x4 ** 0.71 * x6) - (0.0588 * x8) / x4 ** 1.3,
];

/** Problems 100 to 109 of Hock and Schittkowski. */
export const designPrograms: Readonly<
  Record<`hs-${100 | 101 | 102 | 103 | 104 | 106 | 107 | 108 | 109}`, ProgramDefinition>
> = {
  'hs-100': program('A polynomial in seven unknowns, under four polynomial limits.', {
    x0: [1, 2, 0, 4, 0, 1, 1],
    f: ([x1, x2, x3, x4, x5, x6, x7]) =>
      (x1 - 10) ** 2 +
      5 * (x2 - 12) ** 2 +
      x3 ** 4 +
      3 * (x4 - 11) ** 2 +
      10 * x5 ** 6 +
      7 * x6 ** 2 +
      x7 ** 4 -
      4 * x6 * x7 -
      10 * x6 -
      8 * x7,
    nonnegative: ([x1, x2, x3, x4, x5, x6, x7]) => [
      127 - 2 * x1 ** 2 - 3 * x2 ** 4 - x3 - 4 * x4 ** 2 - 5 * x5,
      282 - 7 * x1 - 3 * x2 - 10 * x3 ** 2 - x4 + x5,
      196 - 23 * x1 - x2 ** 2 - 6 * x6 ** 2 + 8 * x7,
      -4 * x1 ** 2 - x2 ** 2 + 3 * x1 * x2 - 2 * x3 ** 2 - 5 * x6 + 11 * x7,
    ],
    minimum: 680.6300573,
  }),
  'hs-101': geometric(-0.25, 1809.76476),
  'hs-102': geometric(0.125, 911.880571),
  'hs-103': geometric(0.5, 543.667958),
  'hs-104': program('The design of a reactor.', {
    x0: [6, 3, 0.4, 0.2, 6, 6, 1, 0.5],
    lower: [0.1],
    upper: [10],
    f: reactorCost,
    nonnegative: (x) => [...reactorLimits(x), ...between(1, reactorCost(x), 4.2)],
    minimum: 3.9511634396,
  }),
  'hs-106': program('The design of a heat exchanger, with constraints six orders of magnitude apart.', {
    x0: [5000, 5000, 5000, 200, 350, 150, 225, 425],
    lower: [100, 1000, 1000, 10, 10, 10, 10, 10],
    upper: [1e4, 1e4, 1e4, 1000, 1000, 1000, 1000, 1000],
    f: ([x1, x2, x3]) => x1 + x2 + x3,
    nonnegative: ([x1, x2, x3, x4, x5, x6, x7, x8]) => [
      1 - 0.0025 * (x4 + x6),
      1 - 0.0025 * (x5 + x7 - x4),
      1 - 0.01 * (x8 - x5),
      x1 * x6 - 833.33252 * x4 - 100 * x1 + 83333.333,
      x2 * x7 - 1250 * x5 - x2 * x4 + 1250 * x4,
      x3 * x8 - 1250000 - x3 * x5 + 2500 * x5,
    ],
    // The book prints 7049.330923, a little above the least value.
    minimum: 7049.248021,
  }),
  'hs-107': program('Static power scheduling on three buses.', {
    x0: [0.8, 0.8, 0.2, 0.2, 1.0454, 1.0454, 1.0454, 0, 0],
    lower: [0, 0, -Infinity, -Infinity, 0.90909, 0.90909, 0.90909, -Infinity, -Infinity],
    upper: [Infinity, Infinity, Infinity, Infinity, 1.0909, 1.0909, 1.0909, Infinity, Infinity],
    f: ([x1, x2]) => 3000 * x1 + 1000 * x1 ** 3 + 2000 * x2 + 666.667 * x2 ** 3,
    zero: ([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => {
      const voltage = [x5, x6, x7];
      const phase = [0, x8, x9];
      const flow = (i: number, wave: (angle: number) => number): number =>
        (48.4 / 50.176) *
        voltage[i] *
        sumOver(3, (j) => (j === i ? 2 : -1) * voltage[j] * wave(phase[i] - phase[j] + 0.25));
      return [
        0.4 - x1 + flow(0, Math.sin),
        0.4 - x2 + flow(1, Math.sin),
        0.8 + flow(2, Math.sin),
        0.2 - x3 + flow(0, Math.cos),
        0.2 - x4 + flow(1, Math.cos),
        -0.337 + flow(2, Math.cos),
      ];
    },
    minimum: 5055.011803,
  }),
  'hs-108': program('The largest hexagon of unit diameter.', {
    n: 9,
    x0: [1],
    lower: [...Array<number>(8).fill(-Infinity), 0],
    f: ([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => -0.5 * (x1 * x4 - x2 * x3 + x3 * x9 - x5 * x9 + x5 * x8 - x6 * x7),
    nonnegative: ([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => [
      1 - x3 ** 2 - x4 ** 2,
      1 - x9 ** 2,
      1 - x5 ** 2 - x6 ** 2,
      1 - x1 ** 2 - (x2 - x9) ** 2,
      1 - (x1 - x5) ** 2 - (x2 - x6) ** 2,
      1 - (x1 - x7) ** 2 - (x2 - x8) ** 2,
      1 - (x3 - x5) ** 2 - (x4 - x6) ** 2,
      1 - (x3 - x7) ** 2 - (x4 - x8) ** 2,
      1 - x7 ** 2 - (x8 - x9) ** 2,
      x1 * x4 - x2 * x3,
      x3 * x9,
      -x5 * x9,
      x5 * x8 - x6 * x7,
    ],
    minimum: -Math.sqrt(3) / 2,
  }),
  // Some transcriptions give 22.938 the other sign, and have the minimum 5326.85.
  'hs-109': program('Power dispatch with voltages and reactive power, in physical units.', {
    n: 9,
    x0: [0],
    lower: [0, 0, -0.55, -0.55, 196, 196, 196, -400, -400],
    upper: [Infinity, Infinity, 0.55, 0.55, 252, 252, 252, 800, 800],
    f: ([x1, x2]) => 3 * x1 + 1e-6 * x1 ** 3 + 2 * x2 + 0.522074e-6 * x2 ** 3,
    zero: ([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => {
      const voltage = [x5, x6, x7];
      const phase = [0, x3, x4];
      const a = 50.176;
      const flow = (i: number, wave: (angle: number) => number): number =>
        voltage[i] * sumOver(3, (j) => (j === i ? 2 : -1) * voltage[j] * wave(phase[j] - phase[i] + 0.25));
      const reactive = (i: number): number => 0.7533e-3 * a * voltage[i] ** 2 - flow(i, Math.cos);
      return [
        a * (400 - x1) + flow(0, Math.sin),
        a * (400 - x2) + flow(1, Math.sin),
        a * 881.779 + flow(2, Math.sin),
        a * (x8 - 200) + reactive(0),
        a * (x9 - 200) + reactive(1),
        reactive(2) - a * 22.938,
      ];
    },
    nonnegative: ([x1, x2, x3, x4, , , , x8, x9]) => [
      ...between(-0.55, x4 - x3, 0.55),
      2250000 - x1 ** 2 - x8 ** 2,
      2250000 - x2 ** 2 - x9 ** 2,
    ],
    minimum: 5362.06928,
  }),
};
