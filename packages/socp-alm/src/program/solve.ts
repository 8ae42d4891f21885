import type { MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { judgeProgram } from './judge';
import { checkConvexity, checkProgram, type CheckedProgram, type SocpProblem } from './problem';
import { loadProgram, type Program } from './setup';
import { socpTable } from './table';

/** The result of `solveSocp`. At a solution, P x + c + Aᵀy + Gᵀz = 0 and zᵀ(h − G x) = 0. */
export interface SocpResult extends Result {
  /** ½ xᵀP x + cᵀx + constant at the returned x. */
  objective: number;
  /** The multipliers of A x = b. */
  y: Float64Array;
  /** The multipliers of the cone constraints. They lie in the cones. */
  z: Float64Array;
}

/** The options of `solveSocp`, typed per method. */
export type SocpOptions = OptionsOf<typeof socpTable>;

/** The methods of `solveSocp`. */
export const socpMethods: MethodCatalog = socpTable;

const solver: Solver<SocpProblem, CheckedProgram, Program, Pick<SocpResult, 'objective' | 'y' | 'z'>> = {
  fields: /* @__PURE__ */ fieldsOf('socp'),
  check: checkProgram,
  load: loadProgram,
  verify: checkConvexity,
  methods: socpTable,
  judge: judgeProgram,
};

/**
 * Solves a linear, convex quadratic or second-order cone program: minimize ½ xᵀP x + cᵀx + constant subject to
 * A x = b and h − G x in a product of cones. The relative primal error, dual error and gap must each be at most the
 * tolerance.
 *
 * With the status `infeasible`, `certificate` is (y, z) in one vector, with z in the cones, Aᵀy + Gᵀz = 0 and
 * bᵀy + hᵀz < 0. With `unbounded`, x is feasible and `certificate` is a direction along which the objective falls.
 *
 * @example
 * // The least x₀ + x₁ on the unit disc.
 * solveSocp({ c: [1, 1], G: [[0, 0], [-1, 0], [0, -1]], h: [1, 0, 0], cones: [3] });
 */
export function solveSocp(problem: SocpProblem, options?: SocpOptions): SocpResult {
  return solve(solver, problem, options);
}

/** `solveSocp`, yielding to the event loop. */
export function solveSocpAsync(problem: SocpProblem, options?: SocpOptions): Promise<SocpResult> {
  return solveAsync(solver, problem, options);
}
