import type { Method, Run } from '@orthant/core/internal';
import {
  axpy,
  linearDefect,
  linearResidual,
  linearSolver,
  refine,
  solveToRounding,
  type Refined,
  type Refinement,
} from '@orthant/linalg/internal';
import { operandOf, type System } from '../setup';

function correctionsBy({ solve }: Refined, system: System, run: Run): Refinement {
  return {
    measure: (x) => linearDefect(system, x, run),
    *correct(x, errors) {
      axpy(1, solve(errors), x);
      yield;
    },
  };
}

export const direct: Method<System> = {
  summary: 'Cholesky or LU, dense or sparse, with iterative refinement.',
  recurrence: 'x = A^{-1} b',
  converges: 'A is nonsingular to working precision, and its factors fit in memory.',
  parameters: {},
  *iterate(system, _, run) {
    const { A } = operandOf(system);
    const solver = linearSolver(run, { illConditioned: true });
    yield { x: system.x0, residual: linearResidual(system, system.x0, run) };
    const solution = yield* solveToRounding(A, system.b, run, solver);
    const refinement = solution && correctionsBy(solution, system, run);
    const ending = refinement && (yield* refine(solution.x, refinement, run));
    solver.probe();
    if (!solver.failure) return ending;
    return {
      status: 'singular',
      message: `A is singular to working precision (at pivot ${solver.failure.pivot}).`,
      advice: 'Check the data, or try lsqr.',
    };
  },
};
