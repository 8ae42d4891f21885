import type { MethodCatalog } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import type { JacobianStructure } from '@orthant/derivatives/internal';
import type { CheckedSystem } from '../nonlinear/problem';
import { setUpSystem } from '../nonlinear/setup';
import { judgeFit, type FitFields, type LeastSquaresResult } from './judge';
import { checkLeastSquares, type LeastSquaresProblem } from './problem';
import { loadFit, type Fit } from './setup';
import { leastSquaresTable } from './table';

export type LeastSquaresOptions = OptionsOf<typeof leastSquaresTable>;

/** The methods of `solveLeastSquares`. */
export const leastSquaresMethods: MethodCatalog = leastSquaresTable;

const solver: Solver<LeastSquaresProblem, CheckedSystem, Fit, FitFields, JacobianStructure> = {
  fields: /* @__PURE__ */ fieldsOf('least-squares'),
  check: checkLeastSquares,
  setUp: setUpSystem,
  load: loadFit,
  methods: leastSquaresTable,
  judge: judgeFit,
};

/**
 * Minimizes ½‖F(x)‖² over lower ≤ x ≤ upper. The test bounds the cosine between F and each column of the Jacobian,
 * with an allowance for rounding that lets it hold where F vanishes. It does not depend on the units of x or F.
 *
 * @example
 * solveLeastSquares({ f: ([a, k]) => [0, 1, 2].map((t) => a * Math.exp(-k * t) - [2, 1.1, 0.5][t]), x0: [1, 1] });
 */
export function solveLeastSquares(problem: LeastSquaresProblem, options?: LeastSquaresOptions): LeastSquaresResult {
  return solve(solver, problem, options);
}

/** `solveLeastSquares`, yielding to the event loop. */
export function solveLeastSquaresAsync(
  problem: LeastSquaresProblem,
  options?: LeastSquaresOptions,
): Promise<LeastSquaresResult> {
  return solveAsync(solver, problem, options);
}
