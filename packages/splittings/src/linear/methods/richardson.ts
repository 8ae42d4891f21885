import { choice, type Method } from '@orthant/core/internal';
import { norm2, type LinearOperator } from '@orthant/linalg';
import { axpy, checkShape, residualOf, toOperator } from '@orthant/linalg/internal';
import type { System } from '../setup';

export const richardson: Method<System, { readonly preconditioner: 'none' | LinearOperator }> = {
  summary: 'The stationary iteration of any operator M⁻¹, such as a splitting made by createSplitting.',
  recurrence: 'x^+ = x + M^{-1}(b - Ax)',
  converges: 'The spectral radius of I − M⁻¹A is below 1.',
  parameters: {
    preconditioner: { ...choice(['none'] as const, 'The operator that applies M⁻¹.'), orOperator: true },
  },
  maxIterations: 100_000,
  *iterate({ A, b, x0, size }, { preconditioner }, run) {
    const inverse = preconditioner === 'none' ? undefined : toOperator(preconditioner, 'preconditioner');
    if (inverse) checkShape(inverse, 'preconditioner', A.rows, A.rows);
    for (const x = x0.slice(), r = b.slice(), step = b.slice(); ; axpy(1, inverse?.apply(r, step) ?? r, x)) {
      run.countEvaluation();
      yield { x, residual: norm2(residualOf(A, b, x, r)) / size };
    }
  },
};
