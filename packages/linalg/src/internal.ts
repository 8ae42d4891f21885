// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { accumulate, forEachEntry, fromTriplets, fromUnsortedRows, SparseBuilder } from './matrix/assemble';
export { fromInterleaved, isComplex, toInterleaved, toRealForm } from './matrix/complex';
export { allocateDense, compact } from './matrix/convert';
export { allFinite, asMatrix, isMatrix, isOperator, toOperator, valuesOf } from './matrix/input';
export { columnSums, rowSums } from './matrix/norms';
export { checkShape, checkSquare } from './matrix/shape';
export { findEntry, withValues } from './matrix/sparse-matrix';
export { range } from './matrix/structure';
export type { Operator } from './matrix/types';
export { axpy, combine, dot, isSafeSquare, nearestPowerOfTwo, scaled, sum, times } from './vector';
