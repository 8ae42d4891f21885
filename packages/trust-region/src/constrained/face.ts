// Near a point, the binding constraints determine the basic unknowns from the others (P. Wolfe's reduced gradient, 1963).
// On that face the program is a minimum under bounds alone, which the tests and the Newton steps of `minimize` serve.
import { clampEntry, type Evaluator } from '@orthant/core/internal';
import { checkJacobianInput, JacobianStructure } from '@orthant/derivatives/internal';
import { normInf, scale, submatrix, toDense, transpose, type Matrix } from '@orthant/linalg';
import { addTerms, axpy, combine, dot, magnitudes, PivotedQr, scaled } from '@orthant/linalg/internal';
import { Objective } from '../minimize/objective';
import { isSame } from '../starts';
import type { Basis } from './basis';
import type { Linearized } from './points';
import type { Program } from './setup';

/** Corrections of the basic unknowns. With Broyden's updates they reach rounding in far fewer, or never. */
const MAX_CORRECTIONS = 30;
/** What the corrections leave of a row, over the size of its terms. */
const ROW_ROUNDING = 4 * Number.EPSILON;

interface OnFace {
  readonly x: Float64Array;
  readonly c: Float64Array;
  /** What is left of the rows' errors. */
  readonly errors: Float64Array;
}

/** The coordinates are the free unknowns, and then the slacks of the loose inequalities. */
export class Face {
  /** The coordinates of the point at which the face was found. */
  readonly anchor: Float64Array;
  /** f on the face. There is none at a vertex. */
  readonly objective?: Objective;
  private readonly block: PivotedQr | undefined;
  private readonly allowed: Float64Array;
  /** How the basic unknowns follow each coordinate, to first order. */
  private readonly tangents: readonly Float64Array[];
  private last?: { readonly u: Float64Array; readonly point?: OnFace };

  constructor(
    private readonly program: Program,
    readonly point: Linearized,
    readonly basis: Basis,
  ) {
    const { rows, free, loose, weights } = basis;
    const { run, bounds } = program;
    this.allowed = scaled(run.tolerance, program.scalesAt(point));
    this.block = rows.length > 0 ? new PivotedQr(this.blockOf(point.J), 0) : undefined;
    const coordinates = (values: ArrayLike<number> | undefined, otherwise: number, slack: number): Float64Array =>
      Float64Array.from([...free.map((j) => values?.[j] ?? otherwise), ...loose.map(() => slack)]);
    this.anchor = coordinates(point.x, 0, 0);
    this.tangents = [
      ...free.map((j) => this.correction(Float64Array.from(rows, (i) => weights[i] * point.J.get(i, j)))),
      ...loose.map((row) => this.correction(Float64Array.from(rows, (i) => Number(i === row)))),
    ];
    if (this.anchor.length === 0) return;
    const box = {
      lower: coordinates(bounds?.lower, -Infinity, 0),
      upper: coordinates(bounds?.upper, Infinity, Infinity),
    };
    const offset = program.offsetAt(point, basis.basic);
    const valueAt = (u: Float64Array, mustBeFeasible: boolean): number => {
      const at = this.pointAt(u);
      if (!at || (mustBeFeasible && !this.isFeasible(at.c))) return NaN;
      // The multipliers cancel what the errors left in the rows do to f.
      const drift = rows.reduce((sum, i, k) => sum + (basis.multipliers[i] * at.errors[k]) / weights[i], 0);
      return (isSame(at.x, point.x) ? point : program.at(at.x, at.c)).value + drift + offset;
    };
    const hessian = checkJacobianInput({ rows: this.anchor.length, cols: this.anchor.length });
    const checked = {
      x0: coordinates(program.x0, 0, 0),
      startValue: program.start.value + offset,
      bounds: box.lower.some(Number.isFinite) || box.upper.some(Number.isFinite) ? box : undefined,
      f: (u: Float64Array) => valueAt(u, false),
      admitted: (u: Float64Array) => valueAt(u, true),
      gradient: program.objective.hasGradient ? this.reducedGradient() : undefined,
      hessian,
      acceptsLevel: true,
    };
    this.objective = new Objective(checked, run, new JacobianStructure(hessian));
    this.objective.differenced.reuses = true;
    // The rounding of each row moves the basic unknowns, and so f by that row's multiplier.
    const terms = addTerms(point.J, point.x, new Float64Array(point.c.length));
    this.objective.differenced.noise = ROW_ROUNDING * dot(magnitudes(basis.multipliers), terms);
  }

  /** The point of the face with these coordinates, if the basic unknowns can reach it within their bounds. */
  pointAt(u: Float64Array): OnFace | undefined {
    if (this.last && isSame(this.last.u, u)) return this.last.point;
    const { program, anchor, tangents } = this;
    const { rows, basic, free, loose, weights, units } = this.basis;
    const slacks = Float64Array.from(rows, (i) => (loose.includes(i) ? u[free.length + loose.indexOf(i)] : 0));
    const pointFrom = (from: Float64Array, move: Float64Array): OnFace => {
      const x = from.slice();
      basic.forEach((j, k) => (x[j] = clampEntry(x[j] + move[k] * units[j], j, program.bounds)));
      const c = isSame(x, this.point.x) ? this.point.c : program.valuesAt(x);
      return { x, c, errors: slacks.map((slack, k) => weights[rows[k]] * c[rows[k]] + slack) };
    };
    const start = this.point.x.slice();
    free.forEach((j, k) => (start[j] = u[k]));
    let best = pointFrom(
      start,
      tangents.reduce(
        (move, tangent, k) => axpy(u[k] - anchor[k], tangent, move),
        new Float64Array(basic.length) as Float64Array,
      ),
    );
    const moves: Float64Array[] = [];
    while (moves.length < MAX_CORRECTIONS && normInf(best.errors) > 0) {
      const move = broydenMove(this.correction(best.errors), moves);
      const next = Number.isFinite(normInf(move)) ? pointFrom(best.x, move) : best;
      if (!(normInf(next.errors) < normInf(best.errors))) break;
      moves.push(move);
      best = next;
    }
    const holds = rows.every((i, k) => Math.abs(best.errors[k]) <= weights[i] * this.allowed[i]);
    return (this.last = { u: u.slice(), point: holds ? best : undefined }).point;
  }

  isFeasible(c: Float64Array): boolean {
    return this.program.violations(c).every((excess, i) => excess <= this.allowed[i]);
  }

  /** The move of the basic unknowns, in their units, that removes these weighted errors of the rows. */
  private correction(errors: Float64Array): Float64Array {
    return this.block ? scaled(-1, this.block.solve(errors)) : errors;
  }

  private blockOf(J: Matrix): ReturnType<typeof toDense> {
    const { rows, basic, weights, units } = this.basis;
    return toDense(
      scale(
        submatrix(J, rows, basic),
        Float64Array.from(rows, (i) => weights[i]),
        Float64Array.from(basic, (j) => units[j]),
      ),
    );
  }

  /** From the caller's gradient, with the multipliers that cancel its basic entries. */
  private reducedGradient(): Evaluator {
    const { program } = this;
    const { rows, basic, free, loose, weights, units } = this.basis;
    return (u, out = new Float64Array(u.length)) => {
      const at = this.pointAt(u);
      if (!at) return out.fill(NaN);
      const gradient = program.gradientAt({ x: at.x, value: 0 });
      const multipliers = new Float64Array(at.c.length);
      let pull = gradient;
      if (rows.length > 0) {
        const J = program.jacobianAt(at.x, at.c, true);
        const found = new PivotedQr(transpose(this.blockOf(J)), 0).solve(basic.map((j) => -gradient[j] * units[j]));
        rows.forEach((i, k) => (multipliers[i] = found[k] * weights[i]));
        pull = combine(1, gradient, 1, J.applyTransposed(multipliers));
      }
      out.set([...free.map((j) => pull[j]), ...loose.map((i) => multipliers[i] / weights[i])]);
      return out;
    };
  }
}

/** Broyden's step after these whole steps, from the correction that the first Jacobian gives. */
function broydenMove(correction: Float64Array, moves: readonly Float64Array[]): Float64Array {
  const last = moves.at(-1);
  if (!last) return correction;
  for (let k = 0; k + 1 < moves.length; k++)
    axpy(dot(moves[k], correction) / dot(moves[k], moves[k]), moves[k + 1], correction);
  return scaled(1 / (1 - dot(last, correction) / dot(last, last)), correction);
}
