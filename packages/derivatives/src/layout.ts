import { DenseMatrix, norm2, transpose, type Matrix, type SparseMatrix } from '@orthant/linalg';
import { allocateDense, dot, range, withValues } from '@orthant/linalg/internal';
import { greedyColours, groupsOf } from './colouring';

/** Where the entries of a Jacobian lie, and which columns can be moved in one evaluation. */
export interface Layout {
  readonly rows: number;
  readonly cols: number;
  /** The columns of a group share no row. */
  readonly groups: readonly Int32Array[];
  /** Column j has the rows `row[p]`, for p from `first[j]` up to `last[j]`. */
  readonly first: Int32Array;
  readonly last: Int32Array;
  readonly row: Int32Array;
  allocate(): Matrix;
  /** Copies the entries of the given columns from a vector indexed by row. */
  store(J: Matrix, columns: Int32Array, entries: Float64Array): void;
}

export function denseLayout(rows: number, cols: number): Layout {
  return {
    rows,
    cols,
    groups: groupsOf(range(cols)),
    first: new Int32Array(cols),
    last: new Int32Array(cols).fill(rows),
    row: range(rows),
    allocate: () => allocateDense(rows, cols),
    store(J, [j], entries) {
      if (J instanceof DenseMatrix) for (let i = 0; i < rows; i++) J.data[i * cols + j] = entries[i];
    },
  };
}

/** Of each dense column it keeps two numbers: the product with `weights` in the first row, and the norm in the second. */
export function summaryLayout(weights: Float64Array, cols: number): Layout {
  return {
    ...denseLayout(weights.length, cols),
    allocate: () => new DenseMatrix(2, cols),
    store(J, [j], entries) {
      const { data } = J as DenseMatrix;
      data[j] = dot(weights, entries);
      data[cols + j] = norm2(entries);
    },
  };
}

export function sparseLayout(pattern: SparseMatrix): Layout {
  // The values of the transpose say where each entry is stored in the pattern.
  const columns = transpose(withValues(pattern, new Float64Array(range(pattern.col.length))));
  const { rowStart: start, col: row, value: position } = columns;
  return {
    rows: pattern.rows,
    cols: pattern.cols,
    groups: groupsOf(greedyColours(pattern, columns)),
    first: start,
    last: start.subarray(1),
    row,
    allocate: () => withValues(pattern, new Float64Array(row.length)),
    store(J, group, entries) {
      const { value } = J as SparseMatrix;
      for (const j of group) for (let p = start[j]; p < start[j + 1]; p++) value[position[p]] = entries[row[p]];
    },
  };
}
