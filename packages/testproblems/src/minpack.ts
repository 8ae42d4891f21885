import type { ProblemId } from './registry';

/** One run of the MINPACK equation set. Pass `problem` to `generate`. */
export interface MinpackRun {
  readonly problem: { readonly id: ProblemId; readonly n: number; readonly factor: number };
  /** False for the one run whose system has no root. */
  readonly solvable: boolean;
}

/** Each system and order, with how many of the start factors 1, 10 and 100 it is run from. */
const groups: readonly (readonly [id: ProblemId, n: number, starts: number])[] = [
  ['rosenbrock', 2, 3],
  ['powell-singular', 4, 3],
  ['powell-badly-scaled', 2, 2],
  ['wood', 4, 3],
  ['helical-valley', 3, 3],
  ['watson', 6, 2],
  ['watson', 9, 2],
  ['chebyquad', 5, 3],
  ['chebyquad', 6, 3],
  ['chebyquad', 7, 3],
  ['chebyquad', 8, 1],
  ['chebyquad', 9, 1],
  ['brown-almost-linear', 10, 3],
  ['brown-almost-linear', 30, 1],
  ['brown-almost-linear', 40, 1],
  ['discrete-boundary-value', 10, 3],
  ['discrete-integral', 1, 3],
  ['discrete-integral', 10, 3],
  ['trigonometric', 10, 3],
  ['variably-dimensioned', 10, 3],
  ['broyden-tridiagonal', 10, 3],
  ['broyden-banded', 10, 3],
];

/** The 55 standard runs on the systems of Moré, Garbow and Hillstrom. */
export const minpackRuns: readonly MinpackRun[] = groups.flatMap(([id, n, starts]) =>
  [1, 10, 100]
    .slice(0, starts)
    .map((factor) => ({ problem: { id, n, factor }, solvable: id !== 'chebyquad' || n !== 8 })),
);
