import { cascade, stage, type Method } from '@orthant/core/internal';
import { lagrangian } from './methods/augmented-lagrangian';
import type { StartedInequality } from './setup';

export const auto: Method<StartedInequality> = cascade({ stages: [stage('augmented-lagrangian', lagrangian)] });
