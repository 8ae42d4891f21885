import { InputError } from '@orthant/core';
import {
  positiveCount,
  type Ending,
  type Method,
  type ParameterTable,
  type Run,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { toSparse } from '../../matrix/convert';
import { isMatrix, toOperator } from '../../matrix/input';
import { checkShape, checkSquare } from '../../matrix/shape';
import { isSymmetric } from '../../matrix/structure';
import type { LinearOperator } from '../../matrix/types';
import { multigridFor } from '../../multigrid/hierarchy';
import type { Krylov, Precondition } from '../krylov';
import { linearResidual } from '../judge';
import { diagonalPreconditioner, incompletePreconditioner } from '../preconditioners';
import type { LinearSystem } from '../setup';
import { krylovSteps, MAX_ITERATIONS } from '../steps';
import { cg } from './cg';
import { DEFAULT_RESTART, gmres } from './gmres';
import { lsqr } from './lsqr';
import { minres } from './minres';

export type Preconditioned = {
  readonly preconditioner: 'none' | 'diagonal' | 'incomplete' | 'multigrid' | LinearOperator;
};

const preconditioned: ParameterTable<Preconditioned> = {
  preconditioner: {
    type: 'choice',
    choices: ['none', 'diagonal', 'incomplete', 'multigrid'],
    orOperator: true,
    default: 'none',
    description:
      'The diagonal of A, its incomplete LU or Cholesky factors, a cycle of algebraic multigrid, or an operator that applies M⁻¹.',
  },
};

/** The residual of a short recurrence can rise for long stretches on an ill-conditioned matrix. */
const PATIENCE = 2000;

const NO_HIERARCHY: Ending = {
  status: 'stalled',
  message: 'A does not suit multigrid: it has a zero on its diagonal, is indefinite, or does not coarsen.',
  advice: "Try the preconditioner 'incomplete', or a factorization.",
};

function* preconditionerFor(
  system: LinearSystem,
  { preconditioner }: Preconditioned,
  definite: boolean,
  run: Run,
): Work<Precondition | Ending | undefined> {
  const { A } = system.balanced ?? system;
  checkSquare(A, 'A');
  if (definite && isMatrix(A) && !isSymmetric(A, 1e-12))
    throw new InputError('A must be symmetric for cg and minres; use gmres.');
  if (preconditioner === 'none') return undefined;
  if (typeof preconditioner === 'object') {
    const inverse = toOperator(preconditioner, 'preconditioner');
    checkShape(inverse, 'preconditioner', A.rows, A.rows);
    return (r, out) => inverse.apply(r, out);
  }
  if (!isMatrix(A))
    throw new InputError(`The preconditioner '${preconditioner}' needs the entries of A, but A is an operator.`);
  if (preconditioner === 'diagonal') return diagonalPreconditioner(A, definite);
  if (preconditioner === 'multigrid')
    return (yield* multigridFor(toSparse(A), definite || isSymmetric(A), run))?.precondition ?? NO_HIERARCHY;
  run.stats.factorizations++;
  return yield* incompletePreconditioner(A, definite);
}

function* preconditionedSteps(
  method: Krylov,
  system: LinearSystem,
  parameters: Preconditioned & { readonly restart?: number },
  definite: boolean,
  run: Run,
): Steps {
  const precondition = yield* preconditionerFor(system, parameters, definite, run);
  if (typeof precondition !== 'object')
    return yield* krylovSteps(method, system, { precondition, restart: parameters.restart }, run);
  yield { x: system.x0, residual: linearResidual(system, system.x0, run) };
  return precondition;
}

export const cgMethod: Method<LinearSystem, Preconditioned> = {
  summary: 'Conjugate gradients.',
  recurrence: String.raw`x_k = \arg\min_{x \in x_0 + \mathcal K_k} \|x - x_*\|_A`,
  converges: 'A and the preconditioner are symmetric positive definite.',
  reference:
    'M. R. Hestenes and E. Stiefel, "Methods of conjugate gradients for solving linear systems", 1952, doi:10.6028/jres.049.044',
  parameters: preconditioned,
  maxIterations: MAX_ITERATIONS,
  patience: PATIENCE,
  iterate: (system, parameters, run) => preconditionedSteps(cg, system, parameters, true, run),
};

export const minresMethod: Method<LinearSystem, Preconditioned> = {
  summary: 'Minimal residuals by a three-term recurrence.',
  recurrence: String.raw`x_k = \arg\min_{x \in x_0 + \mathcal K_k} \|b - Ax\|_{M^{-1}}`,
  converges: 'A is symmetric and nonsingular, and the preconditioner M is positive definite.',
  reference:
    'C. C. Paige and M. A. Saunders, "Solution of sparse indefinite systems of linear equations", 1975, doi:10.1137/0712047',
  parameters: preconditioned,
  maxIterations: MAX_ITERATIONS,
  patience: PATIENCE,
  iterate: (system, parameters, run) => preconditionedSteps(minres, system, parameters, true, run),
};

export const gmresMethod: Method<LinearSystem, Preconditioned & { readonly restart: number }> = {
  summary: 'Restarted generalized minimal residuals, preconditioned on the right.',
  recurrence: String.raw`x_k = \arg\min_{x \in x_0 + M^{-1}\mathcal K_k} \|b - Ax\|_2`,
  converges: 'A M⁻¹ has a positive definite symmetric part; without restarts, A is nonsingular.',
  reference:
    'Y. Saad and M. H. Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems", 1986, doi:10.1137/0907058',
  parameters: {
    ...preconditioned,
    restart: positiveCount(DEFAULT_RESTART, 'Steps between restarts.'),
  },
  maxIterations: MAX_ITERATIONS,
  iterate: (system, parameters, run) => preconditionedSteps(gmres, system, parameters, false, run),
};

export const lsqrMethod: Method<LinearSystem> = {
  summary: 'Least squares by bidiagonalization, for a matrix of any shape.',
  recurrence: String.raw`x_k = \arg\min_{x \in x_0 + \mathcal K_k(A^\top A,\, A^\top r_0)} \|b - Ax\|_2`,
  converges: 'Always in exact arithmetic, at a rate set by the condition number of A.',
  reference:
    'C. C. Paige and M. A. Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares", 1982, doi:10.1145/355984.355989',
  parameters: {},
  maxIterations: MAX_ITERATIONS,
  patience: PATIENCE,
  iterate: (system, _, run) => krylovSteps(lsqr, system, { normal: system.A.rows > system.A.cols }, run),
};
