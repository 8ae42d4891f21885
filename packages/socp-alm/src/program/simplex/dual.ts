// The dual simplex method, with the weights of J. Forrest and D. Goldfarb, "Steepest-edge simplex algorithms for linear
// programming", 1992.
import type { Work } from '@orthant/core/internal';
import { DATA_ROUNDING } from '@orthant/linalg/internal';
import { RatioTest } from './ratio-test';
import { EITHER, type Tableau } from './tableau';

/** Cancellation in the update must not make a weight vanish. */
const LEAST_WEIGHT = 1e-4;

type Progress = 'optimal' | 'blocked' | 'stale' | 'paused';

export class DualSimplex {
  /** For each basic variable, the squared norm of its row of B⁻¹. */
  private readonly weights: Float64Array;
  /** For each row, the squared excess of its variable over its weight, or 0 within the tolerance. */
  private readonly merits: Float64Array;
  private readonly ratioTest: RatioTest;
  private leavingRow: number = -1;

  constructor(private readonly tableau: Tableau) {
    this.weights = new Float64Array(tableau.x.length).fill(1);
    this.merits = new Float64Array(tableau.basic.length);
    this.ratioTest = new RatioTest(tableau);
  }

  /** Steps until the bounds hold, and returns −1; or returns a row whose variable cannot reach its bounds. */
  *run(): Work<number> {
    const { tableau } = this;
    for (this.restart(); ;) {
      const progress = this.advance();
      if (progress === 'optimal') return -1;
      if (progress === 'paused') yield;
      else if (progress === 'stale' || tableau.factors.updates > 0) {
        yield* tableau.factor();
        tableau.computeDuals();
        this.restart();
        if (tableau.isPauseDue()) yield;
      } else if (!this.forgive(this.leavingRow)) return this.leavingRow;
    }
  }

  /** Gives each dual its right sign, by a change to the other bound or else by a shift of its cost. */
  private restart(): void {
    const { tableau } = this;
    const { way, lower, upper, cost, duals, tolerance } = tableau;
    for (let j = 0; j < way.length; j++) {
      if (tableau.gain(j) <= tolerance) continue;
      const bound = duals[j] > 0 ? lower[j] : upper[j];
      if (Number.isFinite(bound)) tableau.rest(j, bound);
      else {
        const shifted = way[j] === EITHER ? 0 : way[j] * tolerance * (1 + (j % 97) / 10);
        cost[j] += shifted - duals[j];
        duals[j] = shifted;
      }
    }
    tableau.computeValues();
    for (let i = 0; i < this.merits.length; i++) this.rate(i);
  }

  /** Moves a bound to its variable if the rounding of the data could explain the excess. */
  private forgive(r: number): boolean {
    const { x, basic, inverseRow, rows, lower, upper, program } = this.tableau;
    let terms = 0;
    for (const i of inverseRow.index.subarray(0, inverseRow.count)) {
      for (let p = rows.rowStart[i]; p < rows.rowStart[i + 1]; p++)
        terms += Math.abs(inverseRow.value[i] * rows.value[p] * x[rows.col[p]]);
    }
    const j = basic[r];
    if (!(Math.abs(this.tableau.excess(j)) <= (DATA_ROUNDING / 10) * terms)) return false;
    if (x[j] < lower[j]) lower[j] = program.lower[j] = x[j];
    else upper[j] = program.upper[j] = x[j];
    this.merits[r] = 0;
    return true;
  }

  private rate(i: number): void {
    const j = this.tableau.basic[i];
    const excess = this.tableau.excess(j);
    this.merits[i] = Math.abs(excess) > this.tableau.tolerance ? (excess * excess) / this.weights[j] : 0;
  }

  private chooseRow(): number {
    const { merits } = this;
    let r = -1;
    for (let i = 0, best = 0; i < merits.length; i++) if (merits[i] > best) best = merits[(r = i)];
    return r;
  }

  private advance(): Progress {
    const { tableau, ratioTest } = this;
    const { basic, column, duals, cost, row } = tableau;
    while (!tableau.isPauseDue()) {
      if (tableau.factors.isStale) return 'stale';
      const r = (this.leavingRow = this.chooseRow());
      if (r < 0) return 'optimal';
      const leaving = basic[r];
      const excess = tableau.excess(leaving);
      tableau.computeRow(r);
      const q = ratioTest.choose(excess);
      if (q < 0) return 'blocked';
      tableau.computeColumn(q);
      if (tableau.hasDecayed(r, q)) return 'stale';
      // A dual that is wrong within the tolerance would make the step go backwards.
      if (duals[q] * row.value[q] * excess < 0) {
        cost[q] -= duals[q];
        duals[q] = 0;
      }
      this.updateWeights(r, q);
      if (ratioTest.flips > 0) this.flip();
      tableau.exchange(r, q, excess < 0 ? tableau.lower[leaving] : tableau.upper[leaving]);
      for (let k = 0; k < column.count; k++) this.rate(column.index[k]);
    }
    return 'paused';
  }

  private flip(): void {
    const { tableau } = this;
    const { spare, way, lower, upper } = tableau;
    const { variables, flips } = this.ratioTest;
    spare.clear();
    for (let k = 0; k < flips; k++) {
      const j = variables[k];
      tableau.addColumn(j, way[j] * (upper[j] - lower[j]), spare);
      tableau.rest(j, way[j] > 0 ? upper[j] : lower[j]);
    }
    tableau.factors.solve(spare);
    tableau.moveBasic(1, spare);
    for (let k = 0; k < spare.count; k++) this.rate(spare.index[k]);
  }

  /** Row i of B⁻¹ loses t times row r, ρ. Its product with ρ is entry i of B⁻¹ρ. */
  private updateWeights(r: number, q: number): void {
    const { weights } = this;
    const { inverseRow, column, spare, basic, factors } = this.tableau;
    spare.clear();
    spare.copy(inverseRow);
    let squares = 0;
    for (let k = 0; k < inverseRow.count; k++) {
      const entry = inverseRow.value[inverseRow.index[k]];
      squares += entry * entry;
    }
    factors.solve(spare);
    const reciprocal = 1 / column.value[r];
    for (let k = 0; k < column.count; k++) {
      const i = column.index[k];
      const t = column.value[i] * reciprocal;
      weights[basic[i]] = Math.max(LEAST_WEIGHT, weights[basic[i]] + t * (t * squares - 2 * spare.value[i]));
    }
    weights[q] = Math.max(LEAST_WEIGHT, squares * reciprocal * reciprocal);
  }
}
