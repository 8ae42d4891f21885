import type { CompressedRows } from '../matrix/sparse-matrix';
import { normInf } from '../vector';
import { instantiate } from './simd';
import { kernelBackend } from './workspace';

/** The factors ω, r and σ of a sweep, and what its residual is multiplied by. */
export interface Relaxation {
  readonly omega: number;
  readonly r: number;
  readonly sigma: number;
  readonly unit: number;
}

/** From this many entries on, the faster sweeps repay a copy of the matrix in WebAssembly memory. */
const LARGE = 100_000;
const PAGE = 65_536;

/**
 * Accelerated overrelaxation on the rows aᵢᵀx − weightᵢ |xᵢ| = sideᵢ, each solved for xᵢ exactly. A sweep meets every
 * term of the residual at the point that it leaves, so no product with A is needed beside it.
 */
export class RowSweeps {
  x: Float64Array;
  readonly side: Float64Array;
  private next: Float64Array;
  /** Σⱼ<ᵢ aᵢⱼ xⱼ at x, left by the last sweep. */
  private readonly lowerSums: Float64Array;
  private readonly kernel?: (x: number, next: number, relaxation: Relaxation) => number;

  /** The weights are 1 if left out. */
  constructor(
    private readonly A: CompressedRows,
    private readonly weights: Float64Array | undefined,
    start: Float64Array,
  ) {
    const { rows: n, rowStart, col, value } = A;
    const module =
      value.length >= LARGE && kernelBackend() === 'simd' ? withMemory(12 * value.length + 44 * n + 4) : undefined;
    const buffer = module?.memory.buffer ?? new ArrayBuffer(32 * n);
    [this.x, this.next, this.side, this.lowerSums] = [0, 1, 2, 3].map((k) => new Float64Array(buffer, 8 * k * n, n));
    if (module) {
      const [atWeights, atValue, atCol, atStart] = [
        32 * n,
        40 * n,
        40 * n + 8 * value.length,
        40 * n + 12 * value.length,
      ];
      if (weights) new Float64Array(buffer, atWeights, n).set(weights);
      new Float64Array(buffer, atValue, value.length).set(value);
      new Int32Array(buffer, atCol, col.length).set(col);
      new Int32Array(buffer, atStart, n + 1).set(rowStart);
      this.kernel = (x, next, { omega, r, sigma, unit }) =>
        module.sweepRows(
          n,
          atStart,
          atCol,
          atValue,
          weights ? atWeights : 0,
          16 * n,
          24 * n,
          x,
          next,
          omega,
          r,
          sigma,
          unit,
        );
    }
    if (normInf(start) === 0) return;
    this.x.set(start);
    for (let i = 0; i < n; i++)
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) if (col[p] < i) this.lowerSums[i] += value[p] * start[col[p]];
  }

  /** Prepares the next point, and returns the 2-norm of the residual at x; or −1 − i if row i has no unique solution. */
  measure(relaxation: Relaxation): number {
    return this.kernel?.(this.x.byteOffset, this.next.byteOffset, relaxation) ?? this.sweep(relaxation);
  }

  /** Moves x to the point that `measure` prepared. */
  advance(): void {
    [this.x, this.next] = [this.next, this.x];
  }

  private sweep({ omega, r, sigma, unit }: Relaxation): number {
    const { x, next, side, lowerSums, weights } = this;
    const { rows, rowStart, col, value } = this.A;
    let squares = 0;
    for (let i = 0, p = 0; i < rows; i++) {
      let lower = 0;
      let diagonal = 0;
      let upper = 0;
      for (const end = rowStart[i + 1]; p < end; p++) {
        const j = col[p];
        const entry = value[p];
        if (j < i) lower += entry * next[j];
        else if (j > i) upper += entry * x[j];
        else diagonal += entry;
      }
      const before = lowerSums[i];
      const old = x[i];
      const linear = before + diagonal * old - side[i] + upper;
      const weight = weights === undefined ? 1 : weights[i];
      const error = (linear - weight * Math.abs(old)) * unit;
      squares += error * error;
      lowerSums[i] = lower;
      // t − ρ|t| = u has the one solution (u + ρ|u|) / (1 − ρ²) if |ρ| < 1.
      const inverse = 1 / (diagonal + sigma);
      const rho = omega * weight * inverse;
      if (!(rho * rho < 1)) return -1 - i;
      const gain = 1 / (1 - rho * rho);
      const u = old + (r * before - omega * linear) * inverse - r * inverse * lower;
      next[i] = gain * u + gain * rho * Math.abs(u);
    }
    return Math.sqrt(squares);
  }
}

/** A module with memory of its own, which goes when the sweeps do; or nothing, if that much is not granted. */
function withMemory(bytes: number): ReturnType<typeof instantiate> | undefined {
  try {
    const module = instantiate();
    module.memory.grow(Math.ceil(bytes / PAGE));
    return module;
  } catch {
    return undefined;
  }
}
