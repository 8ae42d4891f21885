import { cascade, stage, type Method, type Plan, type Stage } from '@orthant/core/internal';
import { mayBeDefinite } from '../factor/linear-solver';
import { isMatrix } from '../matrix/input';
import { isSymmetric } from '../matrix/structure';
import { cgMethod, gmresMethod, lsqrMethod, MAX_ITERATIONS, minresMethod, type Preconditioned } from './methods/rows';
import type { LinearSystem } from './setup';

/** In exact arithmetic n steps suffice; rounding may ask for several times as many. */
const limits: Plan<LinearSystem> = {
  budget: [`1000 + 10 n, up to ${MAX_ITERATIONS}`, ({ A }) => Math.min(MAX_ITERATIONS, 1000 + 10 * A.rows)],
  patience: 500,
};
const incomplete: Preconditioned = { preconditioner: 'incomplete' };

function isSymmetricMatrix({ A }: LinearSystem): boolean {
  return isMatrix(A) && isSymmetric(A);
}

export const krylovStages: readonly Stage<LinearSystem>[] = [
  stage('cg', cgMethod, {
    ...limits,
    with: incomplete,
    when: ['A is a symmetric matrix with a positive diagonal', ({ A }) => isMatrix(A) && mayBeDefinite(A)],
  }),
  stage('gmres', gmresMethod, {
    ...limits,
    with: incomplete,
    when: ['A is any other square matrix', ({ A }) => isMatrix(A) && A.rows === A.cols && !mayBeDefinite(A)],
  }),
  stage('minres', minresMethod, { ...limits, when: ['A is a symmetric matrix', isSymmetricMatrix] }),
  {
    when: ['A is not a symmetric matrix', (system: LinearSystem): boolean => !isSymmetricMatrix(system)],
    stages: [
      stage('gmres', gmresMethod, { ...limits, when: ['A is square', ({ A }) => A.rows === A.cols] }),
      stage('lsqr', lsqrMethod, {
        ...limits,
        when: ['A is not square, or has a transpose', ({ A }) => A.rows !== A.cols || A.applyTransposed !== undefined],
      }),
    ],
  },
];

export const auto: Method<LinearSystem> = cascade({ stages: krylovStages });
