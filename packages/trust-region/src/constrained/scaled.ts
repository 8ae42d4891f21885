import { diagonalOf, scale, toDense, type DenseMatrix } from '@orthant/linalg';
import { addTerms, magnitudes, mapValues, sum, times } from '@orthant/linalg/internal';
import type { Linearized } from './points';
import type { Program } from './setup';

/** The first-order data of a small program, for unknowns in `units` and with each constraint's gradient of length 1. */
export interface Scaled {
  readonly gradient: Float64Array;
  readonly J: DenseMatrix;
  readonly c: Float64Array;
  /** What each constraint has been multiplied by. */
  readonly weights: Float64Array;
}

export function rowOf({ data, cols }: DenseMatrix, i: number): Float64Array {
  return data.subarray(i * cols, (i + 1) * cols);
}

/** The length of each constraint's gradient for unknowns in `units`, or if that is 0, its value. */
export function rowLengths({ c, J }: Linearized, units: Float64Array): Float64Array {
  const squares = addTerms(
    mapValues(scale(J, 1, units), (entry) => entry * entry),
    units.map(() => 1),
    new Float64Array(c.length),
  );
  return squares.map((square, i) => Math.sqrt(square) || Math.abs(c[i]) || 1);
}

/** What a move by its unit does to f, on average over the unknowns that it matters to, by slope and by curvature. */
export function objectiveSize(program: Program, point: Linearized): number {
  const units = program.unitsAt(point.x);
  const curvatures = magnitudes(diagonalOf(program.hessianAt(point, new Float64Array(point.c.length))));
  const effects = units
    .map((unit, j) => unit * (Math.abs(point.gradient[j]) + (curvatures[j] * unit || 0)))
    .filter((effect) => effect > 0);
  return sum(effects) / effects.length || Math.abs(point.value) || 1;
}

export function scaledAt(point: Linearized, units: Float64Array): Scaled {
  const weights = rowLengths(point, units).map((length) => 1 / length);
  return {
    gradient: times(point.gradient, units),
    J: toDense(scale(point.J, weights, units)),
    c: times(point.c, weights),
    weights,
  };
}
