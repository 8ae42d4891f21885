import { between, program, type ProgramDefinition } from '../building/programs';

/** Problems 6 to 65 of Hock and Schittkowski. */
export const smallPrograms: Readonly<
  Record<`hs-${6 | 14 | 18 | 19 | 27 | 32 | 34 | 37 | 39 | 54 | 59 | 62 | 63 | 65}`, ProgramDefinition>
> = {
  'hs-6': program('A quadratic on a parabola.', {
    x0: [-1.2, 1],
    f: ([x1]) => (1 - x1) ** 2,
    zero: ([x1, x2]) => [10 * (x2 - x1 ** 2)],
    minimum: 0,
  }),
  'hs-14': program('The nearest point of a chord of an ellipse.', {
    x0: [2, 2],
    f: ([x1, x2]) => (x1 - 2) ** 2 + (x2 - 1) ** 2,
    zero: ([x1, x2]) => [x1 - 2 * x2 + 1],
    nonnegative: ([x1, x2]) => [1 - x1 ** 2 / 4 - x2 ** 2],
    minimum: 9 - 2.875 * Math.sqrt(7),
  }),
  'hs-18': program('A quadratic outside a hyperbola and a circle.', {
    x0: [2, 2],
    lower: [2, 0],
    upper: [50],
    f: ([x1, x2]) => 0.01 * x1 ** 2 + x2 ** 2,
    nonnegative: ([x1, x2]) => [x1 * x2 - 25, x1 ** 2 + x2 ** 2 - 25],
    minimum: 5,
  }),
  'hs-19': program('A cubic on a thin crescent.', {
    x0: [20.1, 5.84],
    lower: [13, 0],
    upper: [100],
    f: ([x1, x2]) => (x1 - 10) ** 3 + (x2 - 20) ** 3,
    nonnegative: ([x1, x2]) => [(x1 - 5) ** 2 + (x2 - 5) ** 2 - 100, 82.81 - (x2 - 5) ** 2 - (x1 - 6) ** 2],
    minimum: -6961.81381,
  }),
  'hs-27': program('A curved valley on a parabolic cylinder.', {
    x0: [2, 2, 2],
    f: ([x1, x2]) => 0.01 * (x1 - 1) ** 2 + (x2 - x1 ** 2) ** 2,
    zero: ([x1, , x3]) => [x1 + x3 ** 2 + 1],
    minimum: 0.04,
  }),
  'hs-32': program('A quadratic on a simplex, with a cubic constraint.', {
    x0: [0.1, 0.7, 0.2],
    lower: [0],
    f: ([x1, x2, x3]) => (x1 + 3 * x2 + x3) ** 2 + 4 * (x1 - x2) ** 2,
    zero: ([x1, x2, x3]) => [1 - x1 - x2 - x3],
    nonnegative: ([x1, x2, x3]) => [6 * x2 + 4 * x3 - x1 ** 3 - 3],
    minimum: 1,
  }),
  'hs-34': program('A linear objective under nested exponentials.', {
    x0: [0, 1.05, 2.9],
    lower: [0],
    upper: [100, 100, 10],
    f: ([x1]) => -x1,
    nonnegative: ([x1, x2, x3]) => [x2 - Math.exp(x1), x3 - Math.exp(x2)],
    minimum: -Math.log(Math.log(10)),
  }),
  'hs-37': program('The largest parcel that the post office takes.', {
    x0: [10, 10, 10],
    lower: [0],
    upper: [42],
    f: ([x1, x2, x3]) => -x1 * x2 * x3,
    nonnegative: ([x1, x2, x3]) => between(0, x1 + 2 * x2 + 2 * x3, 72),
    minimum: -3456,
  }),
  'hs-39': program('A linear objective on two curved surfaces.', {
    x0: [2, 2, 2, 2],
    f: ([x1]) => -x1,
    zero: ([x1, x2, x3, x4]) => [x2 - x1 ** 3 - x3 ** 2, x1 ** 2 - x2 - x4 ** 2],
    minimum: -1,
  }),
  'hs-54': program('A normal density whose unknowns span eleven orders of magnitude.', {
    x0: [6e3, 1.5, 4e6, 2, 3e-3, 5e7],
    lower: [0, -10, 0, 0, -1, 0],
    upper: [2e4, 10, 1e7, 20, 1, 2e8],
    f: ([x1, x2, x3, x4, x5, x6]) => {
      const u = (x1 - 1e4) / 8e3;
      const v = x2 - 1;
      const others =
        ((x3 - 2e6) / 7e6) ** 2 + ((x4 - 10) / 50) ** 2 + ((x5 - 1e-3) / 0.05) ** 2 + ((x6 - 1e8) / 5e8) ** 2;
      return -Math.exp(-((u ** 2 + 0.4 * u * v + v ** 2) / 0.96 + others) / 2);
    },
    zero: ([x1, x2]) => [x1 + 4e3 * x2 - 1.76e4],
    minimum: -Math.exp(-27 / 280),
  }),
  'hs-59': program('A fitted surface with several local minima, from a start outside the bounds.', {
    x0: [90, 10],
    lower: [0],
    upper: [75, 65],
    f: ([x1, x2]) =>
      -75.196 +
      x1 * (3.8112 + x1 * (-0.12694 + x1 * (0.0020567 - 1.0345e-5 * x1))) +
      x2 * (6.8306 + x1 * (-0.030234 + x1 * (1.28134e-3 + x1 * (-3.5256e-5 + 2.266e-7 * x1)))) +
      x2 ** 2 * (-0.25645 + x1 * (-3.405e-4 + x1 * (5.2375e-6 + 6.3e-8 * x1))) +
      x2 ** 3 * (0.0034604 + 1.6638e-6 * x1 - 7e-10 * x1 ** 3) -
      1.3514e-5 * x2 ** 4 +
      28.106 / (x2 + 1) +
      2.8673 * Math.exp(0.0005 * x1 * x2),
    nonnegative: ([x1, x2]) => [x1 * x2 - 700, x2 - x1 ** 2 / 125, (x2 - 50) ** 2 - 5 * (x1 - 55)],
    // The least value with these coefficients. The book prints −7.804226324.
    minimum: -7.8027894,
  }),
  'hs-62': program('Logarithms of ratios on a simplex.', {
    x0: [0.7, 0.2, 0.1],
    lower: [0],
    upper: [1],
    f: ([x1, x2, x3]) =>
      -32.174 *
      (255 * Math.log((x1 + x2 + x3 + 0.03) / (0.09 * x1 + x2 + x3 + 0.03)) +
        280 * Math.log((x2 + x3 + 0.03) / (0.07 * x2 + x3 + 0.03)) +
        290 * Math.log((x3 + 0.03) / (0.13 * x3 + 0.03))),
    zero: ([x1, x2, x3]) => [x1 + x2 + x3 - 1],
    minimum: -26272.51448,
  }),
  'hs-63': program('A concave quadratic on a circle in space.', {
    x0: [2, 2, 2],
    lower: [0],
    f: ([x1, x2, x3]) => 1000 - x1 ** 2 - 2 * x2 ** 2 - x3 ** 2 - x1 * x2 - x1 * x3,
    zero: ([x1, x2, x3]) => [8 * x1 + 14 * x2 + 7 * x3 - 56, x1 ** 2 + x2 ** 2 + x3 ** 2 - 25],
    minimum: 961.7151721,
  }),
  'hs-65': program('A quadratic in a ball, from a start outside the bounds.', {
    x0: [-5, 5, 0],
    lower: [-4.5, -4.5, -5],
    upper: [4.5, 4.5, 5],
    f: ([x1, x2, x3]) => (x1 - x2) ** 2 + (x1 + x2 - 10) ** 2 / 9 + (x3 - 5) ** 2,
    nonnegative: ([x1, x2, x3]) => [48 - x1 ** 2 - x2 ** 2 - x3 ** 2],
    minimum: 0.9535288567,
  }),
};
