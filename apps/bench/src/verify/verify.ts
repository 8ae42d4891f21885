import { InputError, type ProblemKind } from '@orthant/core';
import type { TestKind } from '@orthant/testproblems';
import { euclidean, transposedProduct, type Vector } from './arithmetic';
import { absoluteValueError, linearError } from './equations';
import {
  complementarityError,
  coneInequalityError,
  coneProgramError,
  marketError,
  simplicialError,
  stationarityError,
  weightedError,
  type ProblemOf,
} from './optimality';
import { minimizationError } from './programs';

/** A problem whose matrices and vectors are in the classes of linalg and in `Float64Array`s. */
export interface Posed {
  readonly kind: ProblemKind;
  readonly problem: object;
}

export interface Check {
  /** The error that the benchmark computed itself. NaN is stored as `null`. */
  readonly error: number | null;
  readonly passed: boolean;
}

interface Checker {
  error(problem: never, answer: never): number;
  /** An answer passes with an error of up to this many tolerances. */
  readonly allowance: number;
}

interface Point {
  readonly x: Vector;
}

export const DEFAULT_TOLERANCE: number = 1e-8;

/** For the solver's own formula, summed in another order. */
const SAME_TEST = 1.01;
/** For the textbook formula, where the solver's test uses other scales. */
const OTHER_SCALES = 100;

/** A kind needs a row once it has test problems. */
const checkers: Readonly<Record<TestKind, Checker> & Partial<Record<ProblemKind, Checker>>> = {
  linear: { error: linearError, allowance: SAME_TEST },
  ave: { error: absoluteValueError, allowance: SAME_TEST },
  'complex-ave': { error: absoluteValueError, allowance: SAME_TEST },
  lcp: { error: complementarityError, allowance: SAME_TEST },
  'sparsest-lcp': { error: complementarityError, allowance: SAME_TEST },
  'simplicial-qp': { error: simplicialError, allowance: SAME_TEST },
  'fisher-market': { error: marketError, allowance: SAME_TEST },
  scalar: { error: ({ f }: { f(x: number): number }, { x }: Point) => Math.abs(f(x[0])), allowance: SAME_TEST },
  nonlinear: { error: ({ f }: ProblemOf<'nonlinear'>, { x }: Point) => euclidean(f(x.slice())), allowance: SAME_TEST },
  'modified-newton': {
    error: ({ f, x0 }: ProblemOf<'nonlinear'>, { x }: Point) =>
      euclidean(f(x.slice())) / (euclidean(f(x0.slice())) || 1),
    allowance: SAME_TEST,
  },
  'least-squares': {
    error: (fit: ProblemOf<'least-squares'>, { x }: Point) =>
      stationarityError((at) => transposedProduct(fit.jacobian(at), fit.f(at)), fit, x),
    allowance: OTHER_SCALES,
  },
  minimize: { error: minimizationError, allowance: OTHER_SCALES },
  'weighted-lcp': { error: weightedError, allowance: OTHER_SCALES },
  socp: { error: coneProgramError, allowance: OTHER_SCALES },
  'cone-vi': { error: coneInequalityError, allowance: OTHER_SCALES },
};

export function checkerOf(kind: ProblemKind): Checker {
  const checker = checkers[kind];
  if (!checker) throw new InputError(`The benchmarks have no check of their own for the kind ${kind}.`);
  return checker;
}

/** Judges an answer from the problem's data alone, whatever its solver says of it. */
export function verify({ kind, problem }: Posed, answer: object, tolerance: number = DEFAULT_TOLERANCE): Check {
  const { error: errorOf, allowance } = checkerOf(kind);
  const error = errorOf(problem as never, answer as never);
  return { error, passed: error <= allowance * tolerance + 8 * Number.EPSILON };
}

/** The worse of two checks. */
export function worse(a: Check, b: Check): Check {
  return { error: Math.max(a.error ?? NaN, b.error ?? NaN), passed: a.passed && b.passed };
}

export const FALSE_SUCCESS: string = 'false success';

/** The solver's status, except that `converged` must pass the check to count as `solved`. */
export function verdictOf({ status, passed }: { readonly status: string } & Check): string {
  if (status !== 'converged') return status;
  return passed ? 'solved' : FALSE_SUCCESS;
}
