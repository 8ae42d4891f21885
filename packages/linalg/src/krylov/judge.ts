import type { Candidate, Run, Verdict } from '@orthant/core/internal';
import { equationName, rowsAt } from '../backward-error/equations';
import type { Defect } from '../backward-error/refinement';
import { judgeRows, ROUNDING_ERROR, termsOf } from '../backward-error/rows';
import { norm2 } from '../vector';
import { residualOf } from './krylov';
import { leastSquaresRows } from './least-squares';
import { linearEquations, residualNorm, type LinearSystem } from './setup';

/** The residual of a linear system. */
export function linearResidual({ A, b, size }: LinearSystem, x: Float64Array, run: Run): number {
  run.countEvaluation();
  return residualNorm(A, residualOf(A, b, x)) / size;
}

export function judgeLinear(system: LinearSystem, { x }: Candidate, run: Run): Verdict<object> {
  const { A, b, size } = system;
  run.countEvaluation();
  const r = residualOf(A, b, x);
  const residual = residualNorm(A, r) / size;
  if (A.rows <= A.cols)
    return judgeRows(
      residual,
      () => rowsAt(linearEquations(system), x, r),
      run,
      {},
      (row) => equationName(system, row),
    );
  const nameOf = (row: number): string =>
    row < A.rows ? `Row ${row}` : `The normal equation of column ${row - A.rows}`;
  return judgeRows(
    residual,
    () => leastSquaresRows(system, x, r, residual <= run.tolerance ? run.tolerance : ROUNDING_ERROR),
    run,
    {},
    nameOf,
  );
}

/** The rows b − A x, for refinement. */
export function linearDefect(system: LinearSystem, x: Float64Array, run: Run): Defect {
  run.countEvaluation();
  const errors = residualOf(system.A, system.b, x);
  return { residual: norm2(errors) / system.size, errors, terms: termsOf(rowsAt(linearEquations(system), x, errors)) };
}
