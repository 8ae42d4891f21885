import { multiply, SparseMatrix, transpose } from '@orthant/linalg';
import {
  addTerms,
  combine,
  concatenate,
  magnitudes,
  ROUNDING_ERROR,
  sizesOnOffer,
  SparseBuilder,
  withValues,
  type Rows,
} from '@orthant/linalg/internal';
import { tailProduct } from '@orthant/steps/internal';
import { violations } from './optimality';
import type { Data, Point } from './problem';
import { ProgramSums } from './sums';

/** |M|, with the rows of each cone summed in its first. */
function summedByCone(M: SparseMatrix, heads: Int32Array): SparseMatrix {
  const gather = new SparseBuilder(M.rows, M.rows, M.rows);
  heads.forEach((head, i) => gather.add(head, i, 1));
  return multiply(gather.build(), withValues(M, magnitudes(M.value)));
}

/** [P Nᵀ; N 0]. */
function saddlePoint(P: SparseMatrix, N: SparseMatrix): SparseMatrix {
  const n = P.rows;
  const T = transpose(N);
  const top = P.value.length + T.value.length;
  const rowStart = new Int32Array(n + N.rows + 1);
  const col = new Int32Array(top + N.value.length);
  const value = new Float64Array(col.length);
  for (let j = 0, q = 0; j < n; rowStart[++j] = q) {
    for (let p = P.rowStart[j]; p < P.rowStart[j + 1]; value[q++] = P.value[p++]) col[q] = P.col[p];
    for (let p = T.rowStart[j]; p < T.rowStart[j + 1]; value[q++] = T.value[p++]) col[q] = n + T.col[p];
  }
  for (let i = 0; i <= N.rows; i++) rowStart[n + i] = top + N.rowStart[i];
  col.set(N.col, top);
  value.set(N.value, top);
  return new SparseMatrix(n + N.rows, n + N.rows, rowStart, col, value);
}

/**
 * The optimality conditions as rows for the backward error: one for each unknown, P x + c + Mᵀw = 0, and then one for
 * each equality and each cone. A cone counts as one object, with the summed terms of its rows and the size w₀.
 */
export class OptimalityRows {
  /** [P Nᵀ; N 0], of which only magnitudes count, where N holds each cone's summed |M| in its first row. */
  private readonly sizes: SparseMatrix;
  private readonly sums: ProgramSums;
  private readonly sides: Float64Array;

  /** Rows that are `alike` have the same matrices. */
  constructor(
    private readonly data: Data,
    alike?: OptimalityRows,
  ) {
    const { P, c, M, d, cones } = data;
    const n = c.length;
    const heads = cones.heads();
    this.sizes = alike?.sizes ?? saddlePoint(P, cones.curved.length > 0 ? summedByCone(M, heads) : M);
    this.sums = alike?.sums ?? new ProgramSums(data);
    this.sides = concatenate(magnitudes(c), new Float64Array(d.length));
    for (let i = 0; i < d.length; i++) this.sides[n + heads[i]] += Math.abs(d[i]);
  }

  /** The rows at a point whose multipliers lie in the cones. Any nonzero multiplier claims that its cone binds. */
  at({ x, w }: Point): Rows & { readonly terms: Float64Array } {
    const { c, d, cones } = this.data;
    const n = c.length;
    const { Px, Mw, Mx } = this.sums.at({ x, w });
    const s = combine(1, d, -1, Mx, Mx);
    const point = concatenate(x, w);
    const errors = new Float64Array(point.length);
    for (let j = 0; j < n; j++) errors[j] = Px[j] + Mw[j] + c[j];
    violations(this.data, s, errors.subarray(n));
    const data = this.sides.slice();
    const terms = addTerms(this.sizes, point, data.slice());
    const curved: [row: number, gap: number][] = [];
    for (let k = 0; k < cones.count; k++) {
      const head = cones.start[k];
      if (w[head] > 0) {
        const gap = Math.abs(s[head] + tailProduct(cones, s, w, k) / w[head]);
        if (cones.start[k + 1] > head + 1) curved.push([n + head, gap]);
        else errors[n + head] = Math.max(errors[n + head], gap);
      } else if (errors[n + head] === 0) {
        data[n + head] = 0;
        terms[n + head] = Infinity;
      }
    }
    // Whole regions of a program can tend to zero no faster than its gap, so their rows borrow in full.
    const rows = { matrices: [this.sizes], x: point, data, errors, terms, borrowedShare: 1 };
    // A curved cone that barely binds is approached only as the square root of the gap, so there w counts too.
    let offered: Float64Array | undefined;
    for (const [row, gap] of curved) {
      if (gap <= ROUNDING_ERROR * terms[row]) continue;
      offered ??= sizesOnOffer(rows, terms).map((size, i) => Math.max(size, terms[i]));
      errors[row] = Math.max(errors[row], gap * this.presence(row, point[row], offered));
    }
    return rows;
  }

  /**
   * The point with zero for every x and w that the data do not call for. A row with data calls for the unknowns that have
   * more than `share` of its terms, and so in turn does each row that holds one of those. The rows that are left over
   * become 0 = 0. No step achieves that: it only shrinks their noise, which remains the whole of their terms.
   */
  withoutNoise(rows: ReturnType<OptimalityRows['at']>, share: number): Point {
    const { rowStart, col, value } = this.sizes;
    const { x: given, data, terms } = rows;
    const n = this.data.c.length;
    const heads = this.data.cones.heads();
    const own = addTerms(this.sizes, given, this.sides.slice());
    const kept = new Float64Array(given.length);
    const isReached = new Uint8Array(given.length);
    const waiting: number[] = [];
    const reach = (i: number): void => {
      if (!isReached[i]) waiting.push(i);
      isReached[i] = 1;
    };
    data.forEach((size, i) => size !== 0 && reach(i));
    for (;;) {
      for (let i = waiting.pop(); i !== undefined; i = waiting.pop()) {
        const least = share * own[i];
        for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
          const j = col[p];
          if (kept[j] !== 0 || !(Math.abs(value[p] * given[j]) > least)) continue;
          kept[j] = given[j];
          // The matrix is symmetric, so row j lists the rows that hold unknown j.
          for (let q = rowStart[j]; q < rowStart[j + 1]; q++)
            if (value[q] !== 0 && terms[col[q]] < Infinity) reach(col[q]);
        }
      }
      const point = { x: kept.slice(0, n), w: given.slice(n).map((w, i) => (kept[n + heads[i]] === 0 ? 0 : w)) };
      // A cone that had room calls for its unknowns only if it fails without them.
      this.at(point).errors.forEach((error, i) => error !== 0 && terms[i] === Infinity && reach(i));
      if (waiting.length === 0) return point;
    }
  }

  /** The largest share that a cone's multiplier has in the terms of an unknown's row. */
  private presence(row: number, size: number, terms: Float64Array): number {
    const { rowStart, col, value } = this.sizes;
    let share = 0;
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++)
      share = Math.max(share, Math.abs(value[p] * size) / terms[col[p]] || 0);
    return share;
  }
}
