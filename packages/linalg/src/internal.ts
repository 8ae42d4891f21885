// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { equationName, rowsAt, untilRowsHold, withIdleAtZero, type Equations } from './backward-error/equations';
export { refine, type Refinement } from './backward-error/refinement';
export {
  backwardError,
  DATA_ROUNDING,
  judgeRows,
  ROUNDING_ERROR,
  sizesOnOffer,
  termsOf,
  type Rows,
} from './backward-error/rows';
export { addTerms } from './backward-error/terms';
export { searchColumns } from './factor/column-search';
export { isDefinite } from './factor/definite';
export { negativeEigenvalues } from './factor/inertia';
export { mayBeDefinite, type LinearSolver } from './factor/linear-solver';
export { linearSolver } from './factor/solver-of-run';
export { productForm } from './factor/product-form';
export { PivotedQr } from './factor/qr';
export { solveSmall } from './factor/small';
export { dominantChain, solveChain, type Chain } from './factor/chain';
export { solveToRounding, type Refined } from './factor/to-rounding';
export { RowSweeps } from './kernels/row-sweeps';
export { selectKernels } from './kernels/workspace';
export { krylovStages, multigridStage, settleAtRounding } from './krylov/auto';
export { judgeLinear, linearDefect, linearResidual } from './krylov/judge';
export { iterateKrylov, residualOf, type Krylov, type Precondition } from './krylov/krylov';
export { cg } from './krylov/methods/cg';
export { gmres, orthonormalize } from './krylov/methods/gmres';
export { lsqr } from './krylov/methods/lsqr';
export { checkSystem, type CheckedSystem } from './krylov/problem';
export { linearEquations, loadSystem, type LinearSystem } from './krylov/setup';
export { solveByCg } from './krylov/solve-by-cg';
export { krylovTable } from './krylov/table';
export { accumulate, forEachEntry, fromTriplets, SparseBuilder } from './matrix/assemble';
export { coupledRows, forEachInRow, hasRows, independentBlocks } from './matrix/blocks';
export { fromInterleaved, isComplex, toInterleaved, toRealForm } from './matrix/complex';
export { allocateDense, compact } from './matrix/convert';
export { allFinite, asMatrix, isMatrix, isOperator, toOperator, valuesOf } from './matrix/input';
export { haveSameEntries, haveSamePattern, toCoefficient } from './matrix/kept';
export { rowSums } from './matrix/norms';
export { readEntries, scaleOperator } from './matrix/operators';
export { formingGram, gram, longRows } from './matrix/product';
export { RowView } from './matrix/row-view';
export { checkShape, checkSquare } from './matrix/shape';
export { withValues } from './matrix/sparse-matrix';
export { range } from './matrix/structure';
export { mapValues } from './matrix/sums';
export type { Operator } from './matrix/types';
export { prefersMultigrid } from './multigrid/choice';
export { RowKernels } from './multigrid/kernels';
export { MultigridSolver } from './multigrid/solver';
export { Partition } from './partition';
export type { Scaling } from './scaling/for-factors';
export { balanceMeans, balancingMeans, balancingTogether, isBadlyScaled, sumOfSizes } from './scaling/means';
export { balanceLargest } from './scaling/ruiz';
export { LARGEST_ENTRY, scalePairs } from './scaling/symmetric';
export { arnoldiRadius, findingLanczosRange, findingNorm2, operatorNorm2 } from './spectrum/estimates';
export {
  axpy,
  combine,
  concatenate,
  dot,
  isSafeSquare,
  magnitudes,
  nearestPowerOfTwo,
  probeVector,
  scaled,
  sum,
  times,
} from './vector';
