import { smallSystem, type SystemDefinition } from '../building/systems';
import { cite, MORE_GARBOW_HILLSTROM } from '../sources';

const { exp, sin, cos, sqrt, hypot, PI } = Math;
const ZENG: string = cite('zeng-2019');

function powellTrap(summary: string, power: number): SystemDefinition {
  return smallSystem(summary, ZENG, {
    f: (a, b) => [a, (10 * a) / (a + 0.1) + 2 * b ** power],
    jacobian: (a, b) => [
      [1, 0],
      [1 / (a + 0.1) ** 2, 2 * power * b ** (power - 1)],
    ],
    x0: [3, 1],
    solution: [0, 0],
  });
}

function cubicSine(summary: string, constant: number, solution?: number[]): SystemDefinition {
  return smallSystem(summary, ZENG, {
    f: (a, b) => [(a + 3) * (b ** 3 - 7) + constant, sin(b * exp(a) - 1)],
    jacobian: (a, b) => {
      const slope = exp(a) * cos(b * exp(a) - 1);
      return [
        [b ** 3 - 7, 3 * (a + 3) * b * b],
        [b * slope, slope],
      ];
    },
    x0: [-0.5, 1.4],
    solution,
  });
}

function threeQuadrics(summary: string, power: number): SystemDefinition {
  return smallSystem(summary, ZENG, {
    f: (a, b, c) => [a * a + b * b + c * c - 1, 2 * a * a + b * b - 4 * c, 3 * a * a - 4 * b ** power + c * c],
    jacobian: (a, b, c) => [
      [2 * a, 2 * b, 2 * c],
      [4 * a, 2 * b, -4],
      [6 * a, -4 * power * b ** (power - 1), 2 * c],
    ],
    x0: [0.5, 0.5, 0.5],
  });
}

/** The angle of (a, b) in turns, between −1/4 and 3/4. */
function turns(a: number, b: number): number {
  const angle = Math.atan2(b, a) / (2 * PI);
  return angle < -0.25 ? angle + 1 : angle;
}

export const smallSystems: Record<
  | `${'powell-trap' | 'cubic-sine' | 'three-quadrics'}${'' | '-printed'}`
  | `${'circle' | 'reciprocal' | 'cosine'}-exponential`
  | 'rosenbrock'
  | 'powell-singular'
  | 'powell-badly-scaled'
  | 'wood'
  | 'helical-valley',
  SystemDefinition
> = {
  'powell-trap': powellTrap("Powell's system on which a line-searched Newton method stops short of the root.", 2),
  'powell-trap-printed': powellTrap('powell-trap as the paper prints it, with 2b for 2b².', 1),
  'cubic-sine': cubicSine('A cubic and the sine of an exponential.', 18, [0, 1]),
  'cubic-sine-printed': cubicSine('cubic-sine as the paper prints and runs it, with 28 for 18.', 28),
  'three-quadrics': threeQuadrics('The intersection of a sphere and two paraboloids.', 1),
  'three-quadrics-printed': threeQuadrics('three-quadrics as the paper prints and runs it, with 4b² for 4b.', 2),
  'circle-exponential': smallSystem('A circle cut by an exponential curve.', ZENG, {
    f: (a, b) => [a * a + b * b - 2, exp(a - 1) + b ** 3 - 2],
    jacobian: (a, b) => [
      [2 * a, 2 * b],
      [exp(a - 1), 3 * b * b],
    ],
    x0: [2, 0.5],
    solution: [1, 1],
  }),
  'reciprocal-exponential': smallSystem('Three equations, with a pole at a = 0.', ZENG, {
    f: (a, b, c) => [3 * a * a - 2 * b - exp(c), a * b - c, 1 / a + b - c],
    jacobian: (a, b, c) => [
      [6 * a, -2, -exp(c)],
      [b, a, -1],
      [-1 / (a * a), 1, -1],
    ],
    x0: [1, 1, 0],
  }),
  'cosine-exponential': smallSystem('Three mildly nonlinear transcendental equations.', ZENG, {
    f: (a, b, c) => [
      3 * a - cos(b * c) - 0.5,
      a * a - 81 * (b + 0.1) ** 2 + sin(c) + 1.06,
      exp(-a * b) + 20 * c + (10 * PI - 3) / 3,
    ],
    jacobian: (a, b, c) => [
      [3, c * sin(b * c), b * sin(b * c)],
      [2 * a, -162 * (b + 0.1), cos(c)],
      [-b * exp(-a * b), -a * exp(-a * b), 20],
    ],
    x0: [0.5, 0.5, 0.5],
    solution: [0.5, 0, -PI / 6],
  }),
  rosenbrock: smallSystem("The residuals of Rosenbrock's curved valley.", MORE_GARBOW_HILLSTROM, {
    f: (a, b) => [10 * (b - a * a), 1 - a],
    jacobian: (a) => [
      [-20 * a, 10],
      [-1, 0],
    ],
    x0: [-1.2, 1],
    solution: [1, 1],
  }),
  'powell-singular': smallSystem('Four equations whose Jacobian has rank 2 at the root.', MORE_GARBOW_HILLSTROM, {
    f: (a, b, c, d) => [a + 10 * b, sqrt(5) * (c - d), (b - 2 * c) ** 2, sqrt(10) * (a - d) ** 2],
    jacobian: (a, b, c, d) => {
      const u = 2 * (b - 2 * c);
      const v = 2 * sqrt(10) * (a - d);
      return [
        [1, 10, 0, 0],
        [0, 0, sqrt(5), -sqrt(5)],
        [0, u, -2 * u, 0],
        [v, 0, 0, -v],
      ];
    },
    x0: [3, -1, 0, 1],
    solution: [0, 0, 0, 0],
  }),
  'powell-badly-scaled': smallSystem(
    'A root whose two entries differ by six orders of magnitude.',
    MORE_GARBOW_HILLSTROM,
    {
      f: (a, b) => [1e4 * a * b - 1, exp(-a) + exp(-b) - 1.0001],
      jacobian: (a, b) => [
        [1e4 * b, 1e4 * a],
        [-exp(-a), -exp(-b)],
      ],
      x0: [0, 1],
    },
  ),
  wood: smallSystem("The stationary points of Wood's function.", MORE_GARBOW_HILLSTROM, {
    f: (a, b, c, d) => {
      const u = b - a * a;
      const v = d - c * c;
      return [
        -200 * a * u - (1 - a),
        200 * u + 20.2 * (b - 1) + 19.8 * (d - 1),
        -180 * c * v - (1 - c),
        180 * v + 20.2 * (d - 1) + 19.8 * (b - 1),
      ];
    },
    jacobian: (a, b, c, d) => [
      [600 * a * a - 200 * b + 1, -200 * a, 0, 0],
      [-400 * a, 220.2, 0, 19.8],
      [0, 0, 540 * c * c - 180 * d + 1, -180 * c],
      [0, 19.8, -360 * c, 200.2],
    ],
    x0: [-3, -1, -3, -1],
    solution: [1, 1, 1, 1],
  }),
  'helical-valley': smallSystem('A valley that winds around the third axis.', MORE_GARBOW_HILLSTROM, {
    f: (a, b, c) => [10 * (c - 10 * turns(a, b)), 10 * (hypot(a, b) - 1), c],
    jacobian: (a, b) => {
      const r = hypot(a, b);
      const twist = 50 / (PI * r * r);
      return [
        [twist * b, -twist * a, 10],
        [(10 * a) / r, (10 * b) / r, 0],
        [0, 0, 1],
      ];
    },
    x0: [-1, 0, 0],
    solution: [1, 0, 0],
  }),
};
