import { cascade, stage, type Method } from '@orthant/core/internal';
import { interiorPoint } from './methods/interior-point';
import { kernelFullNewton } from './methods/kernel-full-newton';
import type { WeightedSystem } from './system';

export const auto: Method<WeightedSystem> = cascade({
  stages: [
    stage('interior-point', interiorPoint),
    { note: 'a search for a certificate', inquire: (system) => system.refute() },
    stage('kernel-full-newton', kernelFullNewton, { with: { direction: 'classical' }, patience: 100 }),
  ],
});
