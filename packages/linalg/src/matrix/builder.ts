import { InputError } from '@orthant/core';
import { isArrayLike, show } from '@orthant/core/internal';
import { SparseBuilder as EntryList } from './assemble';
import { toDense } from './convert';
import { checkIndices, toMatrix, valuesOf } from './input';
import { checkDimensions, checkEntryCount, checkPosition, checkShape } from './shape';
import { findEntry, SparseMatrix } from './sparse-matrix';
import { add } from './sums';
import type { MatrixInput } from './types';

/**
 * Assembles a sparse matrix entry by entry, or element by element. Indices start at 0, duplicates add, and zeros stay
 * in the pattern. A call that throws adds nothing.
 *
 * @example
 * const builder = new SparseBuilder(3, 3);
 * for (const ends of [[0, 1], [1, 2]]) builder.addElement(ends, [[1, -1], [-1, 1]]);
 * const K = builder.add(0, 0, 1).build();
 */
export class SparseBuilder {
  /** The pattern of the last `build`, whose values are added to in place; and the entries outside it. */
  private known: SparseMatrix | undefined;
  private fresh: EntryList;

  constructor(
    readonly rows: number,
    readonly cols: number = rows,
  ) {
    checkDimensions(rows, cols, 'The matrix');
    this.fresh = new EntryList(rows, cols);
  }

  /** Adds a value to entry (i, j). */
  add(i: number, j: number, value: number): this {
    checkPosition(this, i, j);
    if (!Number.isFinite(value))
      throw new InputError(`The value for entry (${i}, ${j}) must be a finite number, but is ${show(value)}.`);
    this.makeRoom(1);
    this.put(i, j, value);
    return this;
  }

  /** Adds entry (a, b) of `element` to entry (rows[a], cols[b]), for all a and b. */
  addElement(rows: ArrayLike<number>, element: MatrixInput, cols: ArrayLike<number> = rows): this {
    checkList(rows, this.rows, 'rows');
    checkList(cols, this.cols, 'cols');
    const block = toMatrix(element, 'element');
    checkShape(block, 'element', rows.length, cols.length);
    const values = valuesOf(toDense(block));
    this.makeRoom(values.length);
    for (let a = 0, p = 0; a < rows.length; a++)
      for (let b = 0; b < cols.length; b++) this.put(rows[a], cols[b], values[p++]);
    return this;
  }

  /** The sum so far, as a new matrix that later calls leave alone. */
  build(): SparseMatrix {
    const { rows, cols, rowStart, col, value } = this.merge();
    return new SparseMatrix(rows, cols, rowStart.slice(), col.slice(), value.slice());
  }

  /** Sets every entry to zero and keeps the pattern, so that filling it again needs no sorting and no more memory. */
  reset(): this {
    this.merge().value.fill(0);
    return this;
  }

  private put(i: number, j: number, value: number): void {
    const { known } = this;
    const p = known ? findEntry(known, i, j) : -1;
    if (known && p >= 0) known.value[p] += value;
    else this.fresh.add(i, j, value);
  }

  private makeRoom(count: number): void {
    checkEntryCount(this.fresh.count + count, 'The matrix');
  }

  private merge(): SparseMatrix {
    if (this.known && this.fresh.count === 0) return this.known;
    const fresh = this.fresh.build();
    this.fresh = new EntryList(this.rows, this.cols);
    return (this.known = this.known ? (add(this.known, fresh) as SparseMatrix) : fresh);
  }
}

function checkList(indices: ArrayLike<number>, size: number, name: string): void {
  if (!isArrayLike(indices)) throw new InputError(`${name} must be an array of indices, but is ${show(indices)}.`);
  checkIndices(indices, size, name);
}
