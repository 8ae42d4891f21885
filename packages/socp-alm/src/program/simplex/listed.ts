import type { SparseMatrix } from '@orthant/linalg';

/** Beside a right side of order 1, an entry this small is what cancellation has left of a zero. */
export const TINY: number = 1e-14;

/** A dense vector with a list of its nonzeros. Before a solve, the list may hold repeats and zeros. */
export class Listed {
  readonly value: Float64Array;
  readonly index: Int32Array;
  count: number = 0;
  /** The mean count after its recent solves. */
  usualCount: number = 0;

  constructor(length: number, room: number = length) {
    this.value = new Float64Array(length);
    this.index = new Int32Array(room);
  }

  clear(): void {
    const { value, index, count } = this;
    for (let k = 0; k < count; k++) value[index[k]] = 0;
    this.count = 0;
  }

  add(i: number, amount: number): void {
    if (this.value[i] === 0) this.index[this.count++] = i;
    // A sum that cancels must not look unlisted.
    this.value[i] = this.value[i] + amount || 1e-100;
  }

  /** Becomes Kᵀy, on the columns that are `wanted`. It returns the number of products. */
  combine({ rowStart, col, value }: SparseMatrix, y: Listed, wanted: Int8Array): number {
    const sums = this.value;
    let products = 0;
    for (let k = 0; k < y.count; k++) products += rowStart[y.index[k] + 1] - rowStart[y.index[k]];
    // With many products, one scan at the end costs less than two tests for each.
    const isDense = 2 * products > sums.length;
    this.clear();
    for (let k = 0; k < y.count; k++) {
      const t = y.value[y.index[k]];
      const first = rowStart[y.index[k]];
      const end = rowStart[y.index[k] + 1];
      if (isDense) for (let p = first; p < end; p++) sums[col[p]] += t * value[p];
      else for (let p = first; p < end; p++) if (wanted[col[p]] !== 0) this.add(col[p], t * value[p]);
    }
    if (isDense) {
      for (let j = 0; j < sums.length; j++) sums[j] *= Number(wanted[j] !== 0);
      this.relist();
    }
    return products;
  }

  /** Makes the list afresh, and drops what is tiny. It has no branch for the processor to guess. */
  relist(): void {
    const { index, value } = this;
    let count = 0;
    for (let i = 0; i < value.length; i++) {
      const isKept = Number(Math.abs(value[i]) > TINY);
      value[i] *= isKept;
      index[count] = i;
      count += isKept;
    }
    this.count = count;
  }

  copy({ index, value, count }: Listed): void {
    for (let k = 0; k < count; k++) this.value[(this.index[k] = index[k])] = value[index[k]];
    this.count = count;
  }
}
