import type { Profile } from '@orthant/derivatives/internal';
import type { Matrix } from '@orthant/linalg';

/** A point with its value, and the derivatives that have been asked for. */
export interface Sample {
  readonly x: Float64Array;
  readonly value: number;
  gradient?: Float64Array;
  profile?: Profile;
  hessian?: Matrix;
}

/** All that a line search asks of a function. */
export interface Differentiable {
  at(x: Float64Array): Sample;
  gradient(point: Sample): Float64Array;
}
