import { InputError, type MethodCatalog, type Result } from '@orthant/core';
import {
  byResidual,
  defaultsOf,
  fieldsOf,
  solve,
  solveAsync,
  type Method,
  type OptionsOf,
  type Solver,
} from '@orthant/core/internal';
import { auto } from './auto';
import { isStandard, test, toLcp, type Lcp, type LcpProblem } from './lcp';
import { doubleStep } from './methods/double-step';
import { fullNewton } from './methods/full-newton';
import { interiorPoint } from './methods/interior-point';
import { potentialReduction } from './methods/potential-reduction';
import { projectedSor } from './methods/projected-sor';
import { semismoothNewton } from './methods/semismooth-newton';
import { shrinkageThresholding } from './methods/shrinkage-thresholding';
import { blockPivoting } from './pivoting/block-pivoting';
import { enumeration } from './pivoting/enumeration';
import { lemke, lemkeHowson } from './pivoting/lemke';

export const lcpTable = {
  auto,
  'block-pivoting': blockPivoting,
  lemke,
  'lemke-howson': lemkeHowson,
  'interior-point': interiorPoint,
  'semismooth-newton': semismoothNewton,
  'projected-sor': projectedSor,
  enumeration,
  'full-newton': fullNewton,
  'potential-reduction': potentialReduction,
  'double-step': doubleStep,
} as const;

const sparsestAuto: Method<Lcp> = {
  summary: 'shrinkage-thresholding; if that fails, any solution that `solveLcp` finds.',
  parameters: {},
  *iterate(lcp, _, run) {
    const steps = shrinkageThresholding.iterate(lcp, defaultsOf(shrinkageThresholding), run);
    yield* run.attempt('shrinkage-thresholding', steps, {
      maxIterations: 20_000,
      patience: shrinkageThresholding.patience,
    });
    return yield* auto.iterate(lcp, {}, run);
  },
};

const sparsestTable = { auto: sparsestAuto, 'shrinkage-thresholding': shrinkageThresholding } as const;

export type LcpOptions = OptionsOf<typeof lcpTable>;
export type SparsestLcpOptions = OptionsOf<typeof sparsestTable>;
export type SparsestLcpProblem = Omit<LcpProblem, 'lower' | 'upper'>;

export interface LcpResult extends Result {
  /** M x + q. */
  w: Float64Array;
}

/** The methods of `solveLcp` and of `solveSimplicialQp`. */
export const lcpMethods: MethodCatalog = lcpTable;
/** The methods of `solveSparsestLcp`. */
export const sparsestLcpMethods: MethodCatalog = sparsestTable;

const solver: Solver<LcpProblem, Lcp, Lcp, Pick<LcpResult, 'w'>> = {
  fields: /* @__PURE__ */ fieldsOf('lcp'),
  methods: lcpTable,
  check: toLcp,
  load: (problem) => problem,
  judge(lcp, { x }, run) {
    const w = new Float64Array(x.length);
    return byResidual(test(lcp, x, run, w).residual, run, { w });
  },
};

const sparsestSolver: typeof solver = {
  fields: /* @__PURE__ */ fieldsOf('sparsest-lcp'),
  methods: sparsestTable,
  check(problem, run) {
    const lcp = toLcp(problem, run);
    if (!isStandard(lcp)) throw new InputError('solveSparsestLcp takes no lower or upper; use solveLcp.');
    return lcp;
  },
  load: (problem) => problem,
  judge: solver.judge,
};

/**
 * Solves the linear complementarity problem lower ≤ x ≤ upper ⟂ w = M x + q; by default, 0 ≤ x ⟂ w ≥ 0.
 * The test is ‖x − clamp(x − w)‖∞ ≤ tolerance × max(1, ‖q‖∞), on the problem as given and after equilibration.
 *
 * @example
 * solveLcp({ M: [[2, 1], [1, 2]], q: [-4, 1] }).x; // [2, 0]
 */
export function solveLcp(problem: LcpProblem, options?: LcpOptions): LcpResult {
  return solve(solver, problem, options);
}

/** `solveLcp`, yielding to the event loop. */
export function solveLcpAsync(problem: LcpProblem, options?: LcpOptions): Promise<LcpResult> {
  return solveAsync(solver, problem, options);
}

/**
 * Solves 0 ≤ x ⟂ M x + q ≥ 0 for an x with few nonzeros, under the test of `solveLcp`. It suits a symmetric
 * semidefinite M. The fewest nonzeros are likely, but never guaranteed.
 */
export function solveSparsestLcp(problem: SparsestLcpProblem, options?: SparsestLcpOptions): LcpResult {
  return solve(sparsestSolver, problem, options);
}

/** `solveSparsestLcp`, yielding to the event loop. */
export function solveSparsestLcpAsync(problem: SparsestLcpProblem, options?: SparsestLcpOptions): Promise<LcpResult> {
  return solveAsync(sparsestSolver, problem, options);
}
