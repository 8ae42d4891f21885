import type { Data, Point } from './problem';

/** The products in a program's optimality conditions, and the magnitudes of their terms, from one pass over the data. */
export class ProgramSums {
  readonly Px: Float64Array;
  /** Mᵀw. */
  readonly Mw: Float64Array;
  readonly Mx: Float64Array;
  /** |P||x| + |M|ᵀ|w|, and |M||x|. */
  readonly columnTerms: Float64Array;
  readonly rowTerms: Float64Array;

  constructor(private readonly data: Pick<Data, 'P' | 'M'>) {
    const { rows, cols } = data.M;
    const all = new Float64Array(3 * cols + 2 * rows);
    this.Px = all.subarray(0, cols);
    this.Mw = all.subarray(cols, 2 * cols);
    this.columnTerms = all.subarray(2 * cols, 3 * cols);
    this.Mx = all.subarray(3 * cols, 3 * cols + rows);
    this.rowTerms = all.subarray(3 * cols + rows);
  }

  /** Overwrites the sums at the last point. */
  at({ x, w }: Point): this {
    const { Px, Mw, Mx, columnTerms, rowTerms } = this;
    const { P, M } = this.data;
    for (let j = 0, p = 0, { rowStart, col, value } = P; j < Px.length; j++) {
      let sum = 0;
      let terms = 0;
      for (const end = rowStart[j + 1]; p < end; p++) {
        const term = value[p] * x[col[p]];
        sum += term;
        terms += Math.abs(term);
      }
      Px[j] = sum;
      Mw[j] = 0;
      columnTerms[j] = terms;
    }
    for (let i = 0, p = 0, { rowStart, col, value } = M; i < Mx.length; i++) {
      const multiplier = w[i];
      let sum = 0;
      let terms = 0;
      for (const end = rowStart[i + 1]; p < end; p++) {
        const j = col[p];
        const term = value[p] * x[j];
        sum += term;
        terms += Math.abs(term);
        Mw[j] += value[p] * multiplier;
        columnTerms[j] += Math.abs(value[p] * multiplier);
      }
      Mx[i] = sum;
      rowTerms[i] = terms;
    }
    return this;
  }
}
