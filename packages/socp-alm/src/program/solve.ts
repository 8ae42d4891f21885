import type { MethodCatalog, Result } from '@orthant/core';
import { fieldsOf, solve, solveAsync, type OptionsOf, type Solver } from '@orthant/core/internal';
import { judgeProgram, type ProgramFields } from './judge';
import {
  checkProgram,
  resumeProgram,
  type CheckedProgram,
  type LpProblem,
  type QpProblem,
  type SocpProblem,
} from './problem';
import { Program } from './setup';
import { socpTable } from './table';

/**
 * The result of `solveSocp`, `solveQp` and `solveLp`. At a minimum, P x + c + Aᵀy + Gᵀz + boundMultipliers = 0 and
 * zᵀ(h − G x) = 0. At a maximum, the same holds with −(P x + c).
 */
export interface SocpResult extends Result, ProgramFields {}

/** The options of `solveSocp`, typed per method. */
export type SocpOptions = OptionsOf<typeof socpTable>;

/** The methods of `solveSocp`. */
export const socpMethods: MethodCatalog = socpTable;

/** The solver that takes all the fields of a cone program but these. */
function solverWithout(...omitted: string[]): Solver<SocpProblem, CheckedProgram, Program, ProgramFields> {
  const { required, optional } = fieldsOf('socp');
  return {
    fields: { required, optional: optional.filter((field) => !omitted.includes(field)) },
    check: checkProgram,
    resume: resumeProgram,
    load: (checked) => new Program(checked),
    verify: (program, run) => program.prepare(run),
    methods: socpTable,
    judge: judgeProgram,
  };
}

const solver = /* @__PURE__ */ solverWithout();
const quadratic = /* @__PURE__ */ solverWithout('cones');
const linear = /* @__PURE__ */ solverWithout('cones', 'P');

/**
 * Solves a linear, convex quadratic or second-order cone program: minimize ½ xᵀP x + cᵀx + constant subject to
 * A x = b, h − G x in a product of cones, and lower ≤ x ≤ upper. The relative primal error, dual error and gap must each
 * be at most the tolerance.
 *
 * With the status `infeasible`, `certificate` is (y, z) in one vector, with z in the cones, Aᵀy + Gᵀz = 0 and
 * bᵀy + hᵀz < 0; with bounds, their multipliers follow and enter both sums.
 * With `unbounded`, x is feasible and `certificate` is a direction along which the objective falls.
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

/**
 * Solves a convex quadratic program: `solveSocp` with G x ≤ h in place of cones.
 *
 * @example
 * // The least variance of two assets, fully invested and with no short sale.
 * solveQp({ P: [[0.04, 0.01], [0.01, 0.09]], c: [0, 0], A: [[1, 1]], b: [1], lower: 0 });
 */
export function solveQp(problem: QpProblem, options?: SocpOptions): SocpResult {
  return solve(quadratic, problem, options);
}

/** `solveQp`, yielding to the event loop. */
export function solveQpAsync(problem: QpProblem, options?: SocpOptions): Promise<SocpResult> {
  return solveAsync(quadratic, problem, options);
}

/**
 * Solves a linear program: `solveQp` without P. The answer is a vertex, if the constraints have one.
 *
 * @example
 * solveLp({ c: [3, 5], G: [[3, 2]], h: [18], lower: 0, upper: [4, 6], sense: 'max' });
 */
export function solveLp(problem: LpProblem, options?: SocpOptions): SocpResult {
  return solve(linear, problem, options);
}

/** `solveLp`, yielding to the event loop. */
export function solveLpAsync(problem: LpProblem, options?: SocpOptions): Promise<SocpResult> {
  return solveAsync(linear, problem, options);
}
