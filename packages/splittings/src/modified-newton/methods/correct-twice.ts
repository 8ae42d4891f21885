import { finish, type Ending, type Run, type Steps, type Work } from '@orthant/core/internal';
import { followRoots, type Samples } from '@orthant/derivatives/internal';
import { norm2 } from '@orthant/linalg';
import { allFinite, axpy, scaled } from '@orthant/linalg/internal';
import type { NonlinearSystem } from '../setup';

/** Solves J d = side roughly. */
type Correct = (side: Float64Array, d: Float64Array) => Work<void>;

type Linearize = (x: Float64Array, F: Float64Array) => Work<Correct | Ending>;

export const nonFiniteJacobian: Ending = {
  status: 'non-finite',
  message: 'The Jacobian has an entry that is NaN or infinite.',
};

function* samples(system: NonlinearSystem, linearize: Linearize): Samples {
  const x = system.x0.slice();
  const F = system.F0.slice();
  const d = new Float64Array(system.x0.length);
  for (;;) {
    yield { x, F };
    system.test.approximate = undefined;
    const correct = yield* linearize(x, F);
    if ('status' in correct) return correct;
    system.test.approximate = (values) => {
      const step = new Float64Array(x.length);
      finish(correct(scaled(-1, values), step));
      return step;
    };
    for (let correction = 0; correction < 2; correction++) {
      yield* correct(scaled(-1, F), d);
      if (allFinite(d) && norm2(system.f(axpy(1, d, x), F)) < Infinity) continue;
      return {
        status: 'diverged',
        message: 'A correction led to values that are not finite.',
        advice:
          'The method is local, and needs a Jacobian with a positive definite symmetric part. Try solveNonlinear.',
      };
    }
  }
}

/** Two corrections with each Jacobian. The test is applied only after the second. */
export function correctTwice(system: NonlinearSystem, run: Run, linearize: Linearize): Steps {
  return followRoots(samples(system, linearize), system.test, system.lastJacobian, run);
}

/** What the rows of the table have in common. */
export const modifiedNewton = {
  recurrence: String.raw`J d \approx -F(x),\quad y = x + d,\quad J h \approx -F(y),\quad x^+ = y + h`,
  converges: 'Near a root, if J is Lipschitz and its symmetric part is positive definite.',
  reference:
    'P.-F. Dai, Q.-B. Wu and M.-H. Chen, "Modified Newton-NSS method for solving systems of nonlinear equations", 2017',
  patience: 20,
  publishedTest: true,
} as const;
