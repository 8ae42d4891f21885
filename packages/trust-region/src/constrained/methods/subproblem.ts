// The quadratic program of a step, in scaled unknowns and constraints.
import type { Bounds, Work } from '@orthant/core/internal';
import { DenseMatrix, normInf } from '@orthant/linalg';
import { concatenate, scaled } from '@orthant/linalg/internal';
import { denseQpWork } from '@orthant/steps/internal';
import { rowOf, type Scaled } from '../scaled';

export interface Direction {
  readonly step: Float64Array;
  readonly multipliers: Float64Array;
  /** Whether the linearized constraints could not be met, so that the multipliers are mere penalties. */
  readonly isElastic: boolean;
}

/** The weight of a squared violation, over the size of the objective's terms. */
const PENALTY = 1e7;
/** Multipliers of this size beside the objective come from constraints that are dependent but for the errors of differences. */
const HUGE_MULTIPLIER = 1e6;

function* solveRows(
  P: Float64Array,
  gradient: Float64Array,
  J: DenseMatrix,
  c: Float64Array,
  equalities: number,
  bounds: Bounds,
): Work<Omit<Direction, 'isElastic'> | undefined> {
  const split = equalities * J.cols;
  const sides = scaled(-1, c);
  const { status, x, y, z } = yield* denseQpWork({
    P,
    c: gradient,
    A: J.data.subarray(0, split),
    b: sides.subarray(0, equalities),
    G: J.data.subarray(split),
    h: sides.subarray(equalities),
    bounds,
  });
  return status === 'solved' ? { step: x, multipliers: concatenate(y, z) } : undefined;
}

/** With a slack e for each constraint that fails, or is an equality, at the cost of ½ weight ‖e‖². It always has a solution. */
function* solveElastic(
  B: DenseMatrix,
  { gradient, J, c }: Scaled,
  equalities: number,
  bounds: Bounds,
  weight: number,
): Work<Omit<Direction, 'isElastic'> | undefined> {
  const n = gradient.length;
  const soft = [...c.keys()].filter((i) => i < equalities || c[i] > 0);
  const order = n + soft.length;
  const P = new DenseMatrix(order, order);
  const wide = new DenseMatrix(J.rows, order);
  for (let j = 0; j < n; j++) P.data.set(rowOf(B, j), j * order);
  for (let i = 0; i < J.rows; i++) wide.data.set(rowOf(J, i), i * order);
  soft.forEach((i, k) => {
    P.data[(n + k) * (order + 1)] = weight;
    wide.data[i * order + n + k] = -1;
  });
  const padded = (values: Float64Array, fill: number): Float64Array =>
    concatenate(values, new Float64Array(soft.length).fill(fill));
  const found = yield* solveRows(P.data, padded(gradient, 0), wide, c, equalities, {
    lower: padded(bounds.lower, -Infinity),
    upper: padded(bounds.upper, Infinity),
  });
  return found && { ...found, step: found.step.slice(0, n) };
}

/** Minimizes gᵀd + ½ dᵀB d subject to the linearized constraints, or if those conflict, their squared violation as well. */
export function* findDirection(
  B: DenseMatrix,
  model: Scaled,
  equalities: number,
  bounds: Bounds,
): Work<Direction | undefined> {
  const size = Math.max(normInf(model.gradient), normInf(B.data));
  const exact = yield* solveRows(B.data, model.gradient, model.J, model.c, equalities, bounds);
  if (exact && normInf(exact.multipliers) < HUGE_MULTIPLIER * size) return { ...exact, isElastic: false };
  const elastic = yield* solveElastic(B, model, equalities, bounds, PENALTY * size);
  return elastic && { ...elastic, isElastic: normInf(elastic.multipliers) > Math.sqrt(HUGE_MULTIPLIER) * size };
}
