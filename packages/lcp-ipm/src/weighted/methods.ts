import { defaultsOf, type Ending, type Method } from '@orthant/core/internal';
import { norm2, normInf } from '@orthant/linalg';
import { axpy, combine, sum, times } from '@orthant/linalg/internal';
import { DAMPING } from '../boundary';
import { advance, NewtonSystem, type State, type WeightedSystem } from './system';

const singular: Ending = { status: 'singular' };

/** Adds to r = w − x ∘ s a centring term, small if the predictor's step t was long, and the second-order term. */
function corrected(r: Float64Array, affine: State, t: number): Float64Array {
  const { x: dx, s: ds } = affine;
  let excess = 0;
  for (let i = 0; i < r.length; i++) if (r[i] < 0) excess -= r[i];
  const lift = (Math.max(0.01, (1 - t) ** 2) * excess) / r.length;
  for (let i = 0; i < r.length; i++) r[i] += lift - t * dx[i] * ds[i];
  return r;
}

/** A corrected step shorter than this gives way to a centring step. */
const SHORT_STEP = 0.1;

/** The change that brings each product to their mean, or to its weight if that is larger. */
function centring(products: Float64Array, weights: Float64Array): Float64Array {
  const mean = sum(products) / products.length;
  return products.map((product, i) => Math.max(mean, weights[i]) - product);
}

const interiorPoint: Method<WeightedSystem> = {
  summary: 'A predictor-corrector method that needs no feasible start.',
  recurrence: String.raw`s \circ \Delta x + x \circ \Delta s = w + \sigma\mu - x \circ s - \Delta x^{a} \circ \Delta s^{a}`,
  converges: 'In practice, whenever a solution exists.',
  reference: 'After F. A. Potra, "Weighted complementarity problems: a new paradigm for computing equilibria", 2012',
  parameters: {},
  maxIterations: 300,
  patience: 50,
  *iterate(system) {
    const state = system.start();
    const { weights } = system;
    const { x, s } = state;
    const newton = new NewtonSystem(system, state);
    const r = new Float64Array(x.length);
    for (;;) {
      yield system.point(state);
      if (!newton.factor()) return singular;
      const affine = newton.direction(combine(1, weights, -1, times(x, s, r), r), 1);
      const t = Math.min(1, affine.reach);
      let move = newton.direction(corrected(r, affine, t));
      // Far from the path, the second-order term can pin one product to the boundary for good.
      if (move.reach < SHORT_STEP) move = newton.direction(centring(times(x, s, r), weights));
      advance(state, move, Math.min(1, (t > 0.5 ? 0.99 : 0.9) * move.reach));
    }
  },
};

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

const kernelFullNewton: Method<WeightedSystem, KernelFullNewton> = {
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
    theta: { type: 'number', above: 0, below: 1, default: 0.5, description: 'The part θ of t removed by each step.' },
    safeguard: {
      type: 'boolean',
      default: true,
      description:
        'Damp a step that would leave the orthant. If false, run the printed loop: full steps until ‖x ∘ s − w‖₂ ≤ tolerance, and only then the test.',
    },
  },
  *iterate(system, { direction: kind, path, theta, safeguard }, run) {
    const state = system.start();
    const { weights } = system;
    const { x, s } = state;
    const newton = new NewtonSystem(system, state);
    yield system.point(state);
    for (let step = 0, feasible = isFeasible(system, state); !feasible; step++) {
      const products = times(x, s);
      const mean = sum(products) / x.length;
      const move =
        step < MAX_START_STEPS && newton.factor() && newton.direction(products.map((product) => mean - product));
      if (!move)
        return {
          status: 'stalled',
          message: 'No strictly feasible start was found.',
          advice: 'Use interior-point, which needs none.',
        };
      advance(state, move, Math.min(1, DAMPING * move.reach));
      feasible = DAMPING * move.reach >= 1;
      run.stats.innerIterations++;
      yield;
    }
    for (let t = 1, anchor = times(x, s); ;) {
      const products = times(x, s);
      if (!safeguard && norm2(combine(1, products, -1, weights)) <= run.tolerance)
        return { status: 'stalled', message: 'The printed test has passed away from a solution.' };
      const target = combine(t, path === 'printed' ? anchor : products, 1 - t, weights);

      if (!newton.factor()) return singular;
      const move = newton.direction(rightSide(kind, target, products));
      const full = !safeguard || move.reach > 1;
      advance(state, move, full ? 1 : DAMPING * move.reach);
      if (full) t *= 1 - theta;
      yield { ...system.point(state), provisional: !safeguard };
    }
  },
};

const auto: Method<WeightedSystem> = {
  summary: 'interior-point; then a search for a certificate, and kernel-full-newton.',
  parameters: {},
  *iterate(system, _, run) {
    yield* run.attempt('interior-point', interiorPoint.iterate(system, {}, run), interiorPoint);
    const refutation = system.refute && (yield* system.refute());
    const parameters = { ...defaultsOf(kernelFullNewton), direction: 'classical' } as const;
    return (
      refutation ??
      (yield* run.attempt('kernel-full-newton', kernelFullNewton.iterate(system, parameters, run), { patience: 100 }))
    );
  },
};

export const weightedTable = { auto, 'interior-point': interiorPoint, 'kernel-full-newton': kernelFullNewton } as const;
