import type { Evaluator, Run } from '@orthant/core/internal';
import { JacobianStructure, loadJacobian, RootTest, type Sample } from '@orthant/derivatives/internal';
import { norm2, type Matrix } from '@orthant/linalg';
import { allFinite, valuesOf } from '@orthant/linalg/internal';
import type { CheckedNonlinear } from './problem';

export interface NonlinearSystem {
  readonly x0: Float64Array;
  readonly F0: Float64Array;
  readonly f: Evaluator;
  /** Nothing if an entry is not finite. The last one is remembered. */
  jacobian(point: Sample): Matrix | undefined;
  lastJacobian(): Matrix | undefined;
  /** Measures the noise of f near x, and returns true if later differences will be longer for it. */
  adaptToNoise(x: Float64Array): boolean;
  readonly test: RootTest;
}

export function setUpNonlinear({ jacobian }: CheckedNonlinear, kept?: JacobianStructure): JacobianStructure {
  return JacobianStructure.of(jacobian, kept);
}

export function loadNonlinear(
  { x0, f, jacobian }: CheckedNonlinear,
  run: Run,
  structure: JacobianStructure,
): NonlinearSystem {
  const F0 = f(x0);
  const size = norm2(F0);
  const source = loadJacobian(f, jacobian, structure, undefined, run);
  let kept: { readonly x: Float64Array; readonly J?: Matrix } | undefined;
  const jacobianAt = ({ x, F }: Sample): Matrix | undefined => {
    if (kept?.x.every((value, j) => value === x[j])) return kept.J;
    kept = undefined;
    const J = source(x, F);
    kept = { x: x.slice(), J: allFinite(valuesOf(J)) ? J : undefined };
    return kept.J;
  };
  const adaptToNoise = (x: Float64Array): boolean => {
    const isAdapted = source.adaptToNoise(x);
    if (isAdapted) kept = undefined;
    return isAdapted;
  };
  const residualOf = (F: Float64Array): number => (size < Infinity ? norm2(F) / (size || 1) : NaN);
  const equations = { f, start: { x: x0, F: F0 }, residualOf, jacobian: jacobianAt, lengths: source.lengths };
  return {
    x0,
    F0,
    f,
    jacobian: jacobianAt,
    lastJacobian: () => kept?.J,
    adaptToNoise,
    test: new RootTest(equations, run),
  };
}
