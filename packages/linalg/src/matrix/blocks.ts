import { Partition } from '../partition';
import { DenseMatrix } from './dense-matrix';
import { isMatrix } from './input';
import { RowView } from './row-view';
import { range } from './structure';
import type { Matrix, Operator } from './types';

/** A matrix whose entries can be read row by row. */
export type Entries = Matrix | RowView;

export function hasRows(A: Operator): A is Entries {
  return isMatrix(A) || A instanceof RowView;
}

/** Visits the nonzeros of row i. */
export function forEachInRow(A: Entries, i: number, visit: (j: number, value: number) => void): void {
  if (A instanceof DenseMatrix) {
    for (let j = 0, p = i * A.cols; j < A.cols; j++, p++) if (A.data[p] !== 0) visit(j, A.data[p]);
    return;
  }
  for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) if (A.value[p] !== 0) visit(A.col[p], A.value[p]);
}

/**
 * For each row, the first row that it is coupled to through any chain of shared columns, in matrices of one shape.
 * With `paired`, row i and column i belong together, as in a complementarity problem.
 */
export function coupledRows(matrices: readonly Entries[], paired: boolean): Int32Array {
  const { rows, cols } = matrices[0];
  const sets = new Partition(rows);
  const rowOfColumn = paired ? range(cols) : new Int32Array(cols).fill(-1);
  let i = 0;
  const join = (j: number): void => {
    if (rowOfColumn[j] < 0) rowOfColumn[j] = i;
    else sets.join(i, rowOfColumn[j]);
  };
  for (; i < rows; i++) for (const A of matrices) forEachInRow(A, i, join);
  return sets.leaders();
}

/** The sets of indices into which square matrices fall apart together, smallest first. */
export function independentBlocks(matrices: readonly Entries[]): number[][] {
  const blocks = new Map<number, number[]>();
  coupledRows(matrices, true).forEach((leader, i) => blocks.get(leader)?.push(i) ?? blocks.set(leader, [i]));
  return [...blocks.values()].sort((a, b) => a.length - b.length);
}
