import { InputError } from '@orthant/core';
import { nonnegative, type Method } from '@orthant/core/internal';
import { diagonalOf, toSparse } from '@orthant/linalg';
import { combine, RowSweeps, RowView } from '@orthant/linalg/internal';
import { isDiagonal } from '../dominance';
import { references } from '../references';
import { Residual } from '../residual';
import { asStored, type Equation } from '../setup';
import { COMPARISON, overrelaxedParameters, SWEEP_LIMIT, type Overrelaxed } from './triangular';

export const gaor: Method<Equation, Overrelaxed & { readonly shift: number }> = {
  summary: 'Accelerated overrelaxation that solves each row for xᵢ and |xᵢ| together. B must be diagonal.',
  recurrence: String.raw`(\sigma I + D - rL)x^+ - \omega B|x^+| = (\sigma I + (1 - \omega)D + (\omega - r)L + \omega U)x + \omega b`,
  converges: `${COMPARISON}, and 0 ≤ r ≤ ω ≤ 1.`,
  reference: references.gaor,
  parameters: {
    ...overrelaxedParameters,
    shift: nonnegative(0, 'The shift σ.'),
  },
  maxIterations: SWEEP_LIMIT,
  *iterate(given, { omega, r = omega, shift: sigma }, run) {
    const equation = asStored(given);
    const { B, b, f, size, x0 } = equation;
    if (!isDiagonal(B)) throw new InputError('gaor and ggs need a diagonal B; aor and sor take any B.');
    const A = equation.A instanceof RowView ? equation.A : toSparse(equation.A);
    const sweeps = new RowSweeps(A, B && diagonalOf(B), x0);
    for (const side = f ? b.slice() : b; ; sweeps.advance()) {
      const { x } = sweeps;
      if (f) combine(1, b, -1, f(x, side), side);
      else run.countEvaluation();
      const residual = sweeps.measure(side, { omega, r, sigma, unit: 1 / size });
      yield residual < 0 ? new Residual(equation, run).test(x) : { x, residual };
      if (!(residual < 0)) continue;
      const message = `Row ${-1 - residual} has no unique solution, since |shift + aᵢᵢ| ≤ omega |bᵢᵢ| there.`;
      return { status: 'singular', message, advice: 'Use gaor with a larger shift, or another method.' };
    }
  },
};

export const ggs: Method<Equation> = {
  summary: 'Gauss–Seidel sweeps that solve each row for xᵢ and |xᵢ| together. B must be diagonal.',
  recurrence: '(D - L)x^+ - B|x^+| = Ux + b',
  converges: `${COMPARISON}.`,
  reference: references.ggs,
  parameters: {},
  maxIterations: SWEEP_LIMIT,
  iterate: (equation, _, run) => gaor.iterate(equation, { omega: 1, shift: 0 }, run),
};
