import { seededRandom, type Run, type Starts } from '@orthant/core/internal';
import { matrixNorm, normInf } from '@orthant/linalg';
import { hasEntries, withEntries, type Equation } from '../setup';
import { atBest } from './units';

/** The size of x at which the linear part is as large as b. */
function typicalSize(equation: Equation): number {
  if (!hasEntries(equation)) return 1;
  const { A, B, b } = withEntries(equation);
  return normInf(b) / Math.max(matrixNorm(A, 'max'), B ? matrixNorm(B, 'max') : 1) || 1;
}

/** Constant starts suit matrices with a sign structure. */
export const threeStarts: Starts<Equation> = [
  'that start, then a negative and a positive constant',
  function* (equation: Equation): Iterable<Equation> {
    yield equation;
    const size = typicalSize(equation);
    for (const value of [-size, size]) yield { ...equation, x0: equation.x0.map(() => value) };
  },
];

export function seededStarts(count: number): Starts<Equation> {
  return [
    `${count} seeded points`,
    function* (equation) {
      const random = seededRandom(1);
      const size = typicalSize(equation);
      for (let k = 0; k < count; k++)
        yield { ...equation, x0: equation.x0.map(() => size * 2 ** (k % 5) * (2 * random() - 1)) };
    },
  ];
}

export const bestStart: Starts<Equation> = [
  'the best point so far',
  (equation: Equation, run: Run): Equation[] => [atBest(equation, run)],
];
