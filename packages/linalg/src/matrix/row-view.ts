import { fromUnsortedRows } from './assemble';
import { multiplyRows, type CompressedRows, type SparseMatrix } from './sparse-matrix';
import type { Triplets } from './triplets';
import type { Operator } from './types';

/**
 * The caller's own triplets, read as compressed rows without a copy. Within a row the entries may be in any order,
 * and may repeat. That is enough for products and sweeps; anything else asks for `sorted`.
 */
export class RowView implements CompressedRows, Operator {
  private matrix?: SparseMatrix;

  private constructor(
    readonly rows: number,
    readonly cols: number,
    readonly rowStart: Int32Array,
    readonly col: Int32Array,
    readonly value: Float64Array,
  ) {}

  /** A view of valid triplets that are typed arrays, listed row by row. Any other input has none. */
  static of(input: unknown): RowView | undefined {
    const { rows, cols, row, col, value } = (input ?? {}) as Triplets;
    if (!(row instanceof Int32Array && col instanceof Int32Array && value instanceof Float64Array)) return undefined;
    const count = value.length;
    if (row.length !== count || col.length !== count || !Number.isInteger(rows) || !Number.isInteger(cols))
      return undefined;
    if (!(rows > 0 && rows <= count && cols <= count && row[count - 1] < rows)) return undefined;
    const rowStart = new Int32Array(rows + 1);
    for (let k = 0, current = 0; k < count; k++) {
      const i = row[k];
      if (i !== current && (i < current || i >= rows)) return undefined;
      while (current < i) rowStart[++current] = k;
      if (col[k] >>> 0 >= cols || value[k] - value[k] !== 0) return undefined;
    }
    return new RowView(rows, cols, rowStart.fill(count, row[count - 1] + 1), col, value);
  }

  apply(x: Float64Array, out: Float64Array): Float64Array {
    return multiplyRows(this, x, out);
  }

  applyTransposed(x: Float64Array, out: Float64Array): Float64Array {
    return this.sorted().applyTransposed(x, out);
  }

  sorted(): SparseMatrix {
    return (this.matrix ??= fromUnsortedRows(
      this.rows,
      this.cols,
      this.rowStart.slice(),
      this.col.slice(),
      this.value.slice(),
    ));
  }
}
