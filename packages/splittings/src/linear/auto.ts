import { cascade, stage, type Method } from '@orthant/core/internal';
import { isMatrix, krylovStages, multigridStage, settleAtRounding } from '@orthant/linalg/internal';
import { direct } from './methods/direct';
import type { System } from './setup';

export const auto: Method<System> = cascade<System>({
  stages: [
    multigridStage,
    stage('direct', direct, { when: ['A is a matrix', ({ A }) => isMatrix(A)] }),
    ...krylovStages,
  ],
  settle: settleAtRounding,
  // That A is singular says more than the stall of a Krylov method on it.
  giveUp: (_, endings) => endings.find(({ status }) => status === 'singular'),
});
