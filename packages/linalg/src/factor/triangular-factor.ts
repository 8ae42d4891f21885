import { checkCapacity } from '@orthant/core/internal';

/** A panel this narrow is applied in place: gathering its rows would cost as much as the arithmetic. */
const NARROW = 3;
const NONE: Int32Array = /* @__PURE__ */ new Int32Array(0);

/** A copy with room for at least `needed` entries. */
export function grown<List extends Float64Array | Int32Array>(list: List, needed: number): List {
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
  /** Whether the shapes and indices belong to an analysis, and so must not be written to. */
  private isLaidOut: boolean = false;
  /** Stored entries below the diagonal. */
  entries: number = 0;

  /** Empties the factor, and makes room for about this many entries. */
  reset(expectedEntries: number): void {
    this.entries = this.indexCount = this.shapeCount = 0;
    if (this.isLaidOut) this.shapes = this.indices = NONE;
    this.isLaidOut = false;
    if (this.values.length < expectedEntries) this.values = new Float64Array(expectedEntries);
  }

  /** Takes all its panels at once, and returns the storage of their values, for the caller to fill. */
  layOut(shapes: Int32Array, indices: Int32Array, entries: number): Float64Array {
    this.reset(entries);
    this.isLaidOut = true;
    this.shapes = shapes;
    this.indices = indices;
    this.shapeCount = shapes.length;
    this.indexCount = indices.length;
    this.entries = entries;
    let tallest = 0;
    for (let s = 1; s < shapes.length; s += 2) tallest = Math.max(tallest, shapes[s]);
    if (tallest > this.work.length) this.work = new Float64Array(tallest);
    return this.values;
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
      if (width <= NARROW) {
        for (let c = first, end = (first += height); c < end - height + width; c++) {
          const t = x[indices[c]];
          for (let p = c + 1; p < end; p++) x[indices[p]] -= values[q++] * t;
        }
        continue;
      }
      for (let i = 0; i < height; i++) work[i] = x[indices[first + i]];
      let c = 0;
      // Four columns at a time quarter the traffic in the work vector. Each offset plus a row gives that row's entry.
      for (; c + 3 < width; c += 4) {
        const length = height - c - 2;
        const p0 = q - c - 1;
        const p1 = p0 + length;
        const p2 = p1 + length - 1;
        const p3 = p2 + length - 2;
        const t0 = work[c];
        const t1 = (work[c + 1] -= values[p0 + c + 1] * t0);
        const t2 = (work[c + 2] -= values[p0 + c + 2] * t0 + values[p1 + c + 2] * t1);
        const t3 = (work[c + 3] -= values[p0 + c + 3] * t0 + values[p1 + c + 3] * t1 + values[p2 + c + 3] * t2);
        for (let i = c + 4; i < height; i++)
          work[i] -= values[p0 + i] * t0 + values[p1 + i] * t1 + (values[p2 + i] * t2 + values[p3 + i] * t3);
        q = p3 + height;
      }
      for (; c < width; c++) for (let i = c + 1, t = work[c]; i < height; i++) work[i] -= values[q++] * t;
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
      if (width <= NARROW) {
        for (let c = first + width - 1; c >= first; c--) {
          let sum = 0;
          for (let p = first + height - 1; p > c; p--) sum += values[--q] * x[indices[p]];
          x[indices[c]] -= sum;
        }
        continue;
      }
      for (let i = 0; i < height; i++) work[i] = x[indices[first + i]];
      let c = width - 1;
      for (; c >= 3; c -= 4) {
        const length = height - c - 1;
        const p3 = q - height;
        const p2 = p3 - length;
        const p1 = p2 - length - 1;
        const p0 = p1 - length - 2;
        let s0 = 0,
          s1 = 0,
          s2 = 0,
          s3 = 0;
        for (let i = c + 1; i < height; i++) {
          const t = work[i];
          s0 += values[p0 + i] * t;
          s1 += values[p1 + i] * t;
          s2 += values[p2 + i] * t;
          s3 += values[p3 + i] * t;
        }
        const t3 = (work[c] -= s3);
        const t2 = (work[c - 1] -= s2 + values[p2 + c] * t3);
        const t1 = (work[c - 2] -= s1 + values[p1 + c] * t3 + values[p1 + c - 1] * t2);
        work[c - 3] -= s0 + values[p0 + c] * t3 + values[p0 + c - 1] * t2 + values[p0 + c - 2] * t1;
        q = p0 + c - 2;
      }
      for (; c >= 0; c--) {
        let sum = 0;
        for (let i = height - 1; i > c; i--) sum += values[--q] * work[i];
        work[c] -= sum;
      }
      for (let i = 0; i < width; i++) x[indices[first + i]] = work[i];
    }
  }
}
