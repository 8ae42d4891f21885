import { norm2, scale, toDense, type DenseMatrix } from '@orthant/linalg';
import { times } from '@orthant/linalg/internal';
import type { Linearized } from './setup';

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

export function scaledAt(point: Linearized, units: Float64Array): Scaled {
  const inUnits = toDense(scale(point.J, 1, units));
  const weights = point.c.map((value, i) => 1 / (norm2(rowOf(inUnits, i)) || Math.abs(value) || 1));
  return { gradient: times(point.gradient, units), J: scale(inUnits, weights), c: times(point.c, weights), weights };
}
