import { MAX_INDICES, type Kernels } from './kernels';

/** The kernels in TypeScript. Sums run in the same order as in the SIMD kernels, so both give the same bits. */
export class PortableKernels implements Kernels {
  readonly backend: Kernels['backend'] = 'portable';
  readonly base: number = 0;
  heap: Float64Array = new Float64Array(0);
  indices: Int32Array = new Int32Array(MAX_INDICES);
  private sums: Float64Array = new Float64Array(0);

  reserve(length: number): void {
    if (length <= this.heap.length) return;
    const grown = new Float64Array(Math.ceil(1.25 * length));
    grown.set(this.heap);
    this.heap = grown;
  }

  update(
    m: number,
    n: number,
    k: number,
    a: number,
    lda: number,
    b: number,
    ldb: number,
    d: number,
    c: number,
    ldc: number,
    lower: boolean,
  ): void {
    if (this.sums.length < m) this.sums = new Float64Array(2 * m);
    const { heap, sums } = this;
    for (let j = 0; j < n; j++) {
      const top = lower ? j : 0;
      sums.fill(0, top, m);
      let p = 0;
      for (; p + 3 < k; p += 4) {
        const x0 = heap[b + j + p * ldb] * heap[d + p];
        const x1 = heap[b + j + (p + 1) * ldb] * heap[d + p + 1];
        const x2 = heap[b + j + (p + 2) * ldb] * heap[d + p + 2];
        const x3 = heap[b + j + (p + 3) * ldb] * heap[d + p + 3];
        for (let i = top, q = a + top + p * lda; i < m; i++, q++) {
          sums[i] = sums[i] + heap[q] * x0 + heap[q + lda] * x1 + heap[q + 2 * lda] * x2 + heap[q + 3 * lda] * x3;
        }
      }
      for (; p < k; p++) {
        const x = heap[b + j + p * ldb] * heap[d + p];
        for (let i = top; i < m; i++) sums[i] += heap[a + i + p * lda] * x;
      }
      for (let i = top; i < m; i++) heap[c + i + j * ldc] -= sums[i];
    }
  }

  extendAdd(order: number, from: number, start: number, size: number, symmetric: boolean): void {
    const { heap, indices } = this;
    for (let j = 0; j < order; j++) {
      const column = start + indices[j] * size;
      for (let i = symmetric ? j : 0; i < order; i++) heap[column + indices[i]] += heap[from++];
    }
  }

  packRest(start: number, size: number, done: number, to: number, symmetric: boolean): number {
    const { heap } = this;
    for (let j = done; j < size; j++)
      for (let i = symmetric ? j : done; i < size; i++) heap[to++] = heap[start + j * size + i];
    return to;
  }

  gatherRows(first: number, count: number, n: number, c: number, stride: number, to: number): void {
    const { heap, indices } = this;
    for (let j = 0, column = c; j < n; j++, column += stride) {
      for (let k = 0; k < count; k++) {
        heap[to + k * stride + j] = heap[column + indices[k]];
        heap[column + indices[k]] = heap[column + first + k];
      }
    }
  }

  reflect(m: number, n: number, v: number, tau: number, c: number, ldc: number): void {
    const { heap } = this;
    for (let j = 0, column = c; j < n; j++, column += ldc) {
      let s0 = 0,
        s1 = 0,
        s2 = 0,
        s3 = 0,
        i = 0;
      for (; i + 3 < m; i += 4) {
        s0 += heap[v + i] * heap[column + i];
        s1 += heap[v + i + 1] * heap[column + i + 1];
        s2 += heap[v + i + 2] * heap[column + i + 2];
        s3 += heap[v + i + 3] * heap[column + i + 3];
      }
      let sum = s0 + s2 + (s1 + s3);
      for (; i < m; i++) sum += heap[v + i] * heap[column + i];
      const factor = tau * sum;
      for (i = 0; i < m; i++) heap[column + i] -= heap[v + i] * factor;
    }
  }
}
