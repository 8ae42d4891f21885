import type { JacobianSource } from '@orthant/derivatives/internal';
import { identity, normInf, scale } from '@orthant/linalg';
import { allFinite, combine, mapValues, scaled, times } from '@orthant/linalg/internal';
import { chooseUnits } from '../program/units';
import type { Values } from './kkt-test';
import { linearizedAt } from './linearized';
import type { Inequality } from './problem';

/** An inequality in the unknowns x / col, with its F and g of order 1. Its multipliers are p / force. */
export interface Rescaled extends Inequality {
  readonly col: Float64Array;
  readonly force: Float64Array;
  /** The caller's values for some of this problem. */
  toCaller(values: Values): Values;
}

/** Restates the problem in the units that suit its linearization at the start. They are powers of two, so that is exact. */
export function inOwnUnits(problem: Inequality, start: Values): Rescaled {
  const { domain, totalJacobian } = problem;
  const linear = linearizedAt(problem, start);
  const isFinite = [linear.P.value, linear.c, linear.M.value, linear.d].every(allFinite);
  const units = chooseUnits(
    isFinite
      ? linear
      : {
          ...linear,
          P: identity(start.x.length),
          c: start.x.map(() => 0),
          M: mapValues(linear.M, () => 0),
          d: start.g.map(() => 0),
        },
  );
  // A projection is one only if all unknowns share their unit.
  const col = domain.box ? units.col : units.col.map(() => Math.max(...units.col));
  const { row } = units;
  const weights = scaled(1 / units.cost, col);
  const over = (values: Float64Array, by: Float64Array): Float64Array => values.map((value, i) => value / by[i]);
  const given = (u: Float64Array): Float64Array => times(u, col);
  const x0 = over(problem.x0, col);
  const force = scaled(units.cost, row);
  const ofG =
    (source: JacobianSource): JacobianSource =>
    (u, gu) =>
      scale(source(given(u), over(gu, row)), row, col);
  const { jacobian } = domain;
  return {
    x0,
    p0: over(problem.p0, force),
    cones: problem.cones,
    domain: {
      project: (v) => over(domain.project(given(v)), col),
      jacobian: jacobian && ((v, u) => jacobian(given(v), given(u))),
    },
    f: (u, out) => times(problem.f(given(u)), weights, out),
    g: (u, out) => times(problem.g(given(u)), row, out),
    fJacobian: (u, fu) => scale(problem.fJacobian(given(u), over(fu, weights)), weights, col),
    partialJacobian: ofG(problem.partialJacobian),
    totalJacobian: totalJacobian && ofG(totalJacobian),
    lengthAt: (u) => Math.max(1, normInf(combine(1, u, -1, x0))),
    col,
    force,
    toCaller: ({ x, f, g, Gy }) => ({
      x: given(x),
      f: over(f, weights),
      g: over(g, row),
      Gy: scale(
        Gy,
        row.map((unit) => 1 / unit),
        col.map((unit) => 1 / unit),
      ),
    }),
  };
}
