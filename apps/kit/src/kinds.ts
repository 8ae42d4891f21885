import * as ave from '@orthant/ave-solvers';
import {
  problemKinds,
  type Complex,
  type FieldType,
  type KindInfo,
  type MethodCatalog,
  type ProblemKind,
  type Result,
} from '@orthant/core';
import * as lcp from '@orthant/lcp-ipm';
import * as cones from '@orthant/socp-alm';
import * as splittings from '@orthant/splittings';
import * as trustRegion from '@orthant/trust-region';

/** The result of any solver, with whatever fields that solver adds. */
export type AnyResult = Omit<Result, 'x'> & { x: Float64Array | Complex<Float64Array> } & Record<string, unknown>;

/** A solver, for callers that learn the kind of problem only at run time. The solver checks both arguments. */
interface AnySolver {
  /** The exported function, and its package. */
  readonly name: string;
  readonly package: string;
  readonly methods: MethodCatalog;
  solve(problem: object, options?: object): AnyResult;
  solveAsync(problem: object, options?: object): Promise<AnyResult>;
}

/** A vector of the result that is shown and drawn in place of x. */
interface Headline {
  readonly field: string;
  readonly caption: string;
  /** What one entry is, and what it belongs to. */
  readonly entry: string;
  readonly axis: string;
}

interface Row extends AnySolver {
  readonly headline?: Headline;
}

/** All that the apps know of a kind of problem. */
export interface Kind extends Row, KindInfo {
  readonly id: ProblemKind;
  /** The fields that a file or a text can give, the required ones first. */
  readonly dataFields: Readonly<Record<string, FieldType>>;
  /** Whether only a program can pose it. */
  readonly needsFunction: boolean;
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

const rows: Readonly<Record<ProblemKind, Row>> = {
  linear: solver(splittings, 'splittings', 'solveLinear', splittings.linearMethods),
  'modified-newton': solver(splittings, 'splittings', 'solveModifiedNewton', splittings.modifiedNewtonMethods),
  ave: solver(ave, 'ave-solvers', 'solveAve', ave.aveMethods),
  'complex-ave': solver(ave, 'ave-solvers', 'solveComplexAve', ave.complexAveMethods),
  lcp: solver(lcp, 'lcp-ipm', 'solveLcp', lcp.lcpMethods),
  'sparsest-lcp': solver(lcp, 'lcp-ipm', 'solveSparsestLcp', lcp.sparsestLcpMethods),
  'simplicial-qp': solver(lcp, 'lcp-ipm', 'solveSimplicialQp', lcp.lcpMethods),
  'weighted-lcp': solver(lcp, 'lcp-ipm', 'solveWeightedLcp', lcp.weightedLcpMethods),
  'fisher-market': {
    ...solver(lcp, 'lcp-ipm', 'solveFisherMarket', lcp.weightedLcpMethods),
    headline: { field: 'prices', caption: 'The price of each good.', entry: 'price', axis: 'good' },
  },
  scalar: solver(trustRegion, 'trust-region', 'solveScalar', trustRegion.scalarMethods),
  nonlinear: solver(trustRegion, 'trust-region', 'solveNonlinear', trustRegion.nonlinearMethods),
  'least-squares': solver(trustRegion, 'trust-region', 'solveLeastSquares', trustRegion.leastSquaresMethods),
  minimize: solver(trustRegion, 'trust-region', 'minimize', trustRegion.minimizeMethods),
  socp: solver(cones, 'socp-alm', 'solveSocp', cones.socpMethods),
  'cone-vi': solver(cones, 'socp-alm', 'solveConeVi', cones.coneViMethods),
};

export const allKinds: readonly Kind[] = (Object.keys(problemKinds) as ProblemKind[]).map((id) => {
  const { required, optional } = problemKinds[id];
  const fields = Object.entries({ ...required, ...optional });
  return {
    ...problemKinds[id],
    ...rows[id],
    id,
    dataFields: Object.fromEntries(fields.filter(([, type]) => type !== 'function' && type !== 'names')),
    needsFunction: Object.values(required).includes('function'),
  };
});

/** The command's flags and help, the benchmarks, the method reference and the playground's form all come from this. */
export const kindTable = Object.fromEntries(allKinds.map((kind) => [kind.id, kind])) as Readonly<
  Record<ProblemKind, Kind>
>;
