// The phases of the simplex method, as in A. Koberstein, "The dual simplex method, techniques for a fast and stable
// implementation", 2005.
import type { Monitor, Work } from '@orthant/core/internal';
import { probeVector, range } from '@orthant/linalg/internal';
import type { Ranged, RangedPoint } from '../ranged';
import { DualSimplex } from './dual';
import { exactDuals, exactValues } from './exact';
import { PrimalSimplex } from './primal';
import { EITHER, Tableau } from './tableau';

/** A bound this far out, in equilibrated units, would drown the data. It is ignored until it turns out to matter. */
const FAR = 1e8;
/** The costs are perturbed by about this many tolerances, so that the dual steps meet no ties. */
const PERTURBATION = 500;
/** In phase one a free variable has this much room, beside 1 for the others, which draws it into the basis. */
const FREE_ROOM = 1000;
/** Each method undoes the shifts of the other. They need more turns than this only if rounding has them in a loop. */
const MAX_TURNS = 12;

export type Outcome =
  | { readonly status: 'optimal' | 'stalled' }
  | { readonly status: 'infeasible'; readonly duals: Float64Array }
  | { readonly status: 'unbounded'; readonly ray: Float64Array };

/** A linear program with a basis, at first that of the slacks. Each solve goes on from where the last has ended. */
export class Simplex {
  readonly tableau: Tableau;
  /** Its bounds give way to conflicts that are only the rounding of the data. */
  private readonly program: Ranged;
  private readonly dual: DualSimplex;
  private readonly primal: PrimalSimplex;
  private isFactored: boolean = false;
  private far: number = FAR;

  constructor(given: Ranged, run: Monitor) {
    this.program = { ...given, lower: given.lower.slice(), upper: given.upper.slice() };
    this.tableau = new Tableau(this.program, run);
    this.dual = new DualSimplex(this.tableau);
    this.primal = new PrimalSimplex(this.tableau);
  }

  /** The point of the basis. Duals of the wrong sign are left out. */
  get point(): RangedPoint {
    const { tableau, program } = this;
    const x = tableau.x.slice(0, program.c.length);
    for (let j = 0; j < x.length; j++) x[j] = Math.min(Math.max(x[j], program.lower[j]), program.upper[j]);
    return { x, duals: tableau.duals.map((dual, j) => (tableau.gain(j) > 0 ? 0 : dual)) };
  }

  /**
   * Finds a basis near a point. A variable rests on a bound if it is nearer to it than its dual is to zero. The basis is
   * drawn from the others, and those that it cannot hold are pushed to a bound.
   */
  *startAt({ x, duals }: RangedPoint): Work<void> {
    const { tableau, program } = this;
    const { lower, upper, tolerance } = tableau;
    tableau.x.set(x);
    tableau.x.set(program.A.apply(x), x.length);
    this.restoreData();
    const inner = range(duals.length).filter((j) => {
      const bound = duals[j] > 0 ? lower[j] : upper[j];
      const isPressed = Math.abs(duals[j]) > Math.max(tolerance, Math.min(1, Math.abs(tableau.x[j] - bound)) ** 2);
      if (isPressed && Number.isFinite(bound)) tableau.x[j] = bound;
      const isOnBound = Math.min(tableau.x[j] - lower[j], upper[j] - tableau.x[j]) <= tolerance;
      if (isOnBound) tableau.x[j] = tableau.x[j] - lower[j] <= tolerance ? lower[j] : upper[j];
      return !isOnBound || Math.abs(duals[j]) <= tolerance;
    });
    yield* tableau.factor(inner);
    this.isFactored = true;
    this.recompute();
    yield* this.primal.push();
  }

  *solve(): Work<Outcome> {
    const { tableau } = this;
    if (!this.isFactored) {
      this.restoreData();
      tableau.x.forEach((_, j) => (tableau.x[j] = this.nearerBound(j)));
      yield* tableau.factor();
      this.isFactored = true;
    }
    for (let turn = 0; turn < MAX_TURNS; turn++) {
      yield;
      this.recompute();
      yield;
      if (!this.isFeasible(tableau.tolerance)) {
        if (turn === 0) yield* this.prepareDuals();
        const row = yield* this.dual.run();
        if (row >= 0) return { status: 'infeasible', duals: this.conflictIn(row) };
        this.restoreCosts();
        exactDuals(tableau, tableau.cost, tableau.duals);
      } else if (turn > 0 && this.meets(tableau.tolerance)) {
        if (!this.heedFarBounds(tableau.x, 1)) return { status: 'optimal' };
        continue;
      }
      const column = yield* this.primal.run();
      if (column < 0) {
        yield* this.primal.push();
        continue;
      }
      const ray = this.rayOf(column);
      if (this.heedFarBounds(ray, Infinity)) continue;
      this.recompute();
      return { status: 'unbounded', ray: ray.slice(0, this.program.c.length) };
    }
    return { status: 'stalled' };
  }

  private isFeasible(tolerance: number): boolean {
    const { tableau } = this;
    return tableau.basic.every((j) => Math.abs(tableau.excess(j)) <= tolerance);
  }

  /** Whether the bounds and the signs of the duals hold to a tolerance. */
  meets(tolerance: number): boolean {
    const { tableau } = this;
    for (let j = 0; j < tableau.x.length; j++) if (tableau.gain(j) > tolerance) return false;
    return this.isFeasible(tolerance);
  }

  private nearerBound(j: number): number {
    const { lower, upper } = this.tableau;
    const bound = Math.abs(lower[j]) <= Math.abs(upper[j]) ? lower[j] : upper[j];
    return Number.isFinite(bound) ? bound : 0;
  }

  private restoreCosts(): void {
    this.tableau.cost.fill(0).set(this.program.c);
  }

  /** Undoes all shifts. A variable on a bound moves with it. */
  private restoreData(): void {
    const { tableau, program, far } = this;
    const { lower, upper, way, x } = tableau;
    this.restoreCosts();
    for (let j = 0; j < x.length; j++) {
      const isFixed = program.lower[j] === program.upper[j];
      lower[j] = program.lower[j] < -far && !isFixed ? -Infinity : program.lower[j];
      upper[j] = program.upper[j] > far && !isFixed ? Infinity : program.upper[j];
      if (this.isFactored) tableau.rest(j, way[j] === 1 ? lower[j] : way[j] === -1 ? upper[j] : x[j]);
    }
  }

  private recompute(): void {
    const { tableau } = this;
    this.restoreData();
    exactValues(tableau, tableau.x);
    exactDuals(tableau, tableau.cost, tableau.duals);
  }

  /** Whether `length` times v passes a bound that was ignored. If so, all bounds count up to the nearest such. */
  private heedFarBounds(v: Float64Array, length: number): boolean {
    const { lower, upper } = this.program;
    let nearest = Infinity;
    v.forEach((entry, j) => {
      const bound = entry > 0 ? upper[j] : -lower[j];
      if (bound > this.far && length * Math.abs(entry) > bound) nearest = Math.min(nearest, bound);
    });
    if (nearest < Infinity) this.far = FAR * nearest;
    return nearest < Infinity;
  }

  /** Perturbs the costs, and finds a basis whose duals have their signs, as far as there is one. */
  private *prepareDuals(): Work<void> {
    const { tableau } = this;
    const { lower, upper, cost, duals, way } = tableau;
    const probe = probeVector(cost.length);
    const strength = PERTURBATION * tableau.tolerance;
    let needsPhaseOne = false;
    for (let j = 0; j < cost.length; j++) {
      if (tableau.gain(j) > tableau.tolerance && !Number.isFinite(duals[j] > 0 ? lower[j] : upper[j]))
        needsPhaseOne = true;
      const isBoxed = upper[j] - lower[j] < Infinity;
      const side = isBoxed ? Math.sign(duals[j]) || way[j] : Number(lower[j] > -Infinity) - Number(upper[j] < Infinity);
      if (side === EITHER || tableau.isBasic[j]) continue;
      cost[j] += side * strength * (1 + Math.abs(cost[j])) * (1 + Math.abs(probe[j]));
    }
    tableau.computeDuals();
    if (needsPhaseOne) yield* this.phaseOne();
  }

  /** With all finite bounds at 0 and the others near it, the objective is minus the sum of the wrong duals. */
  private *phaseOne(): Work<void> {
    const { tableau } = this;
    const { lower, upper, duals } = tableau;
    const saved = [lower.slice(), upper.slice()];
    for (let j = 0; j < lower.length; j++) {
      const room = lower[j] === -Infinity && upper[j] === Infinity ? FREE_ROOM : 1;
      lower[j] = lower[j] === -Infinity ? -room : 0;
      upper[j] = upper[j] === Infinity ? room : 0;
      tableau.rest(j, duals[j] < 0 ? upper[j] : lower[j]);
    }
    yield* this.dual.run();
    lower.set(saved[0]);
    upper.set(saved[1]);
    tableau.computeDuals();
    for (let j = 0; j < lower.length; j++) tableau.rest(j, this.nearerBound(j));
  }

  /** The duals for the cost of the excess in a row. No variable can lower it, so they prove a conflict. */
  private conflictIn(row: number): Float64Array {
    const { tableau } = this;
    const j = tableau.basic[row];
    const cost = new Float64Array(tableau.x.length);
    cost[j] = Math.sign(tableau.excess(j));
    const duals = exactDuals(tableau, cost, cost.slice());
    duals[j] = -cost[j];
    return duals;
  }

  private rayOf(column: number): Float64Array {
    const ray = new Float64Array(this.tableau.x.length);
    ray[column] = -Math.sign(this.tableau.duals[column]);
    return exactValues(this.tableau, ray);
  }
}
