import * as ave from '@orthant/ave-solvers';
import type { Complex, MethodCatalog, ProblemKind, Result } from '@orthant/core';
import * as lcp from '@orthant/lcp-ipm';
import * as cones from '@orthant/socp-alm';
import * as splittings from '@orthant/splittings';
import * as trustRegion from '@orthant/trust-region';

/** The result of any solver, with whatever fields that solver adds. */
export type AnyResult = Omit<Result, 'x'> & { x: Float64Array | Complex<Float64Array> } & Record<string, unknown>;

/** A solver, for callers that learn the kind of problem only at run time. The solver checks both arguments. */
export interface AnySolver {
  /** The exported function, and its package. */
  readonly name: string;
  readonly package: string;
  readonly methods: MethodCatalog;
  solve(problem: object, options?: object): AnyResult;
  solveAsync(problem: object, options?: object): Promise<AnyResult>;
}

function solver<Exports extends object>(
  exports: Exports,
  from: string,
  name: keyof Exports & string,
  methods: MethodCatalog,
): AnySolver {
  const functions = exports as Record<string, unknown>;
  return {
    name,
    package: `@orthant/${from}`,
    methods,
    solve: functions[name] as AnySolver['solve'],
    solveAsync: functions[`${name}Async`] as AnySolver['solveAsync'],
  };
}

export const solvers: Readonly<Record<ProblemKind, AnySolver>> = {
  linear: solver(splittings, 'splittings', 'solveLinear', splittings.linearMethods),
  'modified-newton': solver(splittings, 'splittings', 'solveModifiedNewton', splittings.modifiedNewtonMethods),
  ave: solver(ave, 'ave-solvers', 'solveAve', ave.aveMethods),
  'complex-ave': solver(ave, 'ave-solvers', 'solveComplexAve', ave.complexAveMethods),
  lcp: solver(lcp, 'lcp-ipm', 'solveLcp', lcp.lcpMethods),
  'sparsest-lcp': solver(lcp, 'lcp-ipm', 'solveSparsestLcp', lcp.sparsestLcpMethods),
  'simplicial-qp': solver(lcp, 'lcp-ipm', 'solveSimplicialQp', lcp.lcpMethods),
  'weighted-lcp': solver(lcp, 'lcp-ipm', 'solveWeightedLcp', lcp.weightedLcpMethods),
  'fisher-market': solver(lcp, 'lcp-ipm', 'solveFisherMarket', lcp.weightedLcpMethods),
  nonlinear: solver(trustRegion, 'trust-region', 'solveNonlinear', trustRegion.nonlinearMethods),
  'least-squares': solver(trustRegion, 'trust-region', 'solveLeastSquares', trustRegion.leastSquaresMethods),
  minimize: solver(trustRegion, 'trust-region', 'minimize', trustRegion.minimizeMethods),
  socp: solver(cones, 'socp-alm', 'solveSocp', cones.socpMethods),
  'cone-vi': solver(cones, 'socp-alm', 'solveConeVi', cones.coneViMethods),
};
