import { ifItFits } from '@orthant/core/internal';
import { identity, norm2, scale, toSparse } from '@orthant/linalg';
import { axpy, combine, scaled } from '@orthant/linalg/internal';
import type { Data } from '../program/problem';
import { nearby, type Values } from './kkt-test';
import type { Inequality } from './problem';

/** The relative distance over which the mean slope is taken. */
const SLOPE_STEP = 1e-6;

/** A mean slope μ of F near x. Then μ I stands in for a Jacobian that cannot fit. */
export function meanSlope(problem: Inequality, { x, f }: Values): number {
  const near = nearby(problem, x, SLOPE_STEP);
  const slope = norm2(axpy(-1, f, problem.f(near))) / norm2(combine(1, near, -1, x));
  return Number.isFinite(slope) ? slope : 0;
}

/** The cone program whose optimality conditions agree with those of the inequality, to first order in the move from x. */
export function linearizedAt(problem: Inequality, values: Values): Data {
  const { x, f, g, Gy } = values;
  const J = ifItFits(() => toSparse(problem.fJacobian(x, f))) ?? scale(identity(x.length), meanSlope(problem, values));
  return { P: J, c: f, M: toSparse(Gy), d: scaled(-1, g), cones: problem.cones };
}
