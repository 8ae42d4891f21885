import type { SparseMatrix } from '@orthant/linalg';
import {
  addTerms,
  axpy,
  combine,
  concatenate,
  forEachEntry,
  ROUNDING_ERROR,
  sizesOnOffer,
  SparseBuilder,
  type Rows,
} from '@orthant/linalg/internal';
import { tailProduct } from '@orthant/steps/internal';
import { violations } from './optimality';
import type { Data, Point } from './problem';

/**
 * The optimality conditions as rows for the backward error: one for each unknown, P x + c + Mᵀw = 0, and then one for
 * each equality and each cone. A cone counts as one object, with the summed terms of its rows and the size w₀.
 */
export class OptimalityRows {
  /** [|P| Nᵀ; N 0], where N holds each cone's summed |M| in its first row. */
  private readonly sizes: SparseMatrix;
  private readonly sides: Float64Array;

  constructor(private readonly data: Data) {
    const { P, c, M, d, cones } = data;
    const n = c.length;
    const heads = cones.heads();
    const builder = new SparseBuilder(n + d.length, n + d.length, P.value.length + 2 * M.value.length);
    builder.addBlock(0, 0, P);
    forEachEntry(M, (i, j, value) => {
      builder.add(n + heads[i], j, Math.abs(value));
      builder.add(j, n + heads[i], Math.abs(value));
    });
    this.sizes = builder.build();
    this.sides = concatenate(c.map(Math.abs), new Float64Array(d.length));
    d.forEach((value, i) => (this.sides[n + heads[i]] += Math.abs(value)));
  }

  /** The rows at a point whose multipliers lie in the cones. Any nonzero multiplier claims that its cone binds. */
  at({ x, w }: Point): Rows & { readonly terms: Float64Array } {
    const { P, c, M, d, cones } = this.data;
    const n = c.length;
    const s = combine(1, d, -1, M.apply(x));
    const point = concatenate(x, w);
    const errors = concatenate(axpy(1, c, axpy(1, P.apply(x), M.applyTransposed(w))), violations(this.data, s));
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

  /** The largest share that a cone's multiplier has in the terms of an unknown's row. */
  private presence(row: number, size: number, terms: Float64Array): number {
    const { rowStart, col, value } = this.sizes;
    let share = 0;
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++)
      share = Math.max(share, (value[p] * size) / terms[col[p]] || 0);
    return share;
  }
}
