import { InputError, type VectorFunction, type VectorInput } from '@orthant/core';
import {
  checkFunction,
  clamp,
  isAbsent,
  toBounds,
  toEvaluator,
  toVector,
  toVectorOr,
  type Bounds,
  type Evaluator,
  type Run,
} from '@orthant/core/internal';
import { jacobianSource, toJacobian, type JacobianSource } from '@orthant/derivatives/internal';
import { diagonalMatrix, normInf, type Matrix, type MatrixInput } from '@orthant/linalg';
import { Cones, toConeSizes } from '@orthant/steps/internal';

/** A function of the point x and the competitor y. It returns its values, or fills `out` and returns nothing. */
export type CoupledFunction = (x: Float64Array, y: Float64Array, out: Float64Array) => ReturnType<VectorFunction>;

/** Find x in Ω with −g(x, x) in the cones and F(x)ᵀ(y − x) ≥ 0 for every y in Ω with −g(x, y) in the cones. */
export interface ConeViProblem {
  /** F, which should be monotone. */
  readonly f: VectorFunction;
  /** Coupled if it declares the parameters (x, y). With one parameter it is an ordinary constraint on y. */
  readonly g: CoupledFunction;
  /** The sizes of the blocks (t, v) with ‖v‖ ≤ t. Size 1 is the scalar constraint gᵢ ≤ 0. */
  readonly cones: VectorInput;
  readonly x0: VectorInput;
  /** The `multipliers` of an earlier result. */
  readonly multipliers0?: VectorInput | null;
  /** The Jacobian of F, or else its pattern. */
  readonly jacobian?: ((x: Float64Array) => MatrixInput) | null;
  readonly sparsity?: MatrixInput | null;
  /** The derivative of g(x, y) in y alone, at y = x; or else its pattern. */
  readonly gJacobian?: ((x: Float64Array) => MatrixInput) | null;
  readonly gSparsity?: MatrixInput | null;
  /** Ω as a box. F and g are evaluated only inside it. */
  readonly lower?: VectorInput | number | null;
  readonly upper?: VectorInput | number | null;
  /** Ω as any closed convex set, by the projection on it. Finite differences step slightly outside it. */
  readonly project?: VectorFunction | null;
}

/** The set Ω. */
export interface Domain {
  project(v: Float64Array): Float64Array;
  /** A generalized Jacobian of the projection at v, whose projection is x. Absent if Ω is the whole space. */
  readonly jacobian?: JacobianSource;
  /** Present unless Ω is known only by its projection. */
  readonly box?: Bounds;
}

/** A checked problem. Here g(x) stands for the caller's g(x, x). */
export interface Inequality {
  readonly x0: Float64Array;
  readonly p0: Float64Array;
  readonly cones: Cones;
  readonly domain: Domain;
  readonly f: Evaluator;
  readonly g: Evaluator;
  readonly fJacobian: JacobianSource;
  /** Gy. The convergence test needs `central` differences. */
  readonly partialJacobian: JacobianSource;
  /** The steps of those differences. Absent if the caller gives Gy. */
  readonly gSteps?: (x: Float64Array) => Float64Array;
  /** The Jacobian of x ↦ g(x, x) by differences. Absent for an ordinary constraint, where it is Gy. */
  readonly totalJacobian?: JacobianSource;
  /** See `partsOf`. As given, the problem counts as one part. */
  readonly parts: Int32Array;
  /** For each unknown, the distance over which the functions of its part are taken to change near x. */
  lengthAt(x: Float64Array): Float64Array;
  /** The same for each unknown alone, as far as differences have shown. */
  lengths(x: Float64Array): Float64Array;
  /** Suits the steps of differences to the noise of F and g near x, and returns whether they have changed. */
  adaptToNoise(x: Float64Array): boolean;
}

function toDomain(problem: ConeViProblem, box: Bounds): Domain {
  const { lower, upper } = box;
  const n = lower.length;
  const boxed = !isAbsent(problem.lower) || !isAbsent(problem.upper);
  if (problem.project != null) {
    if (boxed) throw new InputError('Give either project, or lower and upper, but not both.');
    const project = toEvaluator(problem.project, 'project', n);
    return { project, jacobian: jacobianSource(project, { rows: n, cols: n }) };
  }

  if (!boxed) return { project: (v) => v, box };
  return {
    box,
    project: (v) => clamp(v.slice(), box),
    jacobian: (v, x) => diagonalMatrix(v.map((value, j) => Number(value === x[j] && lower[j] < upper[j]))),
  };
}

/** A wrapper such as `(...args) => g(...args)` declares no parameter: it is coupled if a NaN in y shows. */
function isCoupled(g: CoupledFunction, x: Float64Array, m: number): boolean {
  if (g.length > 0) return g.length > 1;
  return toEvaluator(
    (y: Float64Array, out: Float64Array) => g(x.slice(), y, out),
    'g',
    m,
  )(x.map(() => NaN)).some(Number.isNaN);
}

/** Checks and converts the caller's problem. */
export function checkInequality(problem: ConeViProblem, run: Run): Inequality {
  // G, A and b are refused with every function. Elsewhere a lone h may be a step size, but here it reads as g(y) ≤ h.
  if ('h' in problem && !isAbsent(problem.h))
    throw new InputError('The field "h" would change the problem, so it cannot be ignored. Subtract it in g.');
  const start = toVector(problem.x0, 'x0');
  const cones = new Cones(toConeSizes(problem.cones));
  const n = start.length;
  const m = cones.dimension;
  const box = toBounds(problem, n);
  const domain = toDomain(problem, box);
  const x0 = domain.project(start);
  const f = toEvaluator(problem.f, 'f', n, () => run.countEvaluation());

  const given = problem.g;
  checkFunction(given, 'g');
  const coupled = isCoupled(given, x0, m);
  // `held` is the first argument of a coupled g while the second is differenced.
  let held: Float64Array | undefined;
  const call = (y: Float64Array, out: Float64Array): ReturnType<VectorFunction> => {
    // A buffer must not take the place of a default parameter, as in `(y, radius = 1) => …`.
    const parameters = [...(coupled ? [(held ?? y).slice()] : []), y, out].slice(0, given.length || undefined);
    const values = (given as (...vectors: Float64Array[]) => ReturnType<VectorFunction>)(...parameters);
    if (values != null || given.length !== 2) return values;
    throw new InputError('g declares two parameters, so it is the coupled g(x, y) and must return its values.');
  };
  const g = toEvaluator(call, 'g, whose length is the sum of cones,', m, () => run.checkpoint());
  const shape = { rows: m, cols: n, ...box };
  const differences = jacobianSource(g, { ...shape, sparsity: problem.gSparsity, sparsityName: 'gSparsity' }, run);
  const inSecond = (x: Float64Array, gx: Float64Array, central?: boolean): Matrix => {
    held = x;
    try {
      return differences(x, gx, central);
    } finally {
      held = undefined;
    }
  };
  const { jacobian, sparsity, gJacobian } = problem;
  const fJacobian = jacobianSource(f, { rows: n, cols: n, jacobian, sparsity, ...box }, run);
  const totalJacobian = coupled ? jacobianSource(g, shape, run) : undefined;
  const sources = [fJacobian, totalJacobian, gJacobian == null ? differences : undefined];
  return {
    x0,
    p0: cones.project(toVectorOr(problem.multipliers0, 'multipliers0', m, 0)),
    cones,
    domain,
    f,
    g,
    fJacobian,
    partialJacobian: gJacobian == null ? inSecond : toJacobian(gJacobian, 'gJacobian', m, n),
    gSteps: gJacobian == null ? differences.steps : undefined,
    parts: new Int32Array(n + m),
    lengthAt: (x) => new Float64Array(n).fill(Math.max(1, normInf(x))),
    lengths(x) {
      const ofG = differences.lengths(x);
      return fJacobian.lengths(x).map((length, j) => Math.min(length, ofG[j]));
    },
    adaptToNoise: (x) => sources.map((source) => source?.adaptToNoise(x)).includes(true),
    totalJacobian,
  };
}
