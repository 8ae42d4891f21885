// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { innerSweepParameters, sweepRoughly, type InnerSweeps } from './inner-sweeps';
export { references } from './references';
export { mixedType, mixedTypeParameters, overrelaxation, type MixedType } from './relaxation';
export { isEnding, type Sweeper } from './sweeper';
export { triangularMatrix, triangularSweeper, type TriangularPart } from './triangular';
export {
  generalizedParameters,
  meanDiagonal,
  shiftedParameters,
  TwoStepSplitting,
  type Generalized,
  type Shifted,
  type TwoStep,
} from './two-step';
