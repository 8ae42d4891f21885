import { checkCapacity } from '@orthant/core/internal';

function grown<List extends Float64Array | Int32Array>(list: List, needed: number): List {
  const longer = new (list.constructor as new (length: number) => List)(Math.max(needed, Math.ceil(1.5 * list.length)));
  longer.set(list);
  return longer;
}

/**
 * A unit lower triangular factor, as a sequence of dense panels. A panel lists the indices of its rows, pivots first,
 * as they stood when it was eliminated; so later interchanges never touch it, and no permutation is stored.
 */
export class TriangularFactor {
  private values: Float64Array = new Float64Array(0);
  private indices: Int32Array = new Int32Array(0);
  /** Width and height of each panel. */
  private shapes: Int32Array = new Int32Array(0);
  private work: Float64Array = new Float64Array(0);
  private indexCount: number = 0;
  private shapeCount: number = 0;
  /** Stored entries below the diagonal. */
  entries: number = 0;

  /** Empties the factor, and makes room for about this many entries. */
  reset(expectedEntries: number): void {
    this.entries = this.indexCount = this.shapeCount = 0;
    if (this.values.length < expectedEntries) this.values = new Float64Array(expectedEntries);
  }

  /**
   * Adds a panel with the rows `ids[first…end)`. Its column c is the part below the diagonal of the column at
   * `source[start + c * stride]`, times `source[scales + c]`.
   */
  append(
    width: number,
    ids: Int32Array,
    first: number,
    end: number,
    source: Float64Array,
    start: number,
    stride: number,
    scales: number,
  ): void {
    const height = end - first;
    const total = this.entries + width * height - (width * (width + 1)) / 2;
    if (total > this.values.length) {
      checkCapacity(total, 'The factorization');
      this.values = grown(this.values, total);
    }
    if (this.indexCount + height > this.indices.length) this.indices = grown(this.indices, this.indexCount + height);
    if (this.shapeCount + 2 > this.shapes.length) this.shapes = grown(this.shapes, this.shapeCount + 2);
    if (height > this.work.length) this.work = new Float64Array(2 * height);
    const { values, indices } = this;
    for (let i = 0, q = this.indexCount; i < height; i++) indices[q++] = ids[first + i];
    for (let c = 0, q = this.entries; c < width; c++) {
      const factor = source[scales + c];
      const column = start + c * stride;
      for (let p = column + c + 1, stop = column + height; p < stop; p++) values[q++] = source[p] * factor;
    }
    this.shapes[this.shapeCount++] = width;
    this.shapes[this.shapeCount++] = height;
    this.indexCount += height;
    this.entries = total;
  }

  /** x ← L⁻¹ x. */
  forward(x: Float64Array): void {
    const { values, indices, shapes, work } = this;
    for (let s = 0, first = 0, q = 0; s < this.shapeCount; s += 2) {
      const width = shapes[s];
      const height = shapes[s + 1];
      for (let i = 0; i < height; i++) work[i] = x[indices[first + i]];
      let c = 0;
      // Two columns at a time halve the traffic in the work vector.
      for (; c + 1 < width; c += 2) {
        const t0 = work[c];
        const t1 = (work[c + 1] -= values[q++] * t0);
        const length = height - c - 2;
        for (let i = c + 2; i < height; i++, q++) work[i] -= values[q] * t0 + values[q + length] * t1;
        q += length;
      }
      if (c < width) for (let i = c + 1, t = work[c]; i < height; i++) work[i] -= values[q++] * t;
      for (let i = 1; i < height; i++) x[indices[first + i]] = work[i];
      first += height;
    }
  }

  /** x ← L⁻ᵀ x. */
  backward(x: Float64Array): void {
    const { values, indices, shapes, work } = this;
    for (let s = this.shapeCount - 2, first = this.indexCount, q = this.entries; s >= 0; s -= 2) {
      const width = shapes[s];
      const height = shapes[s + 1];
      first -= height;
      for (let i = 0; i < height; i++) work[i] = x[indices[first + i]];
      let c = width - 1;
      for (; c > 0; c -= 2) {
        const length = height - c - 1;
        let s0 = 0;
        let s1 = 0;
        q -= 2 * length;
        for (let i = c + 1, p = q; i < height; i++, p++) {
          s0 += values[p] * work[i];
          s1 += values[p + length] * work[i];
        }
        work[c] -= s1;
        work[c - 1] -= s0 + values[--q] * work[c];
      }
      if (c === 0) {
        let sum = 0;
        q -= height - 1;
        for (let i = 1, p = q; i < height; i++) sum += values[p++] * work[i];
        work[0] -= sum;
      }
      for (let i = 0; i < width; i++) x[indices[first + i]] = work[i];
    }
  }
}
