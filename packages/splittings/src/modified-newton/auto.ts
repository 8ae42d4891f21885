import { cascade, outOfMemory, stage, type Method } from '@orthant/core/internal';
import { krylov } from './methods/krylov';
import { hss, snss } from './methods/swept';
import type { NonlinearSystem } from './setup';

export const auto: Method<NonlinearSystem> = cascade<NonlinearSystem>({
  stages: [
    stage('modified-newton-snss', snss),
    stage('modified-newton-hss', hss, {
      when: ['the Jacobian and its factors fit in memory', (_, endings) => !outOfMemory(endings)],
    }),
    stage('modified-newton-gmres', krylov, {
      when: ['the Jacobian or its factors do not fit in memory', (_, endings) => outOfMemory(endings)],
    }),
  ],
});
