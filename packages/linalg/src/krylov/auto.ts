import {
  cascade,
  roundingLimit,
  stage,
  type Ending,
  type Endings,
  type Method,
  type Plan,
  type Run,
  type Stage,
  type Steps,
} from '@orthant/core/internal';
import { mayBeDefinite } from '../factor/linear-solver';
import { isMatrix } from '../matrix/input';
import { looksSymmetric } from '../matrix/operators';
import type { SparseMatrix } from '../matrix/sparse-matrix';
import { isSymmetric } from '../matrix/structure';
import type { Operator } from '../matrix/types';
import { isBadlyScaled } from '../scaling/means';
import { prefersMultigrid } from '../multigrid/choice';
import { multigridFor } from '../multigrid/hierarchy';
import { quickened, whileOnPace } from '../multigrid/solver';
import { balancedSystem } from './balance';
import { cg } from './methods/cg';
import { gmres } from './methods/gmres';
import { cgMethod, gmresMethod, lsqrMethod, minresMethod, type Preconditioned } from './methods/rows';
import type { LinearSystem } from './setup';
import { enoughSteps, krylovSteps, MAX_ITERATIONS } from './steps';

const limits: Plan<LinearSystem> = { budget: [`1000 + 10 n, up to ${MAX_ITERATIONS}`, enoughSteps], patience: 500 };
const incomplete: Preconditioned = { preconditioner: 'incomplete' };

/** A condition on the A that the methods work on. */
function whenA(words: string, holds: (A: Operator) => boolean): Plan<LinearSystem> {
  return { ...limits, when: [`A ${words}`, (system) => holds((system.balanced ?? system).A)] };
}

const isSquare = (A: Operator): boolean => A.rows === A.cols;
const isSymmetricMatrix = (A: Operator): boolean => isMatrix(A) && isSymmetric(A);

const methods: readonly Stage<LinearSystem>[] = [
  stage('cg', cgMethod, {
    ...whenA('is a symmetric matrix with a positive diagonal', (A) => isMatrix(A) && mayBeDefinite(A)),
    with: incomplete,
  }),
  stage('gmres', gmresMethod, {
    ...whenA('is any other square matrix', (A) => isMatrix(A) && isSquare(A) && !mayBeDefinite(A)),
    with: incomplete,
  }),
  stage(
    'minres',
    minresMethod,
    whenA('is symmetric', (A) => (isMatrix(A) ? isSymmetric(A) : isSquare(A) && looksSymmetric(A))),
  ),
  stage(
    'gmres',
    gmresMethod,
    whenA('is square, and no symmetric matrix', (A) => isSquare(A) && !isSymmetricMatrix(A)),
  ),
  stage(
    'lsqr',
    lsqrMethod,
    whenA(
      'is not square, or has a transpose and is no symmetric matrix',
      (A) => !isSquare(A) || (A.applyTransposed !== undefined && !isSymmetricMatrix(A)),
    ),
  ),
];

/** A rectangular system is first taken as given, since scaling would change which solution has the least norm. */
const needsBalance = ({ A }: LinearSystem): boolean => isSquare(A) && isBadlyScaled(A);

const isTakenAsGiven = (system: LinearSystem): boolean => !needsBalance(system);
const mayGainByBalance = ({ A }: LinearSystem): boolean => !isMatrix(A) || isBadlyScaled(A);

export const krylovStages: readonly Stage<LinearSystem>[] = [
  { when: ['A is well scaled, or not square', isTakenAsGiven], stages: methods },
  {
    when: ['A is badly scaled, or an operator', mayGainByBalance],
    from: ['x0, with the rows and columns equilibrated', balancedSystem],
    stages: methods,
  },
  { when: ['A is square and badly scaled', needsBalance], stages: methods },
];

function* multigridSteps(system: LinearSystem, symmetric: boolean, run: Run): Steps {
  const A = system.A as SparseMatrix;
  const multigrid = yield* multigridFor(A, symmetric, run);
  if (!multigrid) return undefined;
  const { precondition, operator = quickened(A) } = multigrid;
  return yield* krylovSteps(whileOnPace(symmetric ? cg : gmres, operator), system, { precondition }, run);
}

interface Diffusion extends LinearSystem {
  readonly symmetric?: boolean;
}

function withMultigrid(symmetric: boolean): Stage<Diffusion> {
  return {
    method: symmetric ? 'cg' : 'gmres',
    note: 'with preconditioner multigrid, while it converges fast',
    when: [symmetric ? 'A is symmetric' : 'it is not', (system) => system.symmetric === symmetric],
    iterate: (system, run) => multigridSteps(system, symmetric, run),
  };
}

export const multigridStage: Stage<Diffusion> = {
  from: [
    'x0, if A is real, sparse and like diffusion, and its factors would fill',
    (system: Diffusion, run: Run): Diffusion[] =>
      !system.complex && prefersMultigrid(system.A, run) ? [{ ...system, symmetric: isSymmetricMatrix(system.A) }] : [],
  ],
  stages: [/* @__PURE__ */ withMultigrid(true), /* @__PURE__ */ withMultigrid(false)],
};

/** Once only rounding is left in every row, no other method could do better. */
export function settleAtRounding(_: LinearSystem, endings: Endings): Ending | undefined {
  return endings.find((ending) => ending === roundingLimit);
}

export const auto: Method<LinearSystem> = cascade({
  stages: [multigridStage, ...krylovStages],
  settle: settleAtRounding,
});
