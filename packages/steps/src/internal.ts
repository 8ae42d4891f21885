// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { provenConflict, type Conflict } from './certificates/conflict';
export { exactCertificate, ON_BOUNDARY, tangentsAt, type Claim } from './certificates/exact';
export { findConflict } from './certificates/relaxation';
export { ConeOperator } from './cones/cone-operator';
export { Cones, toConeSizes } from './cones/cones';
export { addUnit, jordanProduct, jordanQuotient, stepToBoundary, tailProduct } from './cones/jordan';
export { dualActiveSet } from './dense-qp/dual-active-set';
export { denseQpWork, solveDenseQp, type DenseQp, type DenseQpResult } from './dense-qp/solve';
export { backtrack, dampNewtonStep } from './line-search';
export {
  DAMPING,
  interiorLength,
  predictAndCorrect,
  stepInOrthant,
  type CentringStep,
  type InteriorStep,
} from './predictor-corrector';
export { fischerNewton, type BoxedComplementarity } from './semismooth-newton';
export { cauchyStep, doglegStep, reachBoundary, stepOnBall, type ShiftedModel } from './trust-region/ball';
export { radiusParameters, standardRule, TrustRegion, type RadiusRule, type Trial } from './trust-region/region';
