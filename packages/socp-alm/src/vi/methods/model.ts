// The derivatives that Newton's method needs beyond JF and Gy.
import { norm2, normInf, scale, type Matrix } from '@orthant/linalg';
import { allFinite, axpy, combine, rowSums, scaled, times } from '@orthant/linalg/internal';
import { nearby, RESOLVED, type Values } from '../kkt-test';
import { largestInPart } from '../parts';
import type { Inequality } from '../problem';

/** The relative step of the differences that stand in for second derivatives. */
const DIFFERENCE = 1e-6;
/** The same where Gy itself comes from forward differences, whose errors this step divides. */
const SECOND_DIFFERENCE = 1e-3;

/** The Jacobian of x ↦ g(x, x). It is 2 Gy for a symmetric g, which one evaluation shows. */
export function totalJacobianAt(problem: Inequality, { x, g, Gy }: Values): Matrix {
  if (!problem.totalJacobian) return Gy;
  const near = nearby(problem, x, DIFFERENCE / 10);
  const move = combine(1, near, -1, x);
  const errors = axpy(-2, Gy.apply(move), axpy(-1, g, problem.g(near)));
  const slopes = rowSums(Gy);
  const length = norm2(move);
  const allowed = (i: number): number => 1e-6 * length * slopes[i] + 10 * length ** 2 + 1e-14 * Math.abs(g[i]);
  return errors.every((error, i) => Math.abs(error) <= allowed(i)) ? scale(Gy, 2) : problem.totalJacobian(x, g);
}

/**
 * d ↦ S d, where S is the Jacobian of x ↦ Gy(x)ᵀp, by one difference inside Ω. Given a slope μ, it adds (JF − μ I) d.
 * `isCentral` tells how the Gy of `values` was differenced: both ends need the same scheme, for its errors to cancel.
 */
export function curvatureAt(
  problem: Inequality,
  { x, f, g, Gy }: Values,
  p: Float64Array,
  isCentral: boolean,
): (d: Float64Array, slope?: number) => Float64Array {
  const { partialJacobian } = problem;
  const isDifferenced = problem.gSteps !== undefined;
  const force =
    normInf(p) === 0 ? undefined : (isDifferenced && isCentral ? partialJacobian(x, g) : Gy).applyTransposed(p);
  const lengths = scaled(isDifferenced ? SECOND_DIFFERENCE : DIFFERENCE, problem.lengthAt(x));
  return (d, slope) => {
    // Parts do not interact, so each takes its own step.
    const [moves, moved] = [d, times(x, d)].map((values) => largestInPart(problem.parts, values));
    const steps = moves.map((move, j) => (move > 0 ? Math.max(lengths[j], (RESOLVED * moved[j]) / move) / move : 1));
    const image = new Float64Array(x.length);
    if (normInf(d) === 0 || !allFinite(steps)) return image;
    const near = problem.domain.project(combine(1, x, 1, times(steps, d)));
    if (force) combine(1, partialJacobian(near, problem.g(near)).applyTransposed(p), -1, force, image);
    if (slope !== undefined) axpy(1, axpy(-1, f, problem.f(near)), image);
    return image.map((change, j) => change / steps[j] - (slope ?? 0) * d[j]);
  };
}
