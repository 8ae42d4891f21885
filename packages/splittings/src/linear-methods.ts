import type { Method } from '@orthant/core/internal';
import { norm2, type LinearOperator } from '@orthant/linalg';
import {
  axpy,
  checkShape,
  isMatrix,
  krylovTable,
  linearResidual,
  linearSolver,
  residualOf,
  toOperator,
} from '@orthant/linalg/internal';
import { operandOf, splittingTable, type System } from './splitting-table';

const direct: Method<System> = {
  summary: 'Cholesky or LU, dense or sparse, with iterative refinement.',
  recurrence: 'x = A^{-1} b',
  converges: 'A is nonsingular to working precision, and its factors fit in memory.',
  parameters: {},
  *iterate(system, _, run) {
    const { A } = operandOf(system);
    const solver = linearSolver(run, { illConditioned: true });
    yield { x: system.x0, residual: linearResidual(system, system.x0, run) };
    if (solver.factor(A)) {
      const x = solver.solveRefined(system.b);
      yield { x, residual: linearResidual(system, x, run) };
      solver.probe();
    }
    if (!solver.failure)
      return {
        status: 'stalled',
        message: 'Rounding keeps the residual above the tolerance.',
        advice: 'Loosen the tolerance.',
      };
    return {
      status: 'singular',
      message: `A is singular to working precision (at pivot ${solver.failure.pivot}).`,
      advice: 'Check the data, or try lsqr.',
    };
  },
};

const richardson: Method<System, { readonly preconditioner: 'none' | LinearOperator }> = {
  summary: 'The stationary iteration of any operator M⁻¹, such as a splitting made by createSplitting.',
  recurrence: 'x^+ = x + M^{-1}(b - Ax)',
  converges: 'The spectral radius of I − M⁻¹A is below 1.',
  parameters: {
    preconditioner: {
      type: 'choice',
      choices: ['none'],
      orOperator: true,
      default: 'none',
      description: 'The operator that applies M⁻¹.',
    },
  },
  maxIterations: 100_000,
  *iterate({ A, b, x0, size }, { preconditioner }, run) {
    const inverse = preconditioner === 'none' ? undefined : toOperator(preconditioner, 'preconditioner');
    if (inverse) checkShape(inverse, 'preconditioner', A.rows, A.rows);
    for (const x = x0.slice(), r = b.slice(), step = b.slice(); ; axpy(1, inverse?.apply(r, step) ?? r, x)) {
      run.countEvaluation();
      yield { x, residual: norm2(residualOf(A, b, x, r)) / size };
    }
  },
};

const auto: Method<System> = {
  summary: 'A factorization; Krylov methods for an operator, a singular matrix, or factors too large for memory.',
  parameters: {},
  *iterate(system, _, run) {
    const ending = isMatrix(system.A) ? yield* run.attempt('direct', direct.iterate(system, {}, run)) : undefined;
    const last = yield* krylovTable.auto.iterate(system, {}, run);
    return ending?.status === 'singular' ? ending : last;
  },
};

export const linearTable = { ...krylovTable, auto, direct, ...splittingTable, richardson } as const;
