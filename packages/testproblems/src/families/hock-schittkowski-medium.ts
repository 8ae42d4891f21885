import { between, program, type ProgramDefinition } from '../building/programs';

function dispatch(angle: number, minimum: number): ProgramDefinition {
  return program(`Power dispatch, with phase angles of at most ${angle}.`, {
    x0: [0, 0, 0, 0],
    lower: [0, 0, -angle, -angle],
    upper: [1200, 1200, angle, angle],
    f: ([x1, x2]) => 3 * x1 + 1e-6 * x1 ** 3 + 2 * x2 + (2e-6 / 3) * x2 ** 3,
    zero: ([x1, x2, x3, x4]) => [
      1000 * (Math.sin(-x3 - 0.25) + Math.sin(-x4 - 0.25)) + 894.8 - x1,
      1000 * (Math.sin(x3 - 0.25) + Math.sin(x3 - x4 - 0.25)) + 894.8 - x2,
      1000 * (Math.sin(x4 - 0.25) + Math.sin(x4 - x3 - 0.25)) + 1294.8,
    ],
    nonnegative: ([, , x3, x4]) => between(-angle, x4 - x3, angle),
    minimum,
  });
}

function bilinearDemands(demands: readonly number[], minimum: number): ProgramDefinition {
  return program(`A linear cost under bilinear demands of ${demands.join(', ')}.`, {
    n: 6,
    x0: [0],
    lower: [0],
    upper: [0.31, 0.046, 0.068, 0.042, 0.028, 0.0134],
    f: ([x1, x2, x3, x4, x5, x6]) => 4.3 * x1 + 31.8 * x2 + 63.3 * x3 + 15.8 * x4 + 68.5 * x5 + 4.7 * x6,
    nonnegative: ([x1, x2, x3, x4, x5, x6]) =>
      [
        17.1 * x1 +
          38.2 * x2 +
          204.2 * x3 +
          212.3 * x4 +
          623.4 * x5 +
          1495.5 * x6 -
          x3 * (169 * x1 + 3580 * x5) -
          x4 * (3810 * x5 + 18500 * x6) -
          24300 * x5 * x6,
        17.9 * x1 +
          36.8 * x2 +
          113.9 * x3 +
          169.7 * x4 +
          337.8 * x5 +
          1385.2 * x6 -
          139 * x1 * x3 -
          x4 * (2450 * x5 + 16600 * x6) -
          17200 * x5 * x6,
        -273 * x2 - 70 * x4 - 819 * x5 + 26000 * x4 * x5,
        159.9 * x1 - 311 * x2 + 587 * x4 + 391 * x5 + 2198 * x6 - 14000 * x1 * x6,
      ].map((supply, i) => supply - demands[i]),
    minimum,
  });
}

/** Problems 71 to 98 of Hock and Schittkowski. */
export const mediumPrograms: Readonly<
  Record<`hs-${71 | 72 | 73 | 74 | 75 | 80 | 83 | 84 | 93 | 95 | 96 | 97 | 98}`, ProgramDefinition>
> = {
  'hs-71': program('A cubic on a sphere, with a bound on a product.', {
    x0: [1, 5, 5, 1],
    lower: [1],
    upper: [5],
    f: ([x1, x2, x3, x4]) => x1 * x4 * (x1 + x2 + x3) + x3,
    zero: ([x1, x2, x3, x4]) => [x1 ** 2 + x2 ** 2 + x3 ** 2 + x4 ** 2 - 40],
    nonnegative: ([x1, x2, x3, x4]) => [x1 * x2 * x3 * x4 - 25],
    minimum: 17.0140173,
  }),
  'hs-72': program('Optimal sample sizes, with multipliers near 10⁴.', {
    x0: [1, 1, 1, 1],
    lower: [0.001],
    upper: [4e5, 3e5, 2e5, 1e5],
    f: ([x1, x2, x3, x4]) => 1 + x1 + x2 + x3 + x4,
    nonnegative: ([x1, x2, x3, x4]) => [
      0.0401 - 4 / x1 - 2.25 / x2 - 1 / x3 - 0.25 / x4,
      0.010085 - 0.16 / x1 - 0.36 / x2 - 0.64 / x3 - 0.64 / x4,
    ],
    minimum: 727.67937,
  }),
  'hs-73': program('Cattle feed, with a chance constraint.', {
    x0: [1, 1, 1, 1],
    lower: [0],
    f: ([x1, x2, x3, x4]) => 24.55 * x1 + 26.75 * x2 + 39 * x3 + 40.5 * x4,
    zero: ([x1, x2, x3, x4]) => [x1 + x2 + x3 + x4 - 1],
    nonnegative: ([x1, x2, x3, x4]) => [
      2.3 * x1 + 5.6 * x2 + 11.1 * x3 + 1.3 * x4 - 5,
      12 * x1 +
        11.9 * x2 +
        41.8 * x3 +
        52.1 * x4 -
        21 -
        1.645 * Math.sqrt(0.28 * x1 ** 2 + 0.19 * x2 ** 2 + 20.5 * x3 ** 2 + 0.62 * x4 ** 2),
    ],
    minimum: 29.894378,
  }),
  'hs-74': dispatch(0.55, 5126.4981),
  'hs-75': dispatch(0.48, 5174.4127),
  'hs-80': program('The exponential of a product, on three surfaces.', {
    x0: [-2, 2, 2, -1, -1],
    lower: [-2.3, -2.3, -3.2, -3.2, -3.2],
    upper: [2.3, 2.3, 3.2, 3.2, 3.2],
    f: ([x1, x2, x3, x4, x5]) => Math.exp(x1 * x2 * x3 * x4 * x5),
    zero: ([x1, x2, x3, x4, x5]) => [
      x1 ** 2 + x2 ** 2 + x3 ** 2 + x4 ** 2 + x5 ** 2 - 10,
      x2 * x3 - 5 * x4 * x5,
      x1 ** 3 + x2 ** 3 + 1,
    ],
    minimum: 0.0539498478,
  }),
  'hs-83': program('The third problem of Colville: three quadratics held within ranges.', {
    x0: [78, 33, 27, 27, 27],
    lower: [78, 33, 27, 27, 27],
    upper: [102, 45, 45, 45, 45],
    f: ([x1, , x3, , x5]) => 5.3578547 * x3 ** 2 + 0.8356891 * x1 * x5 + 37.293239 * x1 - 40792.141,
    nonnegative: ([x1, x2, x3, x4, x5]) => [
      ...between(0, 85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5, 92),
      ...between(90, 80.51249 + 0.0071317 * x2 * x5 + 0.0029955 * x1 * x2 + 0.0021813 * x3 ** 2, 110),
      ...between(20, 9.300961 + 0.0047026 * x3 * x5 + 0.0012547 * x1 * x3 + 0.0019085 * x3 * x4, 25),
    ],
    minimum: -30665.53867,
  }),
  'hs-84': program('Bilinear profit and limits, with values in the millions.', {
    x0: [2.52, 2, 37.5, 9.25, 6.8],
    lower: [0, 1.2, 20, 9, 6.5],
    upper: [1000, 2.4, 60, 9.3, 7],
    f: ([x1, x2, x3, x4, x5]) =>
      24345 + x1 * (8720288.849 - 150512.5253 * x2 + 156.6950325 * x3 - 476470.3222 * x4 - 729482.8271 * x5),
    nonnegative: ([x1, x2, x3, x4, x5]) => [
      ...between(0, x1 * (-145421.402 + 2931.1506 * x2 - 40.427932 * x3 + 5106.192 * x4 + 15711.36 * x5), 294000),
      ...between(0, x1 * (-155011.1084 + 4360.53352 * x2 + 12.9492344 * x3 + 10236.884 * x4 + 13176.786 * x5), 294000),
      ...between(0, x1 * (-326669.5104 + 7390.68412 * x2 - 27.8986976 * x3 + 16643.076 * x4 + 30988.146 * x5), 277200),
    ],
    minimum: -5280335.133,
  }),
  'hs-93': program('The design of a transformer.', {
    x0: [5.54, 4.4, 12.02, 11.82, 0.702, 0.852],
    lower: [0],
    f: ([x1, x2, x3, x4, x5, x6]) =>
      x1 * x4 * (x1 + x2 + x3) * (0.0204 + 0.0607 * x5 ** 2) +
      x2 * x3 * (x1 + 1.57 * x2 + x4) * (0.0187 + 0.0437 * x6 ** 2),
    nonnegative: ([x1, x2, x3, x4, x5, x6]) => [
      0.001 * x1 * x2 * x3 * x4 * x5 * x6 - 2.07,
      1 - 0.00062 * x1 * x4 * x5 ** 2 * (x1 + x2 + x3) - 0.00058 * x2 * x3 * x6 ** 2 * (x1 + 1.57 * x2 + x4),
    ],
    minimum: 135.075961,
  }),
  'hs-95': bilinearDemands([4.97, -1.88, -29.08, -78.02], 0.015619514),
  'hs-96': bilinearDemands([4.97, -1.88, -69.08, -118.02], 0.015619514),
  'hs-97': bilinearDemands([32.97, 25.12, -29.08, -78.02], 3.1358091),
  'hs-98': bilinearDemands([32.97, 25.12, -124.08, -173.02], 3.1358091),
};
