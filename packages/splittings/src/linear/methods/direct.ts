import { roundingLimit, type Method } from '@orthant/core/internal';
import { linearResidual, linearSolver } from '@orthant/linalg/internal';
import { operandOf, type System } from '../setup';

export const direct: Method<System> = {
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
    if (!solver.failure) return roundingLimit;
    return {
      status: 'singular',
      message: `A is singular to working precision (at pivot ${solver.failure.pivot}).`,
      advice: 'Check the data, or try lsqr.',
    };
  },
};
