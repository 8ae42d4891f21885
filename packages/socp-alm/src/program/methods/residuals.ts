import { ProgramSums } from '../sums';
import type { Data, Point } from '../problem';

/** A sum this small beside its terms is their rounding. */
const NOISE = 2 * Number.EPSILON;

/**
 * P x + Mᵀw + c τ and M x + s − d τ. A row that holds to rounding counts as exact: steps that chased its noise would
 * drown the rows whose terms are far smaller.
 */
export class Residuals {
  readonly sums: ProgramSums;
  readonly dual: Float64Array;
  readonly primal: Float64Array;

  constructor(private readonly data: Data) {
    this.sums = new ProgramSums(data);
    this.dual = new Float64Array(data.c.length);
    this.primal = new Float64Array(data.d.length);
  }

  /** Overwrites the residuals at the last point. */
  at(point: Point & { readonly s: Float64Array }, tau: number): this {
    const { dual, primal } = this;
    const { c, d } = this.data;
    const { Px, Mw, Mx, columnTerms, rowTerms } = this.sums.at(point);
    for (let j = 0; j < c.length; j++) {
      const sum = tau * c[j] + Px[j] + Mw[j];
      dual[j] = Math.abs(sum) <= NOISE * (Math.abs(tau * c[j]) + columnTerms[j]) ? 0 : sum;
    }
    for (let i = 0; i < d.length; i++) {
      const sum = Mx[i] - tau * d[i] + point.s[i];
      primal[i] = Math.abs(sum) <= NOISE * (Math.abs(tau * d[i]) + rowTerms[i]) ? 0 : sum;
    }
    return this;
  }
}
