// The loops of multigrid that take its time, and the memory that they work in.
import { instantiate } from '../kernels/simd';
import { kernelBackend } from '../kernels/workspace';
import type { CompressedRows } from '../matrix/sparse-matrix';
import type { Operator } from '../matrix/types';

type Compiled = Record<
  'subtractRows' | 'substituteBack' | 'productRows' | 'projectRows',
  (...addresses: number[]) => number
>;
type Triple = readonly [R: CompressedRows, A: CompressedRows, P: CompressedRows];
type Stored = Float64Array | Int32Array;

/** From this many entries on, the faster loops repay the making of a WebAssembly instance. */
const LARGE = 20_000;
const PAGE = 65_536;
/** Just under the 4 GiB that an instance can address. */
const MOST_PAGES = 65_000;

/**
 * Hands out zeroed arrays and runs loops on them: in WebAssembly while they lie in its memory, and with the same bits in
 * TypeScript once that is full or if there is none. Pages that are never written cost nothing. All go with the object.
 */
export class RowKernels {
  private readonly compiled?: Compiled;
  private readonly buffer?: ArrayBuffer;
  /** Address 0 stands for no array. */
  private used: number = 8;

  /** Reserves room for this many `copies` of A, with a vector for each. */
  constructor({ rows, col }: CompressedRows, copies: number) {
    if (col.length < LARGE || kernelBackend() !== 'simd') return;
    try {
      const instance = instantiate();
      instance.memory.grow(Math.min(MOST_PAGES, Math.ceil((copies * 12 * (col.length + 2 * rows + 1)) / PAGE) + 1));
      if ('subtractRows' in instance)
        [this.compiled, this.buffer] = [instance as unknown as Compiled, instance.memory.buffer];
    } catch {
      // The memory was not granted.
    }
  }

  floats(length: number): Float64Array {
    return new Float64Array(...this.allocate(8 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(...this.allocate(4 * length), length);
  }

  rows(rows: number, capacity: number): CompressedRows {
    return { rows, rowStart: this.integers(rows + 1), col: this.integers(capacity), value: this.floats(capacity) };
  }

  copy(A: CompressedRows): CompressedRows {
    const copy = this.rows(A.rows, A.col.length);
    for (const part of ['rowStart', 'col', 'value'] as const) copy[part].set(A[part]);
    return copy;
  }

  /** outᵢ = (sideᵢ − aᵢᵀx) factorᵢ, row by row: so it substitutes forward if `out` is x. No `side` means zero. */
  subtract(
    A: CompressedRows,
    x: Float64Array,
    side: Float64Array | undefined,
    factor: Float64Array | number,
    out: Float64Array,
  ): Float64Array {
    const { rows, rowStart, col, value } = A;
    const factors = typeof factor === 'number' ? undefined : factor;
    const sign = typeof factor === 'number' ? factor : 1;
    if (this.holds(value) && this.holds(x) && this.holds(side) && this.holds(factors) && this.holds(out)) {
      this.compiled?.subtractRows(rows, at(rowStart), at(col), at(value), at(x), at(side), at(factors), sign, at(out));
      return out;
    }
    for (let i = 0, p = 0; i < rows; i++) {
      let sum = side ? side[i] : 0;
      for (const end = rowStart[i + 1]; p < end; p++) sum -= value[p] * x[col[p]];
      out[i] = sum * (factors ? factors[i] : sign);
    }
    return out;
  }

  /** xᵢ = (sideᵢ − uᵢᵀx) factorsᵢ, from the last row up. */
  substituteBack(U: CompressedRows, side: Float64Array, factors: Float64Array, x: Float64Array): void {
    const { rows, rowStart, col, value } = U;
    if (this.holds(value) && this.holds(side) && this.holds(factors) && this.holds(x)) {
      this.compiled?.substituteBack(rows, at(rowStart), at(col), at(value), at(side), at(factors), at(x));
      return;
    }
    for (let i = rows - 1, p = rowStart[rows] - 1; i >= 0; i--) {
      let sum = side[i];
      for (const first = rowStart[i]; p >= first; p--) sum -= value[p] * x[col[p]];
      x[i] = sum * factors[i];
    }
  }

  /** What appends a range of the rows of R A P to C. It returns false once C has more than `most` entries. */
  product(factors: Triple, C: CompressedRows, most: number): (from: number, to: number) => boolean {
    const [R, A, P] = factors;
    const finePlace = this.integers(A.rows);
    const list = { col: this.integers(A.rows), value: this.floats(A.rows) };
    const coarsePlace = this.integers(C.rows);
    const parts = [...factors, C].flatMap((M) => [M.rowStart, M.col, M.value]);
    const arrays = [...parts, finePlace, list.col, list.value, coarsePlace];
    if (arrays.every((array) => this.holds(array)))
      return (from, to) => Boolean(this.compiled?.productRows(...arrays.map(at), from, to, most));
    return (from, to) => {
      let count = C.rowStart[from];
      for (let i = from; i < to && count <= most; C.rowStart[++i] = count) {
        let length = 0;
        for (let p = R.rowStart[i]; p < R.rowStart[i + 1]; p++)
          length = addRow(R.value[p], A, R.col[p], finePlace, 0, length, list);
        for (let k = 0, first = count; k < length; k++) {
          finePlace[list.col[k]] = 0;
          count = addRow(list.value[k], P, list.col[k], coarsePlace, first, count, C);
        }
      }
      return count <= most;
    };
  }

  /**
   * What runs a projected sweep on an x of this memory, with the `vectors` q, lower, upper and the diagonal, and returns
   * the three measures that `projectRows` names. Without WebAssembly there is none, and the caller runs its own twin.
   */
  projection(
    A: CompressedRows,
    vectors: readonly Float64Array[],
    x: Float64Array,
  ): ((omega: number, unit: number) => Float64Array) | undefined {
    if (!this.compiled) return undefined;
    const { rows, rowStart, col, value } = this.copy(A);
    const copies = vectors.map(() => this.floats(rows));
    copies.forEach((copy, k) => copy.set(vectors[k]));
    const sums = this.floats(3);
    if (!this.holds(sums)) return undefined;
    const addresses = [rowStart, col, value, ...copies, x, sums].map(at);
    return (omega, unit) => (this.compiled?.projectRows(rows, ...addresses, omega, unit), sums);
  }

  /** The matrix of these rows, which lie in this memory, for vectors that do not. */
  operator(A: CompressedRows): Operator {
    const x = this.floats(A.rows);
    const y = this.floats(A.rows);
    const apply: Operator['apply'] = (v, out) => {
      x.set(v);
      out.set(this.subtract(A, x, undefined, -1, y));
      return out;
    };
    return { rows: A.rows, cols: A.rows, apply };
  }

  private holds(array: Stored | undefined): boolean {
    return !array || array.buffer === this.buffer;
  }

  /** Once one array has not fitted, no later one does. So if the values of a matrix have, its indices have too. */
  private allocate(bytes: number): [ArrayBuffer, number] {
    const { buffer, used } = this;
    this.used += 8 * Math.ceil(bytes / 8);
    return buffer && this.used <= buffer.byteLength ? [buffer, used] : [new ArrayBuffer(bytes), 0];
  }
}

/** Adds `factor` times row i to the entries of the list from `first` to `count`, and returns the new count. */
function addRow(
  factor: number,
  { rowStart, col, value }: CompressedRows,
  i: number,
  place: Int32Array,
  first: number,
  count: number,
  list: Pick<CompressedRows, 'col' | 'value'>,
): number {
  for (let q = rowStart[i], end = rowStart[i + 1]; q < end; q++) {
    // `place` holds one more than where each column was last put.
    if (place[col[q]] > first) list.value[place[col[q]] - 1] += factor * value[q];
    else {
      list.col[count] = col[q];
      list.value[count] = factor * value[q];
      place[col[q]] = ++count;
    }
  }
  return count;
}

const at = (array: Stored | undefined): number => array?.byteOffset ?? 0;
