// The primal simplex method, with the weights and the ratio test of P. Harris, "Pivot selection methods of the Devex LP
// code", 1973. It removes what the shifts of the costs have left, finds rays, and pushes a point to a vertex.
import type { Work } from '@orthant/core/internal';
import { EITHER, LEAST_PIVOT, type Tableau } from './tableau';

/** Weights that have grown to this no longer tell the lengths of the edges, and start afresh. */
const LARGEST_WEIGHT = 1e6;

export class PrimalSimplex {
  private readonly weights: Float64Array;

  constructor(private readonly tableau: Tableau) {
    this.weights = new Float64Array(tableau.x.length).fill(1);
  }

  /** Steps until the duals have their signs, and returns −1; or returns a variable that can gain for ever. */
  *run(): Work<number> {
    const { tableau } = this;
    for (let q = this.chooseColumn(); q >= 0; q = this.chooseColumn()) {
      const outcome = this.step(q, -Math.sign(tableau.duals[q]), true);
      if (outcome === 'endless' && tableau.factors.updates === 0) return q;
      if (outcome !== 'moved' || tableau.factors.isStale) yield* this.refresh();
      if (tableau.isPauseDue()) yield;
    }
    return -1;
  }

  /** Moves each nonbasic variable that is off its bounds to one of them, or into the basis. One on a whole line stays. */
  *push(): Work<void> {
    const { tableau } = this;
    const { way, duals, x, lower, upper } = tableau;
    for (let q = 0; q < way.length; q++) {
      if (way[q] !== EITHER) continue;
      const isTie = Math.abs(duals[q]) <= tableau.tolerance;
      const direction = isTie ? (upper[q] - x[q] < x[q] - lower[q] ? 1 : -1) : -Math.sign(duals[q]);
      let outcome = this.step(q, direction, false);
      if (outcome === 'endless' && isTie) outcome = this.step(q, -direction, false);
      if (outcome === 'stale' || tableau.factors.isStale) yield* this.refresh();
      if (outcome === 'stale') q--;
      if (tableau.isPauseDue()) yield;
    }
  }

  private *refresh(): Work<void> {
    yield* this.tableau.factor();
    this.tableau.computeValues();
    this.tableau.computeDuals();
  }

  private chooseColumn(): number {
    const { tableau, weights } = this;
    let q = -1;
    for (let j = 0, best = 0; j < weights.length; j++) {
      const gain = tableau.gain(j);
      if (gain > tableau.tolerance && gain * gain > best * weights[j]) best = (gain * gain) / weights[(q = j)];
    }
    tableau.work += weights.length;
    return q;
  }

  /** How far the variable of row i can move before it meets a bound, if it falls at this rate. */
  private room(i: number, rate: number): number {
    const { basic, x, lower, upper } = this.tableau;
    return Math.max(0, rate > 0 ? x[basic[i]] - lower[basic[i]] : upper[basic[i]] - x[basic[i]]);
  }

  /** The row with the largest pivot among those that block the step within the tolerance, or −1. */
  private chooseRow(direction: number, longest: number): number {
    const { column, tolerance } = this.tableau;
    const { index, value, count } = column;
    let reach = Infinity;
    for (let k = 0; k < count; k++) {
      const rate = direction * value[index[k]];
      if (Math.abs(rate) > LEAST_PIVOT)
        reach = Math.min(reach, (this.room(index[k], rate) + tolerance) / Math.abs(rate));
    }
    let r = -1;
    for (let k = 0, largest = LEAST_PIVOT; reach < longest && k < count; k++) {
      const rate = direction * value[index[k]];
      if (Math.abs(rate) > largest && this.room(index[k], rate) <= reach * Math.abs(rate))
        largest = Math.abs(value[(r = index[k])]);
    }
    return r;
  }

  private step(q: number, direction: number, mustGain: boolean): 'moved' | 'endless' | 'stale' {
    const { tableau } = this;
    const { x, lower, upper, column, tolerance } = tableau;
    const own = direction > 0 ? upper[q] : lower[q];
    tableau.computeColumn(q);
    tableau.work += tableau.basic.length;
    const r = this.chooseRow(direction, Math.abs(own - x[q]));
    if (r < 0) {
      if (!Number.isFinite(own)) return 'endless';
      tableau.moveBasic(own - x[q], column);
      tableau.rest(q, own);
      return 'moved';
    }
    tableau.computeRow(r);
    if (tableau.hasDecayed(r, q)) return 'stale';
    const leaving = tableau.basic[r];
    const falls = direction * column.value[r] > 0;
    // Against cycling, the bound gives way so that the step has some length. An equality leaves only once.
    const least = mustGain && lower[leaving] < upper[leaving] ? tolerance * (0.1 + (leaving % 97) / 200) : 0;
    if (falls) lower[leaving] = Math.min(lower[leaving], x[leaving] - least);
    else upper[leaving] = Math.max(upper[leaving], x[leaving] + least);
    if (least === 0 && tableau.program.lower[leaving] === tableau.program.upper[leaving])
      lower[leaving] = upper[leaving] = falls ? lower[leaving] : upper[leaving];
    this.updateWeights(leaving, q);
    tableau.exchange(r, q, falls ? lower[leaving] : upper[leaving]);
    return 'moved';
  }

  private updateWeights(leaving: number, q: number): void {
    const { weights } = this;
    const { index, value, count } = this.tableau.row;
    if (weights[q] > LARGEST_WEIGHT) weights.fill(1);
    const weight = weights[q] / (value[q] * value[q]);
    for (let k = 0; k < count; k++)
      weights[index[k]] = Math.max(weights[index[k]], weight * value[index[k]] * value[index[k]]);
    weights[leaving] = Math.max(1, weight);
  }
}
