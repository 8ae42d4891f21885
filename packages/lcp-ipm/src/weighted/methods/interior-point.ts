import type { Method } from '@orthant/core/internal';
import { combine, times } from '@orthant/linalg/internal';
import { interiorLength, predictAndCorrect } from '@orthant/steps/internal';
import { advance, NewtonSystem, type Direction, type WeightedSystem } from '../system';

/** Without some centring, a product whose weight is zero would reach the boundary before the others settle. */
const LEAST_SIGMA = 0.01;
/** A product within this share of its weight has met it. */
const MET = 1e-8;

/**
 * The mean by which the products x ∘ s exceed their weights. It takes the place of the mean product. What a large weight
 * leaves by rounding does not count, or the small ones would never be reached.
 */
function meanExcess(shortfall: Float64Array, weights: Float64Array): number {
  return shortfall.reduce((total, value, j) => total + Math.max(0, -value - MET * weights[j]), 0) / shortfall.length;
}

export const interiorPoint: Method<WeightedSystem> = {
  summary: 'A predictor-corrector method that needs no feasible start.',
  recurrence: String.raw`s \circ \Delta x + x \circ \Delta s = w + \sigma\mu - x \circ s - \Delta x^{a} \circ \Delta s^{a}`,
  converges: 'In practice, whenever a solution exists.',
  reference: 'After F. A. Potra, "Weighted complementarity problems: a new paradigm for computing equilibria", 2012',
  parameters: {},
  maxIterations: 300,
  patience: 50,
  *iterate(system) {
    const state = system.start();
    const { weights } = system;
    const { x, s } = state;
    const newton = new NewtonSystem(system, state);
    const r = new Float64Array(x.length);
    if (system.given) yield system.given();
    for (;;) {
      yield yield* system.point(state);
      if (!(yield* newton.factor())) return { status: 'singular' };
      const mu = meanExcess(combine(1, weights, -1, times(x, s, r), r), weights);
      const { step, predicted } = predictAndCorrect<Direction>((sigma, affine, weight = 0) => {
        if (sigma === 0 && !affine) return newton.direction(r, 1);
        const lift = Math.max(LEAST_SIGMA, sigma) * mu;
        return newton.direction(r.map((value, i) => value + lift - (affine ? weight * affine.x[i] * affine.s[i] : 0)));
      });
      advance(state, step, interiorLength(step, predicted));
    }
  },
};
