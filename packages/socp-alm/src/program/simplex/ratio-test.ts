// The dual ratio test, with the long steps of R. Fourer, "Notes on the dual simplex method", 1994, and the tolerance of
// P. Harris, "Pivot selection methods of the Devex LP code", 1973.
import { EITHER, LEAST_PIVOT, type Tableau } from './tableau';

/** A step is cut short if its pivot would be less than this share of one that it has passed. */
const STABLE = 0.1;
/** The first, coarse search for the end of the step goes out by this factor at a time. */
const STRIDE = 8;

export class RatioTest {
  /** The variables whose duals the step drives towards zero. The first `flips` of them change to their other bound. */
  readonly variables: Int32Array;
  flips: number = 0;
  /** For each of them: the rate at which its dual changes, and the step at which that is zero. */
  private readonly rates: Float64Array;
  private readonly steps: Float64Array;

  constructor(private readonly tableau: Tableau) {
    this.variables = new Int32Array(tableau.x.length);
    this.rates = new Float64Array(tableau.x.length);
    this.steps = new Float64Array(tableau.x.length);
  }

  /** The variable to enter for a basic one with this excess, or −1 if nothing can remove the excess. */
  choose(excess: number): number {
    const { variables, rates, steps } = this;
    const { tolerance } = this.tableau;
    const count = this.narrow(this.collect(Math.sign(excess)), Math.abs(excess));
    let chosen = -1;
    let largestPassed = 0;
    for (let passed = 0, slope = Math.abs(excess); passed < count && slope > 0;) {
      let reach = Infinity;
      for (let k = passed; k < count; k++) reach = Math.min(reach, steps[k] + tolerance / rates[k]);
      const first = passed;
      passed = this.gather(first, count, reach);
      if (passed === first) break;
      slope -= this.relief(first, passed);
      let best = first;
      for (let k = first + 1; k < passed; k++) if (rates[k] > rates[best]) best = k;
      if (rates[best] < STABLE * Math.min(1, largestPassed)) continue;
      largestPassed = Math.max(largestPassed, rates[best]);
      chosen = variables[best];
      this.flips = first;
    }
    return chosen;
  }

  /** Lists the candidates, but for those beyond one that has no other bound to change to. */
  private collect(sign: number): number {
    const { variables, rates, steps } = this;
    const { row, way, duals, lower, upper, tolerance } = this.tableau;
    const { index, value } = row;
    let count = 0;
    let reach = Infinity;
    for (let k = 0; k < row.count; k++) {
      const j = index[k];
      const entry = sign * value[j];
      const direction = way[j] === EITHER ? Math.sign(entry) : way[j];
      const rate = direction * entry;
      const room = direction * duals[j];
      if (rate <= LEAST_PIVOT || room > reach * rate) continue;
      if (way[j] === EITHER || upper[j] - lower[j] === Infinity)
        reach = Math.min(reach, (Math.max(room, 0) + tolerance) / rate);
      variables[count] = j;
      rates[count] = rate;
      steps[count++] = room / rate;
    }
    return this.gather(0, count, reach);
  }

  /** Moves to the front enough of the nearest candidates to use up the slope, and returns how many. */
  private narrow(count: number, slope: number): number {
    let passed = 0;
    for (let reach = 0, left = slope; passed < count && left > 0;) {
      let nearest = Infinity;
      for (let k = passed; k < count; k++)
        nearest = Math.min(nearest, this.steps[k] + this.tableau.tolerance / this.rates[k]);
      reach = STRIDE * Math.max(reach, nearest);
      const first = passed;
      passed = this.gather(first, count, reach);
      if (passed === first) break;
      left -= this.relief(first, passed);
    }
    return passed;
  }

  /** Moves the candidates within reach to the front of a stretch, and returns where they end. */
  private gather(from: number, to: number, reach: number): number {
    const { variables, rates, steps } = this;
    let end = from;
    for (let k = from; k < to; k++) {
      const step = steps[k];
      if (!(step <= reach)) continue;
      const j = variables[k];
      const rate = rates[k];
      variables[k] = variables[end];
      rates[k] = rates[end];
      steps[k] = steps[end];
      variables[end] = j;
      rates[end] = rate;
      steps[end++] = step;
    }
    return end;
  }

  /** How much of the excess goes if these candidates change to their other bounds. */
  private relief(from: number, to: number): number {
    const { lower, upper, way } = this.tableau;
    let total = 0;
    for (let k = from; k < to; k++) {
      const j = this.variables[k];
      total += way[j] === EITHER ? Infinity : this.rates[k] * (upper[j] - lower[j]);
    }
    return total;
  }
}
