import { cascade, stage, type Method } from '@orthant/core/internal';
import { interiorPoint } from './methods/interior-point';
import { kernelFullNewton } from './methods/kernel-full-newton';
import type { WeightedSystem } from './system';

export const auto: Method<WeightedSystem> = cascade({
  stages: [
    stage('interior-point', interiorPoint),
    { note: 'a search for a certificate', inquire: (system) => system.refute() },
    {
      method: 'interior-point',
      note: 'finished by Newton steps that each run the auto of solveLcp',
      *iterate(system, run) {
        yield run.best && system.rescue && (yield* system.rescue(run.best));
      },
    },
    stage('kernel-full-newton', kernelFullNewton, { with: { direction: 'classical' }, patience: 100 }),
  ],
});
