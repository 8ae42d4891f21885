import type { CompressedRows } from '../matrix/sparse-matrix';
import { instantiate } from './simd';

/** The factors ω, r and σ of a sweep, and what its residual is multiplied by. */
export interface Relaxation {
  readonly omega: number;
  readonly r: number;
  readonly sigma: number;
  readonly unit: number;
}

/** The entries and the rows that pass at a time: few enough to stay in the cache. */
const ENTRIES = 2 ** 14;
const ROWS = 2 ** 12;
const PAGE = 65_536;

/**
 * Sweeps in WebAssembly. Only the three vectors that a sweep changes live in its memory. The rows pass through a
 * window, which costs less than a second copy of them would. Making one throws if the memory is not granted.
 */
export class SweepWindow {
  /** It starts with the three vectors, and goes when the sweeps do. */
  readonly buffer: ArrayBuffer;
  private readonly kernel: ReturnType<typeof instantiate>['sweepRows'];
  private readonly side: Float64Array;
  private readonly weights: Float64Array;
  private readonly value: Float64Array;
  private readonly col: Int32Array;
  private readonly rowStart: Int32Array;
  /** The first row of each passage, and then the number of rows. */
  private readonly cuts: number[] = [0];

  constructor(private readonly A: CompressedRows) {
    const { rows: n, rowStart } = A;
    let entries = 0;
    for (let first = 0, last = 1; first < n; first = last++) {
      while (last < n && last - first < ROWS && rowStart[last + 1] - rowStart[first] <= ENTRIES) last++;
      entries = Math.max(entries, rowStart[last] - rowStart[first]);
      this.cuts.push(last);
    }
    const { memory, sweepRows } = instantiate();
    memory.grow(Math.ceil((24 * n + 20 * ROWS + 12 * entries + 4) / PAGE));
    const { buffer } = memory;
    this.buffer = buffer;
    this.kernel = sweepRows;
    this.side = new Float64Array(buffer, 24 * n, ROWS);
    this.weights = new Float64Array(buffer, 24 * n + 8 * ROWS, ROWS);
    this.value = new Float64Array(buffer, 24 * n + 16 * ROWS, entries);
    this.col = new Int32Array(buffer, this.value.byteOffset + 8 * entries, entries);
    this.rowStart = new Int32Array(buffer, this.col.byteOffset + 4 * entries, ROWS + 1);
  }

  /** The sum of the squared residuals, or −1 − i if row i has no unique solution. The vectors must lie in `buffer`. */
  sweep(
    vectors: readonly [x: Float64Array, next: Float64Array, lowerSums: Float64Array],
    side: Float64Array,
    weights: Float64Array | undefined,
    { omega, r, sigma, unit }: Relaxation,
  ): number {
    const { rowStart, col, value } = this.A;
    const { cuts } = this;
    const [x, next, lowerSums] = vectors.map((vector) => vector.byteOffset);
    let squares = 0;
    for (let k = 1; k < cuts.length && !(squares < 0); k++) {
      const first = cuts[k - 1];
      const last = cuts[k];
      const from = rowStart[first];
      const to = rowStart[last];
      this.rowStart.set(rowStart.subarray(first, last + 1));
      this.col.set(col.subarray(from, to));
      this.value.set(value.subarray(from, to));
      this.side.set(side.subarray(first, last));
      if (weights) this.weights.set(weights.subarray(first, last));
      // Each address is where index 0 would lie. Sums of addresses wrap around, so it may be negative.
      squares = this.kernel(
        first,
        last,
        this.rowStart.byteOffset - 4 * first,
        this.col.byteOffset - 4 * from,
        this.value.byteOffset - 8 * from,
        Number(weights !== undefined),
        this.weights.byteOffset - 8 * first,
        this.side.byteOffset - 8 * first,
        lowerSums,
        x,
        next,
        omega,
        r,
        sigma,
        unit,
        squares,
      );
    }
    return squares;
  }
}
