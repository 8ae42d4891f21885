import type { JacobianSource } from '@orthant/derivatives/internal';
import { identity, normInf, scale } from '@orthant/linalg';
import { addTerms, allFinite, combine, concatenate, mapValues, scaled, times } from '@orthant/linalg/internal';
import { chooseUnits } from '../program/units';
import { nearby, type Values } from './kkt-test';
import { linearizedAt } from './linearized';
import { largestInPart, partsOf } from './parts';
import type { Inequality } from './problem';

/** An inequality in the unknowns x / col, with its F and g of order 1. Its multipliers are p / force. */
export interface Rescaled extends Inequality {
  readonly col: Float64Array;
  readonly force: Float64Array;
  /** The caller's values for some of this problem. */
  toCaller(values: Values): Values;
}

/** A cone binds if its g is within this share of its terms from the boundary. */
const BINDING = 1e-7;
/** The relative distance of a point at which Gy shows its whole pattern. */
const GENERIC = 1e-3;

/** −g, with zeros for the cones that bind: what is left of those says nothing of how far x has to move. */
function sidesAt({ cones }: Inequality, { x, g, Gy }: Values): Float64Array {
  const sides = scaled(-1, g);
  const terms = cones.spreadLargest(addTerms(Gy, x, g.map(Math.abs)));
  for (let k = 0; k < cones.count; k++) {
    const head = cones.start[k];
    if (Math.abs(cones.margin(sides, k)) <= BINDING * terms[head]) sides.fill(0, head, cones.start[k + 1]);
  }
  return sides;
}

/** Restates the problem in the units that suit its linearization at the start. They are powers of two, so that is exact. */
export function inOwnUnits(problem: Inequality, start: Values): Rescaled {
  const { domain, gSteps, totalJacobian } = problem;
  const linear = linearizedAt(problem, start);
  const isFinite = [linear.P.value, linear.c, linear.M.value, linear.d].every(allFinite);
  const units = chooseUnits(
    isFinite
      ? { ...linear, d: sidesAt(problem, start) }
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
    (u, gu, central) =>
      scale(source(given(u), over(gu, row), central), row, col);
  const { jacobian } = domain;
  // At the start itself, an entry of Gy may vanish by chance.
  const generic = nearby(problem, start.x, GENERIC);
  const parts = domain.box
    ? partsOf(linear.P, problem.partialJacobian(generic, problem.g(generic)), problem.cones)
    : problem.parts;
  // The units suit the largest part. The others are as much smaller as their values are.
  const sizes = largestInPart(parts, concatenate(times(start.f, weights), times(start.g, row))).subarray(0, x0.length);
  const largest = normInf(sizes);
  const leastLengths = sizes.map((size) => size / largest || 1);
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
    parts,
    lengthAt: (u) => largestInPart(parts, combine(1, u, -1, x0)).map((way, j) => Math.max(way, leastLengths[j])),
    lengths: (u) => over(problem.lengths(given(u)), col),
    gSteps: gSteps && ((u) => over(gSteps(given(u)), col)),
    adaptToNoise: (u) => problem.adaptToNoise(given(u)),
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
