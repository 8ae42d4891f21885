import type { Complex, ParameterInfo, ProblemKind } from '@orthant/core';
import type { Matrix, SparseMatrix } from '@orthant/linalg';

type Vector = Float64Array;

/** A vector function with its exact Jacobian, and the Jacobian's pattern where that is sparse. */
export interface System {
  readonly f: (x: Vector) => Vector;
  readonly jacobian: (x: Vector) => Matrix;
  readonly sparsity?: SparseMatrix;
}

/** A scalar function with its exact derivatives. */
export interface Objective {
  readonly f: (x: Vector) => number;
  readonly gradient: (x: Vector) => Vector;
  readonly hessian: (x: Vector) => Matrix;
}

/** lower ≤ x ≤ upper, equalities(x) = 0 and inequalities(x) ≤ 0. */
interface Constraints {
  readonly lower?: Vector;
  readonly upper?: Vector;
  readonly equalities?: System['f'];
  readonly inequalities?: System['f'];
  readonly equalityJacobian?: System['jacobian'];
}

/** The problem object of each kind, as its solver takes it. */
export interface ProblemOfKind {
  linear: { A: Matrix; b: Vector };
  'modified-newton': System & { x0: Vector };
  ave: { A: Matrix; B?: Matrix; b: Vector; x0: Vector; f?: System['f']; jacobian?: System['jacobian'] };
  'complex-ave': { A: Matrix; b: Complex<Vector>; x0: Complex<Vector> };
  lcp: { M: Matrix; q: Vector; x0?: Vector };
  'sparsest-lcp': { M: Matrix; q: Vector };
  'simplicial-qp': { Q: Matrix; b: Vector; A: Matrix; y0: Vector };
  'weighted-lcp': { A: Matrix; b: Vector; weights: Vector; c?: Vector; x0: Vector; y0: Vector };
  'fisher-market': { budgets: Vector; utilities: Matrix; supplies: Vector };
  nonlinear: System & { x0: Vector };
  'least-squares': System & { x0: Vector; lower?: Vector };
  minimize: Pick<Objective, 'f'> & Partial<Objective> & Constraints & { x0: Vector };
  socp: { P?: Matrix; c: Vector; A?: Matrix; b?: Vector; G: Matrix; h: Vector; cones: number[]; lower?: Vector };
  'cone-vi': System & {
    g: (x: Vector, y: Vector) => Vector;
    gJacobian: (x: Vector) => Matrix;
    cones: number[];
    x0: Vector;
    lower?: Vector;
    upper?: Vector;
  };
}

/** The kinds for which there are test problems. */
export type TestKind = keyof ProblemOfKind;

/**
 * How to draw a solution x: as a grid filled row by row, as a curve, or as a model fitted to observations (the model's
 * values are `observed` + f(x)). Where there is an `obstacle`, x is the gap above it: draw `obstacle` + x.
 */
export type Picture =
  | { readonly type: 'grid'; readonly rows: number; readonly cols: number; readonly obstacle?: Vector }
  | { readonly type: 'curve'; readonly abscissae: Vector; readonly obstacle?: Vector }
  | { readonly type: 'fit'; readonly abscissae: Vector; readonly observed: Vector };

/** A problem and what is known about it. */
export interface Built<Kind extends TestKind> {
  readonly kind: Kind;
  readonly problem: ProblemOfKind[Kind];
  /** One solution x, exact to rounding. There may be others, so judge a solver by its residual. */
  readonly solution?: Kind extends 'complex-ave' ? Complex<Vector> : Vector;
  /** Other vectors by name: `y` at a simplicial QP's solution, a cone VI's `multipliers`, and the `planted` coefficients of a noisy fit. */
  readonly vectors?: Readonly<Record<string, Vector>>;
  /** The least value of a minimization problem. */
  readonly minimum?: number;
  readonly picture?: Picture;
  /** Matrices that published options refer to by name. */
  readonly matrices?: Readonly<Record<string, Matrix>>;
}

/** Parameter values by name. */
export type ParameterValues = Readonly<Record<string, unknown>>;

/** What `generate` returns. Without a type argument it is a union, which `kind` narrows. */
export type TestProblem<Kind extends TestKind = TestKind> = Kind extends TestKind
  ? Built<Kind> & { readonly id: string; readonly parameters: ParameterValues }
  : never;

/** A problem named by one object: its id beside its parameters. */
export type ProblemSpec = ParameterValues & { readonly id: string };

/** An entry of the catalog. */
export interface ProblemInfo {
  /** The kind at the default parameters. */
  readonly kind: ProblemKind;
  readonly summary: string;
  /** Author, title and year, or what the problem is modelled on. */
  readonly source: string;
  readonly parameters: Readonly<Record<string, ParameterInfo>>;
}
