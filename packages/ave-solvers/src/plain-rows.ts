// A sparse A x − |x| = b is solved by a dozen sweeps, so its rows must be measured in one pass, with nothing built.
import { SparseMatrix } from '@orthant/linalg';
import { RowView, type Rows } from '@orthant/linalg/internal';
import type { Equation } from './setup';

/** Every `stride`-th row at x; or nothing, if the equation is not of that form. */
export function plainRows(
  equation: Equation,
  x: Float64Array,
  stride: number = 1,
): Pick<Required<Rows>, 'errors' | 'terms'> | undefined {
  const { A, B, b, f, complex } = equation;
  if (B || f || complex || !(A instanceof SparseMatrix || A instanceof RowView)) return undefined;
  const { rowStart, col, value } = A;
  const errors = new Float64Array(Math.ceil(b.length / stride));
  const terms = new Float64Array(errors.length);
  for (let k = 0, i = 0; k < errors.length; k++, i += stride) {
    let total = 0;
    let sizes = 0;
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
      const term = value[p] * x[col[p]];
      total += term;
      sizes += Math.abs(term);
    }
    errors[k] = total - Math.abs(x[i]) - b[i];
    terms[k] = sizes + Math.abs(x[i]) + Math.abs(b[i]);
  }
  return { errors, terms };
}
