export { analyze, factorize, type Analysis, type Factorization, type FactorizeOptions } from './factor/factorize';
export type { FactorizationFailure } from './factor/factored-matrix';
export { factorizeQr, type QrFactorization } from './factor/qr';
export { kernelBackend } from './kernels/workspace';
export type { KrylovProblem } from './krylov/problem';
export { krylovMethods, solveKrylov, solveKrylovAsync, type KrylovOptions } from './krylov/solve';
export { SparseBuilder } from './matrix/builder';
export { toDense, toMlMatrix, toSparse } from './matrix/convert';
export { DenseMatrix } from './matrix/dense-matrix';
export { toMatrix } from './matrix/input';
export { matrixNorm } from './matrix/norms';
export { multiply } from './matrix/product';
export { SparseMatrix } from './matrix/sparse-matrix';
export {
  blockMatrix,
  diagonalMatrix,
  diagonalOf,
  identity,
  isSymmetric,
  kronecker,
  submatrix,
  transpose,
  triangle,
} from './matrix/structure';
export { add, scale, shift } from './matrix/sums';
export type { Triplets } from './matrix/triplets';
export type { LinearOperator, Matrix, MatrixInput, MlMatrixLike } from './matrix/types';
export {
  estimateEigenvalueRange,
  estimateNorm2,
  estimateSpectralRadius,
  type EigenvalueRange,
  type EstimateOptions,
} from './spectrum/estimates';
export { norm2, normInf } from './vector';
