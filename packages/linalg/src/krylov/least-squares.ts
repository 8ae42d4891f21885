// The conditions r + A x = b and Aᵀr = 0 of least squares, as rows (Å. Björck, "Component-wise perturbation analysis and
// error bounds for linear least squares solutions", 1991).
import type { Defect } from '../backward-error/refinement';
import { ROUNDING_ERROR, type Rows } from '../backward-error/rows';
import { addTerms } from '../backward-error/terms';
import { isMatrix, transposedOperator } from '../matrix/input';
import { blockMatrix, identity, transpose } from '../matrix/structure';
import type { Operator } from '../matrix/types';
import { axpy, concatenate, norm2 } from '../vector';
import type { LinearSystem } from './setup';

/** The rounding of r is excused in an entry of Aᵀr up to this share of its misfit. Beyond, it would hide a wrong x. */
const MOST_EXCUSED = 1e-2;

/** |A|ᵀ|v|. */
export function columnTerms(A: Operator, v: Float64Array): Float64Array {
  return addTerms(isMatrix(A) ? transpose(A) : transposedOperator(A, 'Least squares'), v, new Float64Array(A.cols));
}

/** The rows Aᵀr = 0, from the rows r = b − A x. */
export function normalDefect(
  { A, size }: LinearSystem,
  { errors: r, terms }: Omit<Defect, 'residual'>,
): Required<Defect> {
  const errors = transposedOperator(A, 'Least squares').apply(r, new Float64Array(A.cols));
  return { residual: norm2(errors) / size, errors, terms: columnTerms(A, r), rounded: columnTerms(A, terms) };
}

/** [I, A; Aᵀ, 0]. */
function augmented(A: Operator): Operator {
  if (isMatrix(A))
    return blockMatrix([
      [identity(A.rows), A],
      [transpose(A), null],
    ]);
  const transposed = transposedOperator(A, 'Least squares');
  const apply: Operator['apply'] = (v, out) => {
    const r = v.slice(0, A.rows);
    out.set(axpy(1, r, A.apply(v.slice(A.rows), new Float64Array(A.rows))));
    out.set(transposed.apply(r, new Float64Array(A.cols)), A.rows);
    return out;
  };
  return { rows: A.rows + A.cols, cols: A.rows + A.cols, apply };
}

/** Both conditions. The rows of the second have no data, so where r vanishes they borrow a size from those of the first. */
export function leastSquaresRows(system: LinearSystem, x: Float64Array, r: Float64Array, tolerance: number): Rows {
  const { A, b } = system;
  const terms = addTerms(A, x, b.map(Math.abs));
  const { errors, rounded } = normalDefect(system, { errors: r, terms });
  // A heavy row that nearly holds adds little to the misfit, and one that holds to the tolerance nothing.
  const misfit = columnTerms(
    A,
    r.map((error, i) => (Math.abs(error) <= tolerance * terms[i] ? 0 : error * (error / terms[i]))),
  );
  const isExcused = (error: number, j: number): boolean =>
    misfit[j] === 0 || Math.abs(error) <= Math.min(ROUNDING_ERROR * rounded[j], MOST_EXCUSED * misfit[j]);
  return {
    matrices: [augmented(A)],
    x: concatenate(r, x),
    data: concatenate(b, new Float64Array(A.cols)),
    errors: concatenate(
      new Float64Array(A.rows),
      errors.map((error, j) => (isExcused(error, j) ? 0 : error)),
    ),
  };
}
