// The step of the interior-point methods (S. Mehrotra, "On the implementation of a primal-dual interior point
// method", 1992). Each method brings its own Newton equations.

export interface InteriorStep {
  /** The multiple of the step that reaches the boundary. It may be infinite. */
  readonly toBoundary: number;
}

/**
 * Newton's step, with the factors at hand, towards complementary products of σ times their mean. Given the `affine`
 * step, it also removes `weight` times the second-order error of that.
 */
export type CentringStep<Step> = (sigma: number, affine?: Step, weight?: number) => Step;

/** After an affine step shorter than this, its second-order term is far too large for the step that can be taken. */
const SHORT_AFFINE = 0.1;
/** Far from the path, that term can pin one product to the boundary. A corrected step shorter than this shows it. */
const SHORT_CORRECTED = 0.1;
/** The least centring of the plain step that then competes. */
const PLAIN_SIGMA = 0.3;

/** The affine step sets the centring σ, and supplies the second-order term. */
export function predictAndCorrect<Step extends InteriorStep>(
  stepTo: CentringStep<Step>,
): { step: Step; predicted: number } {
  const affine = stepTo(0);
  const predicted = Math.min(1, affine.toBoundary);
  const sigma = (1 - predicted) ** 3;
  const corrected = stepTo(sigma, affine, predicted < SHORT_AFFINE ? predicted : 1);
  const plain = corrected.toBoundary < SHORT_CORRECTED ? stepTo(Math.max(sigma, PLAIN_SIGMA)) : corrected;
  return { step: plain.toBoundary > corrected.toBoundary ? plain : corrected, predicted };
}

/** The length to take. Near the path, as a long `predicted` step shows, it may go almost to the boundary. */
export function interiorLength({ toBoundary }: InteriorStep, predicted: number): number {
  return Math.min(1, (predicted > 0.5 ? 0.99 : 0.9) * toBoundary);
}

/** A damped step of a full-Newton method goes this part of the way to the boundary. */
export const DAMPING: number = 0.95;

/** The longest step along d that keeps a positive v nonnegative; Infinity if there is no limit. */
export function stepInOrthant(v: Float64Array, d: Float64Array): number {
  let steepest = 0;
  for (let i = 0; i < v.length; i++) if (-d[i] > steepest * v[i]) steepest = -d[i] / v[i];
  return 1 / steepest;
}
