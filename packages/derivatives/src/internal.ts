// For the other Orthant packages only: nothing here is covered by the compatibility promise.
export { symmetricPart } from './estimates';
export { differenceOperator } from './product';
export { confined, hessianOf, profileOf, smoothCurvature, toScalarFunction, type Profile } from './scalar';
export { jacobianSource, summarizeJacobian, toJacobian, type JacobianSettings, type JacobianSource } from './source';
