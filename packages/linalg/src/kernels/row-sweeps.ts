import type { CompressedRows } from '../matrix/sparse-matrix';
import { normInf } from '../vector';
import { SweepWindow, type Relaxation } from './sweep-window';
import { kernelBackend } from './workspace';

/** From this many entries on, the faster sweeps repay the making of a WebAssembly instance. */
const LARGE = 100_000;

function windowFor(A: CompressedRows): SweepWindow | undefined {
  try {
    return A.value.length >= LARGE && kernelBackend() === 'simd' ? new SweepWindow(A) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Accelerated overrelaxation on the rows aᵢᵀx − weightᵢ |xᵢ| = sideᵢ, each solved for xᵢ exactly. A sweep meets every
 * term of the residual at the point that it leaves, so no product with A is needed beside it.
 */
export class RowSweeps {
  x: Float64Array;
  private next: Float64Array;
  /** Σⱼ<ᵢ aᵢⱼ xⱼ at x, left by the last sweep. */
  private readonly lowerSums: Float64Array;
  private readonly window?: SweepWindow;

  /** The weights are 1 if left out. */
  constructor(
    private readonly A: CompressedRows,
    private readonly weights: Float64Array | undefined,
    start: Float64Array,
  ) {
    const { rows: n, rowStart, col, value } = A;
    this.window = windowFor(A);
    const buffer = this.window?.buffer ?? new ArrayBuffer(24 * n);
    [this.x, this.next, this.lowerSums] = [0, 1, 2].map((k) => new Float64Array(buffer, 8 * k * n, n));
    if (normInf(start) === 0) return;
    this.x.set(start);
    for (let i = 0; i < n; i++)
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) if (col[p] < i) this.lowerSums[i] += value[p] * start[col[p]];
  }

  /** Prepares the next point, and returns the 2-norm of the residual at x; or −1 − i if row i has no unique solution. */
  measure(side: Float64Array, relaxation: Relaxation): number {
    const { x, next, lowerSums, weights } = this;
    const squares = this.window?.sweep([x, next, lowerSums], side, weights, relaxation) ?? this.sweep(side, relaxation);
    return squares < 0 ? squares : Math.sqrt(squares);
  }

  /** Moves x to the point that `measure` prepared. */
  advance(): void {
    [this.x, this.next] = [this.next, this.x];
  }

  private sweep(side: Float64Array, { omega, r, sigma, unit }: Relaxation): number {
    const { x, next, lowerSums, weights } = this;
    const { rows, rowStart, col, value } = this.A;
    let squares = 0;
    // Each row waits for the one before it, so that value stays in a register and enters last.
    let previous = 0;
    for (let i = 0, p = 0; i < rows; i++) {
      let lower = 0;
      let near = 0;
      let diagonal = 0;
      let upper = 0;
      for (const end = rowStart[i + 1]; p < end; p++) {
        const j = col[p];
        const entry = value[p];
        if (j > i) upper += entry * x[j];
        else if (j + 1 < i) lower += entry * next[j];
        else if (j < i) near += entry;
        else diagonal += entry;
      }
      const before = lowerSums[i];
      const old = x[i];
      const linear = before + diagonal * old - side[i] + upper;
      const weight = weights === undefined ? 1 : weights[i];
      const error = (linear - weight * Math.abs(old)) * unit;
      squares += error * error;
      lowerSums[i] = lower + near * previous;
      // t − ρ|t| = u has the one solution (u + ρ|u|) / (1 − ρ²) if |ρ| < 1.
      const inverse = 1 / (diagonal + sigma);
      const rho = omega * weight * inverse;
      if (!(rho * rho < 1)) return -1 - i;
      const gain = 1 / (1 - rho * rho);
      const u = old + (r * (before - lower) - omega * linear) * inverse - r * inverse * near * previous;
      next[i] = previous = gain * u + gain * rho * Math.abs(u);
    }
    return squares;
  }
}
