import { cascade, outOfMemory, stage, type Condition, type Method } from '@orthant/core/internal';
import { dampedSteps } from './methods/damped';
import { direct } from './methods/direct';
import { krylov } from './methods/krylov';
import { hss, snss } from './methods/swept';
import type { NonlinearSystem } from './setup';

/** Sweeps that need more iterations than this do not suit the Jacobian, or its units. */
const SWEPT_BUDGET = 50;
/** Newton's method comes down an exponential by a factor of e a step, and doubles span about e⁷⁰⁰. */
const DAMPED_BUDGET = 750;
/** A damped path may raise ‖F‖ for long before it falls. */
const DAMPED_PATIENCE = 50;

const fits: Condition<NonlinearSystem> = [
  'the Jacobian and its factors fit in memory',
  (_, endings) => !outOfMemory(endings),
];

export const auto: Method<NonlinearSystem> = cascade<NonlinearSystem>({
  stages: [
    stage('modified-newton-snss', snss, { budget: SWEPT_BUDGET }),
    stage('modified-newton-direct', direct, { when: fits }),
    stage('modified-newton-hss', hss, { when: fits, budget: SWEPT_BUDGET }),
    {
      method: 'modified-newton-direct',
      note: 'with one damped correction per Jacobian, and differences that suit the noise of f',
      when: fits,
      budget: DAMPED_BUDGET,
      patience: DAMPED_PATIENCE,
      iterate: dampedSteps,
    },
    stage('modified-newton-gmres', krylov, {
      when: ['the Jacobian or its factors do not fit in memory', (_, endings) => outOfMemory(endings)],
    }),
  ],
  settle: (_problem, _endings, run) => (run.judgeBest()?.accepted ? { status: 'converged' } : undefined),
});
