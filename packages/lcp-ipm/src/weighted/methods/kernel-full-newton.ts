import { flag, fraction, type Method } from '@orthant/core/internal';
import { norm2, normInf } from '@orthant/linalg';
import { axpy, combine, sum, times } from '@orthant/linalg/internal';
import { DAMPING } from '@orthant/steps/internal';
import { advance, NewtonSystem, type State, type WeightedSystem } from '../system';

export interface KernelFullNewton {
  readonly direction: 'half-kernel' | 'kernel' | 'classical';
  readonly path: 'printed' | 're-anchored';
  readonly theta: number;
  readonly safeguard: boolean;
}

const MAX_START_STEPS = 100;

function isFeasible({ A, b, c }: WeightedSystem, { x, y, s }: State): boolean {
  const primal = axpy(-1, b, A.apply(x, b.slice()));
  const dual = axpy(-1, s, axpy(1, c, A.applyTransposed(y, c.slice())));
  return normInf(primal) <= 1e-12 * normInf(b) && normInf(dual) <= 1e-12 * normInf(s);
}

/** Turns the target T into the change asked of x ∘ s. */
function rightSide(kind: KernelFullNewton['direction'], T: Float64Array, products: Float64Array): Float64Array {
  if (kind === 'classical') return axpy(-1, products, T);
  const factor = kind === 'kernel' ? 1 : 0.5;
  for (let i = 0; i < T.length; i++) T[i] = factor * (T[i] * (T[i] / products[i]) - products[i]);
  return T;
}

export const kernelFullNewton: Method<WeightedSystem, KernelFullNewton> = {
  summary:
    'Full Newton steps along a path of targets from the start to the weights. It first finds a feasible start if it needs one.',
  recurrence: String.raw`T = t\,x_0 \circ s_0 + (1 - t)w,\quad s \circ \Delta x + x \circ \Delta s = \tfrac12\left(T^2/(x \circ s) - x \circ s\right),\quad t^+ = (1 - \theta)t`,
  converges:
    'A strictly feasible point exists, and θ is small or the safeguard is on. The printed kernel direction, twice as long, does not converge.',
  reference:
    'Y. Fu, X. Chi, J. Guo and H. Wen, "Improved full-Newton step interior-point algorithm for the general Fisher market equilibrium problem", 2024',
  parameters: {
    direction: {
      type: 'choice',
      choices: ['half-kernel', 'kernel', 'classical'],
      default: 'half-kernel',
      description: 'Half the printed right side, all of it, or T − x ∘ s.',
    },
    path: {
      type: 'choice',
      choices: ['printed', 're-anchored'],
      default: 'printed',
      description: 'Build T from the start, or from the current point as the published counts need.',
    },
    theta: fraction(0.5, 'The part θ of t removed by each step.'),
    safeguard: flag(
      true,
      'Damp a step that would leave the orthant. If false, run the printed loop: full steps until ‖x ∘ s − w‖₂ ≤ tolerance, and only then the test.',
    ),
  },
  publishedTest: true,
  *iterate(system, { direction: kind, path, theta, safeguard }, run) {
    const state = system.start();
    const { weights } = system;
    const { x, s } = state;
    const newton = new NewtonSystem(system, state);
    yield yield* system.point(state);
    for (let step = 0, feasible = isFeasible(system, state); !feasible; step++) {
      const products = times(x, s);
      const mean = sum(products) / x.length;
      const move =
        step < MAX_START_STEPS &&
        (yield* newton.factor()) &&
        newton.direction(products.map((product) => mean - product));
      if (!move)
        return {
          status: 'stalled',
          message: 'No strictly feasible start was found.',
          advice: 'Use interior-point, which needs none.',
        };
      advance(state, move, Math.min(1, DAMPING * move.toBoundary));
      feasible = DAMPING * move.toBoundary >= 1;
      run.stats.innerIterations++;
      yield;
    }
    for (let t = 1, anchor = times(x, s); ;) {
      const products = times(x, s);
      if (!safeguard && norm2(combine(1, products, -1, weights)) <= run.tolerance)
        return { status: 'stalled', message: 'The printed test has passed away from a solution.' };
      const target = combine(t, path === 'printed' ? anchor : products, 1 - t, weights);

      if (!(yield* newton.factor())) return { status: 'singular' };
      const move = newton.direction(rightSide(kind, target, products));
      const full = !safeguard || move.toBoundary > 1;
      advance(state, move, full ? 1 : DAMPING * move.toBoundary);
      if (full) t *= 1 - theta;
      yield { ...(yield* system.point(state)), provisional: !safeguard };
    }
  },
};
