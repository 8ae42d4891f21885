import { objective, type ObjectiveDefinition } from '../building/objectives';
import { powerSum, type PowerTerm } from '../building/power-sum';
import { count } from '../definition';

/** The sum of the same terms over consecutive blocks of unknowns. A block is as long as `solution`. */
function blocks(
  summary: string,
  n: number,
  x0: readonly number[],
  solution: readonly number[],
  terms: (...block: number[]) => Omit<PowerTerm, 'at'>[],
): ObjectiveDefinition {
  const block = solution.length;
  const functions = powerSum((x, add) => {
    for (let first = 0; first < x.length; first += block) {
      const at = solution.map((_, k) => first + k);
      for (const term of terms(...at.map((i) => x[i]))) add({ at, ...term });
    }
  });
  return objective(
    summary,
    { n: count(`The number of unknowns, a multiple of ${block}.`, n, block), x0, solution, block },
    functions,
  );
}

export const blockObjectives: Record<
  | `degenerate-${2 | 3}`
  | 'brown-badly-scaled'
  | `extended-${'beale' | 'white-holst' | 'powell' | 'freudenstein-roth' | 'tridiagonal-1' | 'denschnb' | 'denschnf' | 'himmelblau'}`,
  ObjectiveDefinition
> = {
  'degenerate-2': blocks('a² (1 + b²) / 2, least along a whole line.', 2, [-1.2, 1], [0, 0], (a, b) => [
    { weight: 0.5, r: a, slopes: [1, 0] },
    { weight: 0.5, r: a * b, slopes: [b, a], curvature: [[0, 1, 1]] },
  ]),
  'degenerate-3': blocks('(a − b/2)² (1 + c²) / 2, least on a whole plane.', 30, [-1.2, 1], [0, 0, 0], (a, b, c) => [
    { weight: 0.5, r: a - b / 2, slopes: [1, -0.5, 0] },
    {
      weight: 0.5,
      r: (a - b / 2) * c,
      slopes: [c, -c / 2, a - b / 2],
      curvature: [
        [0, 2, 1],
        [1, 2, -0.5],
      ],
    },
  ]),
  'extended-beale': blocks("Beale's function on pairs.", 10, [1, 0.8], [3, 0.5], (a, b) => [
    { r: 1.5 - a * (1 - b), slopes: [b - 1, a], curvature: [[0, 1, 1]] },
    {
      r: 2.25 - a * (1 - b * b),
      slopes: [b * b - 1, 2 * a * b],
      curvature: [
        [0, 1, 2 * b],
        [1, 1, 2 * a],
      ],
    },
    {
      r: 2.625 - a * (1 - b ** 3),
      slopes: [b ** 3 - 1, 3 * a * b * b],
      curvature: [
        [0, 1, 3 * b * b],
        [1, 1, 6 * a * b],
      ],
    },
  ]),
  'extended-white-holst': blocks('A cubic valley on pairs.', 10, [-1.2, 1], [1, 1], (a, b) => [
    { weight: 100, r: b - a ** 3, slopes: [-3 * a * a, 1], curvature: [[0, 0, -6 * a]] },
    { r: 1 - a, slopes: [-1, 0] },
  ]),
  'brown-badly-scaled': blocks('A minimizer with entries 10⁶ and 2 × 10⁻⁶.', 2, [1], [1e6, 2e-6], (a, b) => [
    { r: a - 1e6, slopes: [1, 0] },
    { r: b - 2e-6, slopes: [0, 1] },
    { r: a * b - 2, slopes: [b, a], curvature: [[0, 1, 1]] },
  ]),
  'extended-powell': blocks(
    "Powell's quartic, singular at its minimizer.",
    4,
    [3, -1, 0, 1],
    [0, 0, 0, 0],
    (a, b, c, d) => [
      { r: a + 10 * b, slopes: [1, 10, 0, 0] },
      { weight: 5, r: c - d, slopes: [0, 0, 1, -1] },
      { power: 4, r: b - 2 * c, slopes: [0, 1, -2, 0] },
      { weight: 10, power: 4, r: a - d, slopes: [1, 0, 0, -1] },
    ],
  ),
  'extended-freudenstein-roth': blocks(
    'Pairs of cubics, each with a local minimum near 49.',
    10,
    [0.5, -2],
    [5, 4],
    (a, b) => [
      { r: a - 13 + ((5 - b) * b - 2) * b, slopes: [1, (10 - 3 * b) * b - 2], curvature: [[1, 1, 10 - 6 * b]] },
      { r: a - 29 + ((b + 1) * b - 14) * b, slopes: [1, (3 * b + 2) * b - 14], curvature: [[1, 1, 6 * b + 2]] },
    ],
  ),
  'extended-tridiagonal-1': blocks('A square and a fourth power on pairs.', 10, [2], [1, 2], (a, b) => [
    { r: a + b - 3, slopes: [1, 1] },
    { power: 4, r: a - b + 1, slopes: [1, -1] },
  ]),
  'extended-denschnb': blocks('(a − 2)² (1 + b²) + (b + 1)² on pairs.', 10, [1], [2, -1], (a, b) => [
    { r: a - 2, slopes: [1, 0] },
    { r: (a - 2) * b, slopes: [b, a - 2], curvature: [[0, 1, 1]] },
    { r: b + 1, slopes: [0, 1] },
  ]),
  'extended-denschnf': blocks('The meeting of two ellipses, on pairs.', 10, [2, 0], [1, 1], (a, b) => [
    {
      r: 2 * (a + b) ** 2 + (a - b) ** 2 - 8,
      slopes: [6 * a + 2 * b, 2 * a + 6 * b],
      curvature: [
        [0, 0, 6],
        [0, 1, 2],
        [1, 1, 6],
      ],
    },
    {
      r: 5 * a * a + (b - 3) ** 2 - 9,
      slopes: [10 * a, 2 * (b - 3)],
      curvature: [
        [0, 0, 10],
        [1, 1, 2],
      ],
    },
  ]),
  'extended-himmelblau': blocks(
    "Himmelblau's function, with four minimizers for each pair.",
    10,
    [1],
    [3, 2],
    (a, b) => [
      { r: a * a + b - 11, slopes: [2 * a, 1], curvature: [[0, 0, 2]] },
      { r: a + b * b - 7, slopes: [1, 2 * b], curvature: [[1, 1, 2]] },
    ],
  ),
};
