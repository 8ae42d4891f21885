export { toDense, toMlMatrix, toSparse } from './matrix/convert';
export { DenseMatrix } from './matrix/dense-matrix';
export { toMatrix } from './matrix/input';
export { matrixNorm } from './matrix/norms';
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
export type { LinearOperator, Matrix, MatrixInput, MlMatrixLike, Triplets } from './matrix/types';
export { norm2, normInf } from './vector';
export type { FactorizationFailure } from './factor/factors';
export { analyze, factorize, type Analysis, type Factorization, type FactorizeOptions } from './factor/factorize';
export { factorizeQr, type QrFactorization } from './factor/qr';
export { kernelBackend } from './kernels/workspace';
export {
  estimateEigenvalueRange,
  estimateNorm2,
  estimateSpectralRadius,
  type EigenvalueRange,
  type EstimateOptions,
} from './krylov/estimates';
export type { KrylovProblem } from './krylov/linear-system';
export { krylovMethods, solveKrylov, solveKrylovAsync, type KrylovOptions } from './krylov/solve-krylov';
export { multiply } from './matrix/product';
