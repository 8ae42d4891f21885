import { choice, type Method } from '@orthant/core/internal';
import { norm2, type LinearOperator } from '@orthant/linalg';
import { axpy, checkShape, residualOf, toOperator } from '@orthant/linalg/internal';
import type { System } from '../setup';
import { stationary } from './stationary';

export const richardson: Method<System, { readonly preconditioner: 'none' | LinearOperator }> = {
  summary: 'The stationary iteration of any operator M⁻¹, such as a splitting made by createSplitting.',
  recurrence: 'x^+ = x + M^{-1}(b - Ax)',
  converges: 'The spectral radius of I − M⁻¹A is below 1.',
  parameters: {
    preconditioner: { ...choice(['none'] as const, 'The operator that applies M⁻¹.'), orOperator: true },
  },
  maxIterations: 100_000,
  iterate(system, { preconditioner }, run) {
    const { A, b, size } = system;
    const inverse = preconditioner === 'none' ? undefined : toOperator(preconditioner, 'preconditioner');
    if (inverse) checkShape(inverse, 'preconditioner', A.rows, A.rows);
    return stationary(system, run, function* (x) {
      for (const r = b.slice(), step = b.slice(); ; axpy(1, inverse?.apply(r, step) ?? r, x)) {
        run.countEvaluation();
        yield { x, residual: norm2(residualOf(A, b, x, r)) / size };
      }
    });
  },
};
