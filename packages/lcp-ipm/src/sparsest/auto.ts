import { cascade, stage, type Method } from '@orthant/core/internal';
import { lcpCascade } from '../lcp/auto';
import type { Lcp } from '../lcp/setup';
import { shrinkageThresholding } from './methods/shrinkage-thresholding';

/** If the search for few nonzeros fails, any solution serves. */
export const sparsestAuto: Method<Lcp> = cascade({
  ...lcpCascade,
  stages: [stage('shrinkage-thresholding', shrinkageThresholding, { budget: 20_000 }), ...lcpCascade.stages],
});
