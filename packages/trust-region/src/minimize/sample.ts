import type { Bounds } from '@orthant/core/internal';
import type { Profile } from '@orthant/derivatives/internal';
import type { Matrix } from '@orthant/linalg';

/** A point with its value, and the derivatives that have been asked for. */
export interface Sample {
  readonly x: Float64Array;
  readonly value: number;
  gradient?: Float64Array;
  profile?: Profile;
  /** On the face of the bounds: see `onFace`. */
  hessian?: Matrix;
}

/** All that a line search asks of a function. */
export interface Differentiable {
  readonly bounds?: Bounds;
  at(x: Float64Array): Sample;
  gradient(point: Sample): Float64Array;
}
