import { smallSystem } from '../building/systems';
import type { Family, Numbers } from '../definition';

type HardId =
  | 'propane-combustion'
  | 'acid-titration'
  | 'gibbs-dissociation'
  | 'robertson-steady-state'
  | 'diode-resistor'
  | 'diode-bridge'
  | 'tunnel-diodes'
  | 'two-link-arm'
  | 'three-link-arm'
  | 'mixed-units'
  | 'singular-start'
  | 'freudenstein-roth'
  | 'pipe-friction'
  | 'square-root-tanks';

const { sin, cos, exp, log, sqrt } = Math;

/** Milliamperes through a silicon diode at v volts, and their derivative. */
const diode = (v: number): number => 1e-11 * (exp(v / 0.02585) - 1);
const conductance = (v: number): number => (1e-11 * exp(v / 0.02585)) / 0.02585;
/** A characteristic with a stretch of negative resistance. */
const tunnel = (v: number): number => v * (11.8 + v * (2.5 * v - 10.5));
const tunnelSlope = (v: number): number => 11.8 + v * (7.5 * v - 21);

const R: number = 10;
const R5: number = 0.193;
const R6: number = 0.002597 / sqrt(40);
const R7: number = 0.003448 / sqrt(40);
const R8: number = 0.00001799 / 40;
const R9: number = 0.0002155 / sqrt(40);
const R10: number = 0.00003846 / 40;

/** Systems from applications, on which a plain trust region tends to fail. */
export const hardSystems: Family<'nonlinear', Record<HardId, Numbers<'n' | 'factor'>>> = {
  'propane-combustion': smallSystem(
    'The equilibrium of propane burning in air, reduced to five unknowns.',
    'K. Meintjes, A. P. Morgan, Chemical equilibrium systems as numerical test problems, 1990',
    {
      x0: [1, 1, 1, 1, 1],
      f: (a, b, c, d, e) => {
        const shared = b * c * c + R7 * b * c + R9 * b * d + R8 * b;
        return [
          a * b + a - 3 * e,
          2 * a * b + a + shared + 2 * R10 * b * b - R * e,
          2 * b * c * c + 2 * R5 * c * c + R6 * c + R7 * b * c - 8 * e,
          R9 * b * d + 2 * d * d - 4 * R * e,
          a * b + a + shared + R10 * b * b + R5 * c * c + R6 * c + d * d - 1,
        ];
      },
      jacobian: (a, b, c, d) => {
        const byB = c * c + R7 * c + R9 * d + R8;
        const byC = 2 * b * c + R7 * b;
        return [
          [b + 1, a, 0, 0, -3],
          [2 * b + 1, 2 * a + byB + 4 * R10 * b, byC, R9 * b, -R],
          [0, 2 * c * c + R7 * c, 4 * b * c + 4 * R5 * c + R6 + R7 * b, 0, -8],
          [0, R9 * d, 0, R9 * b + 4 * d, -4 * R],
          [b + 1, a + byB + 2 * R10 * b, byC + 2 * R5 * c + R6, R9 * b + 2 * d, 0],
        ];
      },
    },
  ),
  'acid-titration': smallSystem(
    'Acetic acid past its equivalence point: H⁺, OH⁻, acid and acetate, spread over eleven orders of magnitude.',
    'Modelled on mass action in logarithmic form',
    {
      x0: [0.1, 0.1, 0.1, 0.1],
      f: (h, oh, acid, base) => [
        log(h) + log(oh) - log(1e-14),
        log(h) + log(base) - log(acid) - log(1.8e-5),
        acid + base - 0.1,
        h + 0.15 - oh - base,
      ],
      jacobian: (h, oh, acid, base) => [
        [1 / h, 1 / oh, 0, 0],
        [1 / h, 0, -1 / acid, 1 / base],
        [0, 0, 1, 1],
        [1, -1, 0, -1],
      ],
    },
  ),
  'gibbs-dissociation': smallSystem(
    'Steam with a little excess oxygen, in equilibrium with a trace of hydrogen near 1e-26.',
    'Modelled on the minimization of Gibbs energy',
    {
      x0: [1, 1, 1],
      f: (water, h2, o2) => [
        log(h2) + log(o2 / (water + h2 + o2)) / 2 - log(water) + 60,
        water + h2 - 2,
        water + 2 * o2 - 2.2,
      ],
      jacobian: (water, h2, o2) => {
        const dilution = -0.5 / (water + h2 + o2);
        return [
          [dilution - 1 / water, dilution + 1 / h2, dilution + 0.5 / o2],
          [1, 1, 0],
          [1, 0, 2],
        ];
      },
    },
  ),
  'robertson-steady-state': smallSystem(
    'Robertson’s stiff reactions in a stirred tank with a slow feed.',
    'Modelled on H. H. Robertson, The solution of a set of reaction rate equations, 1966',
    {
      x0: [1, 0, 0],
      f: (a, b, c) => [1e-4 * (1 - a) - 0.04 * a + 1e4 * b * c, 3e7 * b * b - 1e-4 * c, a + b + c - 1],
      jacobian: (_, b, c) => [
        [-0.0401, 1e4 * c, 1e4 * b],
        [0, 6e7 * b, -1e-4],
        [1, 1, 1],
      ],
    },
  ),
  'diode-resistor': smallSystem('Two diodes in series, fed from 100 V through 1 kΩ.', 'Modelled on nodal analysis', {
    x0: [0, 0],
    f: (u, v) => [u - 100 + diode(u - v), diode(v) - diode(u - v)],
    jacobian: (u, v) => [
      [1 + conductance(u - v), -conductance(u - v)],
      [-conductance(u - v), conductance(v) + conductance(u - v)],
    ],
  }),
  'diode-bridge': smallSystem('A bridge rectifier with a floating load, at 12 V.', 'Modelled on nodal analysis', {
    x0: [0, 0, 0],
    f: (s, p, q) => [
      10 * (s - 12) + diode(s - p) - diode(q - s),
      p - q - diode(s - p) - diode(-p),
      q - p + diode(q - s) + diode(q),
    ],
    jacobian: (s, p, q) => {
      const a = conductance(s - p);
      const b = conductance(q - s);
      return [
        [10 + a + b, -a, -b],
        [-a, 1 + a + conductance(-p), -1],
        [-b, -1, 1 + b + conductance(q)],
      ];
    },
  }),
  'tunnel-diodes': smallSystem(
    'Two tunnel diodes in series, whose operating point lies beyond both their valleys.',
    'Modelled on nodal analysis',
    {
      x0: [0, 0],
      f: (u, v) => [60 - u - v - 8 * tunnel(u), tunnel(u) - 0.9 * tunnel(v)],
      jacobian: (u, v) => [
        [-1 - 8 * tunnelSlope(u), -1],
        [tunnelSlope(u), -0.9 * tunnelSlope(v)],
      ],
    },
  ),
  'two-link-arm': smallSystem(
    'A planar arm, stretched out and pointing straight at a nearer target: the start is a saddle of the residual.',
    'Modelled on inverse kinematics',
    {
      x0: [0, 0],
      f: (a, b) => [cos(a) + cos(a + b) - 1.2, sin(a) + sin(a + b)],
      jacobian: (a, b) => [
        [-sin(a) - sin(a + b), -sin(a + b)],
        [cos(a) + cos(a + b), cos(a + b)],
      ],
    },
  ),
  'three-link-arm': smallSystem(
    'A spatial arm in millimetres, started upright, where turning its base does nothing.',
    'Modelled on inverse kinematics',
    {
      x0: [0, 0, 0],
      f: (turn, a, b) => {
        const reach = 400 * sin(a) + 350 * sin(a + b);
        return [reach * cos(turn), reach * sin(turn) - 420, 400 * cos(a) + 350 * cos(a + b) + 130];
      },
      jacobian: (turn, a, b) => {
        const reach = 400 * sin(a) + 350 * sin(a + b);
        const height = 400 * cos(a) + 350 * cos(a + b);
        return [
          [-reach * sin(turn), height * cos(turn), 350 * cos(a + b) * cos(turn)],
          [reach * cos(turn), height * sin(turn), 350 * cos(a + b) * sin(turn)],
          [0, -reach, -350 * sin(a + b)],
        ];
      },
    },
  ),
  'mixed-units': smallSystem('Unknowns near 1e9 and 1e-9, in equations of sizes 1e4 and 1e-3.', 'Synthetic', {
    x0: [1, 1],
    solution: [2e9, 3e-9],
    f: (a, b) => [1e4 * (a * b - 6), 1e-3 * ((a / 1e9) ** 2 + 1e9 * b - 7)],
    jacobian: (a, b) => [
      [1e4 * b, 1e4 * a],
      [2e-21 * a, 1e6],
    ],
  }),
  'singular-start': smallSystem('A system whose whole Jacobian vanishes at the start.', 'Synthetic', {
    x0: [0, 0, 0],
    solution: [1, -2, 3],
    f: (a, b, c) => [a * b * c + 6, a * a + b * b - 5, c ** 3 - 27],
    jacobian: (a, b, c) => [
      [b * c, a * c, a * b],
      [2 * a, 2 * b, 0],
      [0, 0, 3 * c * c],
    ],
  }),
  'freudenstein-roth': smallSystem(
    'Two cubics whose residual has a local minimum between the start and the root.',
    'F. Freudenstein, B. Roth, Numerical solution of systems of nonlinear equations, 1963',
    {
      x0: [0.5, -2],
      solution: [5, 4],
      f: (a, b) => [a - 13 + ((5 - b) * b - 2) * b, a - 29 + ((b + 1) * b - 14) * b],
      jacobian: (_, b) => [
        [1, (10 - 3 * b) * b - 2],
        [1, (3 * b + 2) * b - 14],
      ],
    },
  ),
  'pipe-friction': smallSystem(
    'The friction factor and speed of flow in a rough pipe, under square roots and a logarithm.',
    'Modelled on the Colebrook and Darcy–Weisbach equations',
    {
      x0: [1, 1],
      f: (k, v) => [1 / sqrt(k) + 0.8686 * log(1e-4 + 2.51e-5 / (v * sqrt(k))), 50 * k * v * v - 30],
      jacobian: (k, v) => {
        const viscous = 2.51e-5 / (v * sqrt(k));
        const share = (0.8686 * viscous) / (1e-4 + viscous);
        return [
          [-0.5 / k ** 1.5 - share / (2 * k), -share / v],
          [50 * v * v, 100 * k * v],
        ];
      },
    },
  ),
  'square-root-tanks': smallSystem(
    'The levels of two coupled tanks at a trickle, both close to the edge of the domain.',
    'Modelled on Torricelli’s law',
    {
      x0: [9, 4],
      solution: [1.25e-6, 2.5e-7],
      f: (u, v) => [sqrt(u - v) - 1e-3, sqrt(u - v) - 2 * sqrt(v)],
      jacobian: (u, v) => {
        const slope = 0.5 / sqrt(u - v);
        return [
          [slope, -slope],
          [slope, -slope - 1 / sqrt(v)],
        ];
      },
    },
  ),
};
