export { checkJacobian, type JacobianCheck, type JacobianMismatch } from './check';
export {
  colourColumns,
  detectSparsity,
  estimateGradient,
  estimateHessian,
  estimateJacobian,
  estimateJacobianProduct,
  type GradientOptions,
  type HessianOptions,
  type JacobianOptions,
} from './estimates';
export type { BoundOptions } from './input';
export type { JacobianFunction, ScalarFunction } from './types';
