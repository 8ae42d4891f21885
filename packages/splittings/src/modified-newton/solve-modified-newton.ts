import { InputError, type MethodCatalog, type Result, type VectorFunction, type VectorInput } from '@orthant/core';
import {
  byResidual,
  fieldsOf,
  solve,
  solveAsync,
  toEvaluator,
  toVector,
  type OptionsOf,
  type Solver,
} from '@orthant/core/internal';
import type { JacobianFunction } from '@orthant/derivatives';
import { jacobianSource } from '@orthant/derivatives/internal';
import { norm2, type MatrixInput } from '@orthant/linalg';
import { modifiedNewtonTable, type NonlinearSystem } from './methods';

/** F(x) = 0, where the Jacobian is square and its symmetric part is positive definite. */
export interface ModifiedNewtonProblem {
  readonly f: VectorFunction;
  readonly x0: VectorInput;
  /** Without it, the Jacobian comes from differences. */
  readonly jacobian?: JacobianFunction | null;
  /** Any matrix with the pattern of the Jacobian. */
  readonly sparsity?: MatrixInput | null;
}

export type ModifiedNewtonOptions = OptionsOf<typeof modifiedNewtonTable>;

/** The methods of `solveModifiedNewton`. */
export const modifiedNewtonMethods: MethodCatalog = modifiedNewtonTable;

const solver: Solver<ModifiedNewtonProblem, NonlinearSystem, NonlinearSystem> = {
  fields: /* @__PURE__ */ fieldsOf('modified-newton'),
  methods: modifiedNewtonTable,
  check(input, run) {
    const x0 = toVector(input.x0, 'x0');
    const n = x0.length;
    if (n === 0) throw new InputError('x0 must have at least one entry.');
    const f = toEvaluator(input.f, 'f', n, () => run.countEvaluation());
    const jacobian = jacobianSource(f, { rows: n, cols: n, jacobian: input.jacobian, sparsity: input.sparsity }, run);
    const F0 = f(x0);
    const size = norm2(F0);
    return { x0, F0, f, jacobian, relative: (F) => (size < Infinity ? norm2(F) / (size || 1) : NaN) };
  },
  load: (problem) => problem,
  judge: ({ x0, F0, f, relative }, { x }, run) =>
    byResidual(relative(x.every((value, j) => value === x0[j]) ? F0 : f(x)), run, {}),
};

/**
 * Solves F(x) = 0 by a modified Newton method whose linear systems are swept by a two-step splitting. The test is
 * ‖F(x)‖₂ ≤ tolerance ‖F(x0)‖₂. Convergence is local.
 *
 * @example
 * solveModifiedNewton({ f: ([a, b]) => [3 * a + b + Math.exp(a), 3 * b - a - 1], x0: [0, 0] });
 */
export function solveModifiedNewton(problem: ModifiedNewtonProblem, options?: ModifiedNewtonOptions): Result {
  return solve(solver, problem, options);
}

/** `solveModifiedNewton`, yielding to the event loop. */
export function solveModifiedNewtonAsync(
  problem: ModifiedNewtonProblem,
  options?: ModifiedNewtonOptions,
): Promise<Result> {
  return solveAsync(solver, problem, options);
}
