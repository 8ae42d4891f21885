import type { MethodCatalog } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import type { JacobianStructure } from '@orthant/derivatives/internal';
import { judgeMinimum, type MinimizeResult, type MinimumFields } from './judge';
import { checkObjective, type CheckedObjective, type MinimizeProblem } from './problem';
import { loadObjective, setUpObjective, type Minimization } from './setup';
import { minimizeTable } from './table';

export type MinimizeOptions = OptionsOf<typeof minimizeTable>;

/** The methods of `minimize`. */
export const minimizeMethods: MethodCatalog = minimizeTable;

const solver: Solver<MinimizeProblem, CheckedObjective, Minimization, MinimumFields, JacobianStructure> = {
  fields: /* @__PURE__ */ fieldsOf('minimize'),
  check: checkObjective,
  setUp: setUpObjective,
  load: loadObjective,
  methods: minimizeTable,
  judge: judgeMinimum,
};

/**
 * Finds a local minimum of a smooth f, under any bounds, equalities and inequalities. The test bounds
 * |gⱼ| / √(|Hⱼⱼ| |f|) along the constraints that bind, with an allowance for rounding that lets it hold where f vanishes.
 * It does not depend on the units of x, f or the constraints, and a saddle point does not pass it.
 *
 * @example
 * minimize({ f: ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2, x0: [-1.2, 1] });
 */
export function minimize(problem: MinimizeProblem, options?: MinimizeOptions): MinimizeResult {
  return solve(solver, problem, options);
}

/** `minimize`, yielding to the event loop. */
export function minimizeAsync(problem: MinimizeProblem, options?: MinimizeOptions): Promise<MinimizeResult> {
  return solveAsync(solver, problem, options);
}
