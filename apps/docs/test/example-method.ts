import type { Method } from '@orthant/core/internal';
import { axpy } from '@orthant/linalg/internal';
import type { Equation } from '../../../packages/ave-solvers/src/setup';
import { Residual } from '../../../packages/ave-solvers/src/residual';

export const richardson: Method<Equation, { readonly step: number }> = {
  summary: 'Steps against the residual.',
  recurrence: String.raw`x^+ = x - \tau F(x)`,
  converges: '‖I − τA‖ + τ‖B‖ < 1.',
  parameters: {
    step: { type: 'number', above: 0, default: 0.1, description: 'The step τ.' },
  },
  *iterate(equation, { step }, run) {
    const x = equation.x0.slice();
    const residual = new Residual(equation, run);
    for (;;) {
      yield residual.test(x);
      axpy(-step, residual.F, x);
    }
  },
};
