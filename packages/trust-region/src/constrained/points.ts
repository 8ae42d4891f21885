import type { Matrix } from '@orthant/linalg';
import type { Sample } from '../minimize/sample';

/** A point with the values of f and of the constraints. Its value is NaN if any of them is not finite. */
export interface Station extends Sample {
  readonly c: Float64Array;
}

export interface Linearized extends Station {
  readonly gradient: Float64Array;
  readonly J: Matrix;
}

/** Where a stage has led, which need not be the best point. It has multipliers if it is next to a minimum. */
export interface Reached {
  point: Station;
  multipliers?: Float64Array;
}
