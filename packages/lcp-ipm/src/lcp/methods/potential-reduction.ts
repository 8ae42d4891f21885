import { InputError } from '@orthant/core';
import { fraction, nonnegativeCount, type Method, type Steps } from '@orthant/core/internal';
import { identity, scale, transpose } from '@orthant/linalg';
import { axpy, combine, dot, linearSolver, scaled, sum, times } from '@orthant/linalg/internal';
import { backtrack } from '@orthant/steps/internal';
import { blocksLike, SMALLEST_GAP } from '../forms';
import { withEntries, withStandardBounds, type Lcp } from '../setup';
import { fromInterior, type Feasible } from './centred-start';
import { polishing, polishParameters, type Polished } from './pivoting/polish';

export interface PotentialReduction extends Polished {
  readonly kappa?: number;
  readonly radius: number;
  readonly backtrack: number;
  readonly sigma: number;
  readonly firstExponent: number;
}

function potential(kappa: number, z: Float64Array, w: Float64Array): number {
  return kappa * Math.log(dot(z, w)) - sum(times(z, w).map(Math.log));
}

export const potentialReduction: Method<Lcp, PotentialReduction> = {
  summary: 'Steepest descent of a logarithmic potential within an ellipsoid that lies inside the feasible set.',
  recurrence: String.raw`\psi = \kappa\log z^\top w - \sum_i \log z_i w_i,\quad \Delta z \propto -(Z^{-2} + M^\top W^{-2}M)^{-1}\nabla\psi`,
  converges: 'M is monotone, a P-matrix or row sufficient, and the problem has an interior.',
  reference:
    'A. K. Das, R. Jana and Deepmala, "On the convergence of an iterative method for solving linear complementarity problem with WGPSBD matrix", 2021',
  parameters: {
    kappa: {
      type: 'number',
      above: 0,
      automatic: '2n + 1',
      description: 'The weight κ > n of the gap. Below 2n it can stall at a degenerate solution.',
    },
    radius: fraction(0.9, 'The radius of the ellipsoid.'),
    backtrack: fraction(0.5, 'What a rejected step is multiplied by.'),
    sigma: fraction(0.2, 'The sufficient decrease of the line search.'),
    firstExponent: nonnegativeCount(0, 'The first step tried is backtrack to this power.'),
    ...polishParameters,
  },
  publishedTest: true,
  maxIterations: 20_000,
  patience: 2000,
  iterate(given, parameters, run) {
    const lcp = withStandardBounds(withEntries(given), 'potential-reduction');
    const { radius, backtrack: factor, sigma, firstExponent } = parameters;
    if ((parameters.kappa ?? Infinity) <= lcp.q.length)
      throw new InputError(`kappa must be above n = ${lcp.q.length}, but is ${parameters.kappa}.`);
    function* descend(state: Feasible): Steps {
      const { M, z, w } = state;
      const solver = linearSolver(run, { method: 'lu', illConditioned: true });
      const n = state.z.length;
      const kappa = parameters.kappa ?? 2 * n + 1;
      for (let gap = dot(z, w); gap > SMALLEST_GAP; gap = dot(z, w)) {
        const g = z.map((value, i) => (kappa * value * w[i]) / gap - 1);
        // u = Δz / z is the least squares solution of [I; C] u = [g; g]. This form does not square the condition number.
        const C = scale(
          M,
          w.map((value) => 1 / value),
          z,
        );
        const augmented = blocksLike(M, [
          [identity(n), transpose(C)],
          [C, scale(identity(n), -1)],
        ]);
        if (!(yield* solver.factoring(augmented))) return { status: 'singular' };
        const u = solver.solveRefined(Float64Array.from({ length: 2 * n }, (_, k) => g[k % n])).subarray(0, n);
        const decrease = Math.sqrt(dot(g, u) + dot(g, C.apply(u)));
        const dz = scaled(-radius / decrease, times(u, z));
        const dw = M.apply(dz);
        const current = potential(kappa, z, w);
        const accept = (t: number): boolean =>
          potential(kappa, combine(1, z, t, dz), combine(1, w, t, dw)) - current <= -sigma * t * radius * decrease;
        const length = backtrack(accept, { first: factor ** firstExponent, factor });
        if (length === 0) break;
        axpy(length, dz, z);
        axpy(length, dw, w);
        yield state.point();
      }
      return { status: 'stalled', message: 'The potential is stationary at a point that is no solution.' };
    }
    return polishing(lcp, fromInterior(lcp, false, run, descend), run, parameters.polish);
  },
};
