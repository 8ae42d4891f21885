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
