import { cascade, stage, type Method } from '@orthant/core/internal';
import { lagrangian } from './methods/augmented-lagrangian';
import { inOwnUnitsSteps } from './methods/in-own-units';
import type { StartedInequality } from './setup';

export const auto: Method<StartedInequality> = cascade({
  stages: [
    {
      method: 'augmented-lagrangian',
      note: 'in units that suit the problem at x0, until x has settled',
      budget: lagrangian.maxIterations,
      patience: lagrangian.patience,
      iterate: inOwnUnitsSteps,
    },
    // One unit of F for the whole problem suits no part of it if the parts differ greatly in size.
    stage('augmented-lagrangian', lagrangian, { note: 'in the given units' }),
  ],
});
