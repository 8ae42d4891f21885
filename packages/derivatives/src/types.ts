import type { MatrixInput } from '@orthant/linalg';

/** The derivative of a vector function: entry (i, j) is ∂Fᵢ/∂xⱼ. It may overwrite `x` and reuse its result. */
export type JacobianFunction = (x: Float64Array) => MatrixInput;

/** A function with one value. It may overwrite `x`. */
export type ScalarFunction = (x: Float64Array) => number;
