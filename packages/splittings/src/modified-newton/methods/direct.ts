import type { Method } from '@orthant/core/internal';
import { linearSolver } from '@orthant/linalg/internal';
import type { NonlinearSystem } from '../setup';
import { correctTwice, modifiedNewton, nonFiniteJacobian } from './correct-twice';

export const direct: Method<NonlinearSystem> = {
  ...modifiedNewton,
  summary: 'Two corrections per Jacobian, each from its factors. No choice of units changes them.',
  converges: 'Near a root, if J is Lipschitz and nonsingular.',
  publishedTest: false,
  parameters: {},
  iterate(system, _, run) {
    const solver = linearSolver(run, { illConditioned: true });
    return correctTwice(system, run, function* (x, F) {
      const J = system.jacobian({ x, F });
      if (!J) return nonFiniteJacobian;
      if (!(yield* solver.factoring(J))) return { status: 'singular', message: 'The Jacobian is singular.' };
      return function* (side, d) {
        solver.solve(side, d);
        yield;
      };
    });
  },
};
