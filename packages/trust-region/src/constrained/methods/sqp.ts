// Sequential quadratic programming (M. J. D. Powell, "A fast algorithm for nonlinearly constrained optimization
// calculations", 1978). It uses forward differences, and leaves the last digits and the proof to the finish.
import { clamp, type Bounds, type Steps, type Work } from '@orthant/core/internal';
import { identity, norm2, normInf, scale, toDense, type DenseMatrix } from '@orthant/linalg';
import { axpy, combine, dot, times } from '@orthant/linalg/internal';
import { nonFiniteDerivative } from '../../algorithm';
import { hasRunOff, runaway } from '../../descent/runaway';
import { isSame } from '../../starts';
import { scaledAt, type Scaled } from '../scaled';
import type { Linearized, Reached, Station } from '../points';
import type { Program } from '../setup';
import { findDirection, type Direction } from './subproblem';

/** The method has arrived once a step is this short in units, or gains this share of what all have gained. */
const ARRIVED = { step: 1e-7, gain: 1e-11 } as const;
/** No step moves an unknown by more than so many of its units. */
const LONGEST = 4;
/** The first step moves the unknowns by about this share of their units. */
const FIRST_STEP = 0.5;
/** The share of the predicted decrease that a step must achieve, and the tries in which to do so. */
const SUFFICIENT = 1e-4;
const MAX_TRIES = 12;
/** Powell's damping keeps at least this share of the curvature along a step. */
const KEPT_CURVATURE = 0.2;
/** So many steps in a row that cannot meet the linearized constraints, and gain little, call for a restoration. */
const MAX_IDLE_ELASTIC = 5;

/** The damped BFGS update, in place. */
function update(B: DenseMatrix, s: Float64Array, y: Float64Array): void {
  const image = B.apply(s);
  const before = dot(s, image);
  const along = dot(s, y);
  const share = along >= KEPT_CURVATURE * before ? 1 : ((1 - KEPT_CURVATURE) * before) / (before - along);
  const r = combine(share, y, 1 - share, image);
  const after = dot(s, r);
  if (!(before > 0 && after > 0 && after < Infinity)) return;
  for (let i = 0, p = 0; i < s.length; i++)
    for (let j = 0; j < s.length; j++) B.data[p++] += (r[i] * r[j]) / after - (image[i] * image[j]) / before;
}

class Sqp {
  /** In the caller's units. */
  multipliers: Float64Array;
  /** The weights of the violations in the merit function. */
  private penalties: Float64Array;
  private readonly units: Float64Array;
  private B!: DenseMatrix;
  private updates: number = 0;

  constructor(
    private readonly program: Program,
    public point: Linearized,
  ) {
    this.units = program.unitsAt(point.x);
    this.multipliers = new Float64Array(point.c.length);
    this.penalties = this.multipliers.slice();
    this.reset();
  }

  /** Forgets the curvature. False if there was none to forget. */
  reset(): boolean {
    const hadUpdates = this.updates > 0;
    const slope = norm2(times(this.point.gradient, this.units)) || Math.abs(this.point.value) || 1;
    this.B = toDense(scale(identity(this.units.length), slope / FIRST_STEP));
    this.updates = 0;
    return hadUpdates;
  }

  /** The next step, with the decrease of the merit function that it promises. */
  *plan(): Work<(Direction & { model: Scaled; promised: number }) | undefined> {
    const { program, point } = this;
    const model = scaledAt(point, this.units);
    const direction = yield* findDirection(this.B, model, program.equalities, this.room());
    if (!direction) return undefined;
    const multipliers = times(direction.multipliers, model.weights);
    if (!direction.isElastic) this.multipliers = multipliers;
    // Penalties above the multipliers make the step one of descent. They relax by degrees, but not after elastic steps.
    this.penalties = multipliers.map((value, i) => {
      const size = Math.abs(value);
      return direction.isElastic
        ? size
        : Math.max(
            1.1 * size,
            Math.min((this.penalties[i] + size) / 2, 100 * normInf(direction.multipliers) * model.weights[i]),
          );
    });
    const d = times(direction.step, this.units);
    const linear = { value: point.value + dot(point.gradient, d), c: axpy(1, point.c, point.J.apply(d)) };
    return { ...direction, model, promised: this.meritOf(point) - this.meritOf(linear) };
  }

  /** A point along the step that lowers the merit function enough. */
  *search({
    step,
    model,
    promised,
    isElastic,
  }: Direction & { model: Scaled; promised: number }): Work<Station | undefined> {
    const { program } = this;
    const merit = this.meritOf(this.point);
    for (let t = 1, tries = 0; tries < MAX_TRIES; tries++) {
      const trial = this.moved(t, step);
      const rise = this.meritOf(trial) - merit;
      if (rise < -SUFFICIENT * t * promised) return trial;
      // Along a curved constraint, the whole step can raise f and the violation both (the Maratos effect). Planning
      // again with the constraints' values at its end bends it back.
      if (
        tries === 0 &&
        !isElastic &&
        rise < Infinity &&
        this.meritOf({ value: trial.value, c: this.point.c }) - merit < rise / 2
      ) {
        const c = combine(1, times(trial.c, model.weights), -1, model.J.apply(step));
        const bent = yield* findDirection(this.B, { ...model, c }, program.equalities, this.room());
        const second = bent && norm2(combine(1, bent.step, -1, step)) < norm2(step) ? this.moved(1, bent.step) : trial;
        if (this.meritOf(second) - merit < -SUFFICIENT * promised) return second;
      }
      t *= Math.min(0.5, Math.max(0.1, (t * promised) / (2 * (t * promised + rise)) || 0));
    }
    return undefined;
  }

  /** Goes to the next point, and learns the curvature of the Lagrangian on the way. */
  advance(next: Linearized, learns: boolean): void {
    const { point, units, multipliers } = this;
    this.point = next;
    if (!learns) return;
    const gradientOf = ({ gradient, J }: Linearized): Float64Array => axpy(1, gradient, J.applyTransposed(multipliers));
    const s = next.x.map((value, j) => (value - point.x[j]) / units[j]);
    const y = times(combine(1, gradientOf(next), -1, gradientOf(point)), units);
    // The first guess at the curvature may be off by any factor.
    const factor = dot(s, y) / dot(s, this.B.apply(s));
    if (this.updates++ === 0 && factor > 0) this.B = scale(this.B, Math.max(factor, KEPT_CURVATURE ** 2));
    update(this.B, s, y);
  }

  private meritOf({ value, c }: Pick<Station, 'value' | 'c'>): number {
    return value + dot(this.penalties, this.program.violations(c));
  }

  /** The bounds on a step. */
  private room(): Bounds {
    const {
      point: { x },
      units,
      program,
    } = this;
    const lengths = program.unitsAt(x);
    const side = (sign: number, bound?: Float64Array): Float64Array =>
      x.map(
        (value, j) =>
          (sign * Math.min(LONGEST * Math.max(lengths[j], units[j]), bound ? sign * (bound[j] - value) : Infinity)) /
          units[j],
      );
    return { lower: side(-1, program.bounds?.lower), upper: side(1, program.bounds?.upper) };
  }

  /** A whole step to a bound lands exactly on it. */
  private moved(t: number, step: Float64Array): Station {
    const {
      point: { x },
      units,
      program,
    } = this;
    const { bounds } = program;
    const y = x.map((value, j) => {
      const reaches = (bound?: Float64Array): boolean =>
        bound !== undefined && t * step[j] === (bound[j] - value) / units[j];
      return bounds && reaches(bounds.lower)
        ? bounds.lower[j]
        : bounds && reaches(bounds.upper)
          ? bounds.upper[j]
          : value + t * step[j] * units[j];
    });
    return program.at(clamp(y, bounds));
  }
}

/** The steps from a point until they gain little. `reached.point` is the last. */
export function* sqp(program: Program, reached: Reached): Steps {
  const first = program.linearized(reached.point);
  if (!first) return nonFiniteDerivative;
  const method = new Sqp(program, first);
  for (let gained = 0, idle = 0; idle < MAX_IDLE_ELASTIC;) {
    const { point } = method;
    reached.point = point;
    const plan = yield* method.plan();
    const length = plan ? normInf(plan.step) : 1;
    yield program.passing(point, method.multipliers, Math.min(1, length));
    if (hasRunOff(point, first)) return runaway;
    if (plan && !plan.isElastic && plan.promised <= ARRIVED.gain * gained) return;
    if (length <= ARRIVED.step) return;
    const station = plan && plan.promised > 0 ? yield* method.search(plan) : undefined;
    const next = station && !isSame(station.x, point.x) ? program.linearized(station) : undefined;
    if (!(plan && next)) {
      // Near the end, the errors of differences are to blame. Further off, the curvature may be.
      if (length > Math.sqrt(ARRIVED.step) && method.reset()) continue;
      return;
    }
    const left = (at: Station): number => norm2(times(program.violations(at.c), plan.model.weights));
    idle = plan.isElastic && left(next) > 0.9 * left(point) ? idle + 1 : 0;
    gained += Math.abs(next.value - point.value);
    method.advance(next, !plan.isElastic);
  }
}
