import type { PaperRecord } from '../blocks';

export const achik2025: PaperRecord = {
  matches: 'The paper reports no experiments, so there are no figures to compare.',
  corrections: [
    'The smoothing of |x| is off by as much as 1/√p, not 1/p, so p must be far larger than the paper suggests.',
    'The Jacobian can be indefinite even for a symmetric positive definite M. The step length can then turn negative, which the convergence proof does not allow for; Orthant safeguards it.',
    'The step-length formula (2.16) simplifies to the Barzilai-Borwein quotient and needs no extra product with M.',
  ],
  reasons: {},
};
