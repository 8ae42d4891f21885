import { fraction, type Method } from '@orthant/core/internal';
import { matrixNorm, norm2 } from '@orthant/linalg';
import { combine } from '@orthant/linalg/internal';
import { dampNewtonStep } from '@orthant/steps/internal';
import { references } from '../references';
import { magnitude } from '../residual';
import { withEntries, type Equation } from '../setup';
import { corrections, type Update } from './corrections';
import { slopesOf } from './jacobian';
import { JacobianFactors, singularJacobian } from './newton';

/** A step that must be shorter than this would need millions more like it. */
const SHORTEST_STEP = 2 ** -20;

export interface Smoothing {
  readonly epsilon0?: number;
  readonly gamma: number;
  readonly sigma: number;
}

export const smoothingNewton: Method<Equation, Smoothing> = {
  summary: 'Damped Newton steps on a smoothed |x|, with the smoothing as one more unknown.',
  recurrence: String.raw`h = \sqrt{x^2 + \varepsilon^2},\quad (A - B\,\mathrm{diag}(x/h))\,\Delta x = B(\varepsilon/h)\,\Delta\varepsilon - (Ax - Bh - b)`,
  converges: 'From any start if B = I and ‖A⁻¹‖ < 1; in the end quadratically.',
  reference: references.smoothing,
  parameters: {
    epsilon0: {
      type: 'number',
      above: 0,
      automatic: '‖b‖₂ over the Frobenius norm of B',
      description: 'The first smoothing ε.',
    },
    gamma: fraction(0.2, 'A step aims at ε = gamma × epsilon0 × the relative merit.'),
    sigma: {
      type: 'number',
      above: 0,
      below: 0.5,
      default: 1e-4,
      description: 'The sufficient decrease of the line search.',
    },
  },
  iterate(given, { epsilon0, gamma, sigma }, run) {
    const equation = withEntries(given);
    const { B, b, size, complex } = equation;
    return corrections(equation, run, (residual): Update => {
      const c = (B ? matrixNorm(B) : Math.sqrt(b.length)) || 1;
      const factors = new JacobianFactors(equation, run);
      const trial = new Float64Array(b.length);
      const first = epsilon0 ?? size / c;
      // The square root of the merit ε² + ‖G‖² / c², which cannot underflow.
      const merit = (x: Float64Array, epsilon: number): number =>
        Math.hypot(epsilon, norm2(residual.at(x, epsilon)) / c);
      let epsilon = first;
      let firstMerit = NaN;
      return function* (x, G) {
        const current = merit(x, epsilon);
        firstMerit ||= current;
        const change = gamma * first * Math.min(1, (current / firstMerit) ** 2) - epsilon;
        if (!(yield* factors.factor(slopesOf(equation, x, 0, epsilon), x, residual.term))) return singularJacobian;
        yield;
        const sizes = magnitude(equation, x, new Float64Array(x.length), epsilon);
        const rates = sizes.map((h, i) => (h === 0 || (complex && i % 2 === 1) ? 0 : epsilon / h));
        const step = factors.solver.solve(combine(change, residual.timesB(rates), -1, G));
        const meritAt = (t: number): number => merit(combine(1, x, t, step, trial), epsilon + t * change);
        const length = dampNewtonStep(meritAt, current, 2 * sigma * (1 - gamma), SHORTEST_STEP);
        if (length === 0) return { status: 'stalled', message: 'The line search found no decrease.' };
        x.set(trial);
        epsilon += length * change;
        return undefined;
      };
    });
  },
};
