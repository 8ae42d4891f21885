// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { findCouplings } from './couplings';
export { symmetricPart } from './estimates';
export { measureNoise } from './noise';
export { differenceOperator } from './product';
export { endsInStair, runawayColumn, type Sample } from './roots/fading';
export { followRoots, type Samples } from './roots/follow';
export { RootTest } from './roots/test';
export { confined, profileOf, smoothCurvature, toScalarFunction, type Profile } from './scalar';
export { hessianOf, sparseHessians, weightedHessian } from './second-differences';
export { jacobianSource, loadJacobian, summarizeJacobian, type ForeseeingSource, type JacobianSource } from './source';
export { checkJacobianInput, JacobianStructure, toJacobian, type CheckedJacobian } from './structure';
