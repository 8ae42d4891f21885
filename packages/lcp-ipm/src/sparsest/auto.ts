import { cascade, stage, type Method } from '@orthant/core/internal';
import { lcpCascade } from '../lcp/auto';
import { byBlocks } from '../lcp/blocks';
import type { Lcp } from '../lcp/setup';
import { shrinkageThresholding } from './methods/shrinkage-thresholding';

/** One threshold cannot suit blocks of different sizes, so each is solved alone. If the search for few nonzeros fails, any solution serves. */
export const sparsestAuto: Method<Lcp> = cascade({
  ...lcpCascade,
  stages: byBlocks(
    () => sparsestAuto,
    [
      stage('shrinkage-thresholding', shrinkageThresholding, {
        when: ['there are several variables', ({ q }) => q.length > 1],
        budget: 20_000,
      }),
      ...lcpCascade.stages,
    ],
  ),
});
