import { InputError } from '@orthant/core';
import {
  flag,
  positive,
  type Ending,
  type Iterate,
  type Method,
  type Run,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { exactCertificate, provenConflict } from '@orthant/steps/internal';
import { Finishing, iterateAt } from '../methods/finishing';
import { presolve } from '../presolve/presolve';
import type { Restore } from '../presolve/shrinking';
import type { Data, Point } from '../problem';
import { infeasibleBy, unboundedAlong } from '../proofs/endings';
import { descentClaim } from '../proofs/ray';
import { RangedForm, type RangedPoint } from '../ranged';
import { inCallersUnits, inEquilibratedUnits, type Program } from '../setup';
import { Simplex, type Outcome } from './simplex';

export interface SimplexParameters {
  readonly maxPasses: number;
  readonly presolve: boolean;
}

/** The tolerances of the pivots. The first is safe from rounding, but a small part of the data can hide below it. */
const TOLERANCES = [1e-9, 1e-12, 1e-15, 1e-18];
/** The verdict `unbounded` needs a point that is feasible to this error, whatever the tolerance. */
const FEASIBLE = 1e-9;
/** A small program counts as having this many entries, since its pivots cost little. */
const LEAST_ENTRIES = 1e5;
/** The point is reported, as one iteration, after the work of this many passes over the matrix. */
const PASSES_PER_ITERATION = 200;

const stalled: Ending = {
  status: 'stalled',
  message: 'Rounding stops the simplex steps. The problem may be barely feasible or barely bounded.',
  advice: "Try 'interior-point', or loosen the tolerance.",
};

const overBudget: Ending = { status: 'stalled', message: 'The simplex steps have used up maxPasses.' };

export function isLinear({ P, cones }: Data): boolean {
  return cones.dimension === cones.free + cones.count && P.value.every((entry) => entry === 0);
}

/** One solve by the simplex method. It works in equilibrated units. */
class Pivoting {
  readonly form: RangedForm;
  private readonly entries: number;

  constructor(
    private readonly program: Program,
    private readonly maxPasses: number,
    private readonly run: Run,
  ) {
    this.form = new RangedForm(program.equilibrated);
    this.entries = Math.max(LEAST_ENTRIES, program.M.value.length);
  }

  /** Solves the presolved program. If the answer does not carry over, the whole goes on from it. */
  *afterPresolve(): Steps {
    const smaller = yield* presolve(this.form.ranged);
    yield;
    const simplex = new Simplex(smaller.ranged, this.run);
    const ending = yield* this.finish(simplex, smaller.restore);
    return ending === stalled ? yield* this.from(smaller.restore(simplex.point)) : ending;
  }

  /** Solves the whole program, from a point or from the basis of the slacks. */
  *from(start?: RangedPoint): Steps {
    const simplex = new Simplex(this.form.ranged, this.run);
    if (start) yield* simplex.startAt(start);
    return yield* this.finish(simplex, (point) => point);
  }

  /** Solves to ever finer tolerances until only rounding is left, and submits the optimal vertices, the finest first. */
  private *finish(simplex: Simplex, restore: Restore): Generator<Iterate | undefined, Ending, void> {
    const vertices: RangedPoint[] = [];
    let budget = this.maxPasses;
    for (const tolerance of TOLERANCES) {
      simplex.tableau.tolerance = tolerance;
      const outcome = yield* this.watch(simplex, restore, budget);
      if (!outcome && vertices.length === 0) return overBudget;
      if (outcome?.status !== 'optimal') {
        const ending = outcome ? yield* this.proof(outcome, simplex, restore) : stalled;
        if (ending !== stalled) return ending;
        break;
      }
      vertices.unshift(simplex.point);
      if (simplex.meets(0)) break;
      budget = (2 * simplex.tableau.work) / this.entries + PASSES_PER_ITERATION;
    }
    yield;
    // The finest may have chased the rounding of the data into a basis that is nearly singular.
    for (const vertex of vertices.length > 0 ? vertices : [simplex.point]) yield this.submitted(restore(vertex));
    return stalled;
  }

  private *proof(outcome: Outcome, simplex: Simplex, restore: Restore): Generator<Iterate | undefined, Ending, void> {
    const { point } = simplex;
    if (outcome.status === 'unbounded')
      return yield* this.descent(restore(point), restore({ ...point, x: outcome.ray }, 0).x);
    if (outcome.status !== 'infeasible') return stalled;
    return yield* this.conflict(this.form.multipliers(restore({ ...point, duals: outcome.duals }, 0).duals));
  }

  *conflict(w: Float64Array): Work<Ending> {
    const { program, run } = this;
    return infeasibleBy(program, yield* provenConflict(program.equilibrated, w, run)) ?? stalled;
  }

  /** The outcome, or nothing once the budget is spent. */
  private *watch(
    simplex: Simplex,
    restore: Restore,
    budget: number,
  ): Generator<Iterate | undefined, Outcome | undefined, void> {
    const work = simplex.solve();
    this.run.countEvaluation();
    for (let reported = simplex.tableau.work / this.entries; ;) {
      const step = work.next();
      if (step.done) return step.value;
      const passes = simplex.tableau.work / this.entries;
      if (passes > budget) return undefined;
      if (passes < reported + PASSES_PER_ITERATION) yield;
      else {
        reported = passes;
        this.run.countEvaluation();
        yield iterateAt(this.program, inCallersUnits(this.program, this.pointOf(restore(simplex.point))));
      }
    }
  }

  private *descent({ x }: RangedPoint, direction: Float64Array): Generator<Iterate | undefined, Ending, void> {
    const { program, run } = this;
    const point = inCallersUnits(program, { x, w: new Float64Array(program.d.length) });
    const ray = yield* exactCertificate(descentClaim(program.equilibrated), direction, run);
    if (!ray || !(program.test.at(point).primal <= FEASIBLE)) return stalled;
    // The negative merit makes the feasible point the one that is returned.
    yield { ...iterateAt(program, point), merit: -1 };
    return unboundedAlong(program, ray);
  }

  private pointOf({ x, duals }: RangedPoint): Point {
    return { x, w: this.form.multipliers(duals) };
  }

  private submitted(point: RangedPoint): Iterate {
    return new Finishing(this.program, this.run, false).submitted(this.pointOf(point));
  }
}

/** The simplex method. If `isWarm`, it starts from a basis near x0 and w0. */
export function* pivot(
  program: Program,
  { maxPasses, presolve }: SimplexParameters,
  run: Run,
  isWarm: boolean = program.warm,
): Steps {
  if (!isLinear(program))
    throw new InputError("The method 'simplex' solves only linear programs, but this problem has P or cones.");
  const start = { x: program.x0, w: program.w0 };
  yield new Finishing(program, run, false).atStart(start);
  const pivoting = new Pivoting(program, maxPasses, run);
  const { form } = pivoting;
  yield;
  if (form.conflict) return yield* pivoting.conflict(form.conflict);
  if (isWarm) return yield* pivoting.from(form.pointOf(inEquilibratedUnits(program, start)));
  return yield* presolve ? pivoting.afterPresolve() : pivoting.from();
}

export const simplex: Method<Program, SimplexParameters> = {
  summary:
    'The dual simplex method with steepest edges and long steps, for linear programs. Given y0 or z0, it starts from a basis near that point.',
  recurrence:
    'r = \\arg\\max_i \\frac{\\operatorname{dist}(x_{B_i}, [l, u])}{\\|e_i^T B^{-1}\\|}, \\quad ' +
    'q = \\arg\\min_j \\left| \\frac{c_j - c_B^T B^{-1} a_j}{e_r^T B^{-1} a_j} \\right|, \\quad B_r \\leftarrow q',
  converges: 'The program is linear.',
  reference:
    'J. Forrest, D. Goldfarb, Steepest-edge simplex algorithms for linear programming, 1992, doi:10.1007/BF01581089',
  parameters: {
    maxPasses: positive(
      1e6,
      'The most work, counted in passes over the entries of the constraints, or over 100,000 if they are fewer.',
    ),
    presolve: flag(true, 'First remove the rows and columns that need no pivots. A warm start never does.'),
  },
  maxIterations: Infinity,
  patience: Infinity,
  iterate: pivot,
};
