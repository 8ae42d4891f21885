import { flag, fraction, type Method, type Steps } from '@orthant/core/internal';
import { axpy, linearSolver } from '@orthant/linalg/internal';
import { DAMPING } from '@orthant/steps/internal';
import { SMALLEST_GAP } from '../forms';
import { withEntries, withStandardBounds, type Lcp } from '../setup';
import { fromInterior, meanGap, towardsCentre, type Feasible } from './centred-start';
import { polishing, polishParameters, type Polished } from './pivoting/polish';

export interface FullNewton extends Polished {
  readonly theta: number;
  readonly mu0?: number;
  readonly safeguard: boolean;
}

const MAX_DAMPED_STEPS = 100;

export const fullNewton: Method<Lcp, FullNewton> = {
  summary: 'Full Newton steps along the central path, from a strictly feasible x0 or a start of its own.',
  recurrence: String.raw`(\mathrm{diag}(z)M + \mathrm{diag}(w))\,\Delta z = \mu e - z \circ w,\quad \mu^+ = (1 - \theta)\mu`,
  converges:
    'M is monotone, the start is centred, and θ = 1/√(3n); with the safeguard, in practice for any θ and any P-matrix.',
  reference:
    'M. Khaldi and M. Achache, "An interior-point algorithm for simplicial cone constrained convex quadratic optimization", 2023',
  parameters: {
    theta: fraction(0.5, 'The part θ of μ removed by each step.'),
    mu0: { type: 'number', above: 0, automatic: 'the mean of z ∘ w at the start', description: 'The first μ.' },
    safeguard: flag(
      true,
      'Damp a step that would leave the orthant. If false, run the printed loop: any positive x0, full steps until n μ < tolerance, and only then the test.',
    ),
    ...polishParameters,
  },
  publishedTest: true,
  maxIterations: 20_000,
  patience: Infinity,
  iterate(given, { theta, mu0, safeguard, polish }, run) {
    const lcp = withStandardBounds(withEntries(given), 'full-newton');
    const unit = lcp.scale ** 2;
    function* follow(state: Feasible): Steps {
      const { z, w } = state;
      const solver = linearSolver(run, { illConditioned: true });
      let mu = mu0 === undefined ? meanGap(state) : mu0 / unit;
      let damped = 0;
      while (safeguard ? mu > SMALLEST_GAP && damped < MAX_DAMPED_STEPS : z.length * mu * unit >= run.tolerance) {
        const move = yield* towardsCentre(state, mu, solver);
        if (!move) return { status: 'singular' };
        const full = !safeguard || move.toBoundary > 1;
        axpy(full ? 1 : DAMPING * move.toBoundary, move.dz, z);
        axpy(full ? 1 : DAMPING * move.toBoundary, move.dw, w);
        [mu, damped] = full ? [(1 - theta) * mu, 0] : [mu, damped + 1];
        yield { ...state.point(), provisional: !safeguard };
      }
      return { status: 'stalled', message: 'The central path has ended away from a solution.' };
    }
    return polishing(lcp, fromInterior(lcp, !safeguard, run, follow), run, polish);
  },
};
