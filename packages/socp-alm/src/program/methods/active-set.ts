import type { Run, Work } from '@orthant/core/internal';
import { norm2, normInf } from '@orthant/linalg';
import { axpy } from '@orthant/linalg/internal';
import { ConeOperator } from '@orthant/steps/internal';
import type { Data } from '../problem';
import { BOUNDARY, separate, SLACK, TIGHT, type Guess } from './guess';
import { KktSystem } from './kkt-system';
import { Refinement } from './refinement';
import { Residuals } from './residuals';

export interface Approach {
  /** The proximal shift. It picks the nearest point where the active set leaves x or w undetermined. */
  readonly proximity: number;
  /** A step is refined until it leaves this share of its right side. The next step removes that. */
  readonly solved: number;
  /** An equilibrated error this large shows that the guess was wrong. */
  readonly lost: number;
}

/** For a point that a method has brought near the answer, where the active set may be degenerate. */
const FROM_NEARBY: Approach = { proximity: 1e-7, solved: 1e-10, lost: 1e-2 };

/** Stands for infinity in H, along the directions in which a multiplier is held at zero. */
const INACTIVE = 1e14;
/** The proximal shift grows up to this while rounding gives a pivot the wrong sign. */
const MAX_PROXIMITY = 1e-6;
const MAX_REFINEMENTS = 8;

/** From a good guess, Newton's method needs about three steps; the rest allow for a few exchanges. */
const MAX_STEPS = 10;
/** Steps that do not halve the least error so far, after which the guess is given up. */
const MAX_SETBACKS = 3;
/** After a step that turns no cone by more than this angle, the same factors serve for the next. */
const CHORD = 1e-5;
/** After one that turns none by more than this, the next would be lost in rounding. */
const SETTLED = 1e-10;
/** An entry that one step cuts to this share of itself is on its way to zero. */
const VANISHING = 1e-7;

/** Finishes a program on its active set, by Newton steps that keep slacks and multipliers exactly complementary. */
export class ActiveSet {
  private readonly H: ConeOperator;
  private readonly kkt: KktSystem;
  private readonly residuals: Residuals;
  private readonly refinement: Refinement;
  private proximity: number;
  /** Lifted vectors, and two with an entry for each row. */
  private readonly work: readonly Float64Array[];

  constructor(
    private readonly data: Data,
    run: Run,
    private readonly approach: Approach = FROM_NEARBY,
  ) {
    this.proximity = approach.proximity;
    this.H = new ConeOperator(data.cones);
    this.kkt = KktSystem.of(data, run);
    this.refinement = new Refinement(this.kkt, (r, out) => this.kkt.solve(r, out));
    this.residuals = new Residuals(data);
    const { rows } = this.kkt;
    this.work = [rows, rows, rows, data.d.length, data.d.length].map((length) => run.scratch.allocate(length));
  }

  /**
   * Improves a guess in place, until it holds to rounding or stops gaining, and shows each point to `assess` with its
   * largest error, which says whether it is exact.
   */
  *improve(guess: Guess, assess: (error: number) => boolean): Work<void> {
    const { data } = this;
    let changes = 1 + separate(data.cones, guess);
    let turn = Infinity;
    for (let step = 0, setbacks = 0, least = Infinity; step < MAX_STEPS && setbacks < MAX_SETBACKS; step++) {
      const { dual, primal } = this.residuals.at(guess, 1);
      const size = Math.max(normInf(dual), normInf(primal));
      // The backward error sees an angle in a cone only squared, so a point must have settled as well.
      const hasSettled = size === 0 || !(size < least / 2) || turn <= SETTLED;
      if (step > 0 && (!(size < this.approach.lost) || (assess(size) && hasSettled) || size === 0)) return;
      if (!(size < least / 2)) setbacks++;
      least = Math.min(least, size);
      if ((changes > 0 || !(turn <= CHORD)) && !(yield* this.factor(guess))) return;
      turn = this.move(guess, dual, primal);
      yield;
      changes = separate(data.cones, guess);
      this.holdBounds(guess);
    }
  }

  /** An unknown that is alone in a binding row lies exactly there. */
  private holdBounds({ x, states }: Guess): void {
    const { M, d, cones } = this.data;
    const hold = (i: number): void => {
      const p = M.rowStart[i];
      if (M.rowStart[i + 1] === p + 1 && M.value[p] !== 0) x[M.col[p]] = d[i] / M.value[p] + 0;
    };
    for (let k = 0; k < cones.count; k++)
      for (let i = cones.start[k]; states[k] === TIGHT && i < cones.start[k + 1]; i++) hold(i);
    for (let i = 0; i < cones.free; i++) hold(i);
  }

  /** With ds = −H dw: H is zero along w, infinite along s, and across both the ratio of their sizes. */
  private *factor({ w, s, states }: Guess): Work<boolean> {
    const { cones } = this.data;
    for (let k = 0; k < cones.count; k++) this.H.rest[cones.start[k]] = states[k] === SLACK ? INACTIVE : 0;
    for (const k of cones.curved) {
      const across =
        states[k] === SLACK
          ? INACTIVE
          : states[k] === TIGHT
            ? 0
            : Math.min(INACTIVE, s[cones.start[k]] / w[cones.start[k]]);
      this.H.setBlock(
        k,
        w,
        cones.radius(w, k),
        states[k] === SLACK ? INACTIVE : 0,
        states[k] === TIGHT ? 0 : INACTIVE,
        across,
      );
    }
    for (; ; this.proximity *= 10) {
      const isFinite = yield* this.kkt.factor(this.H, (value) => value, this.proximity, this.proximity);
      if ((isFinite && !this.kkt.damaged) || this.proximity >= MAX_PROXIMITY) return isFinite;
    }
  }

  /** The proximal step, with the effect of the shift removed if that is possible. Where it is not, refinement only magnifies. */
  private solve(side: Float64Array): Float64Array {
    const { kkt, refinement } = this;
    const [, step, refined] = this.work;
    kkt.solve(side, step);
    const size = refinement.measure(side, step);
    const goal = this.approach.solved * norm2(side);
    if (!(size > goal)) return step;
    refined.set(step);
    refinement.improve(refined, size, goal, MAX_REFINEMENTS);
    return refinement.measure(side, refined) < size / 10 ? refined : step;
  }

  /** Takes a Newton step. It returns the largest relative change of s or w on a cone's boundary, which bounds the turn. */
  private move({ x, w, s, states }: Guess, dual: Float64Array, primal: Float64Array): number {
    const { data, kkt } = this;
    const { M, cones } = data;

    const [lifted, , , ds, dw] = this.work;
    dw.set(primal);
    for (let k = 0; k < cones.count; k++)
      for (let i = cones.start[k]; states[k] === SLACK && i < cones.start[k + 1]; i++) dw[i] = 0;
    const solution = this.solve(kkt.lift(dual, dw, lifted));
    const dx = solution.subarray(0, x.length);
    axpy(-1, primal, M.apply(dx, ds));
    kkt.lower(solution, dw);

    let turn = 0;
    for (const k of cones.curved) {
      const head = cones.start[k];
      for (let i = head; states[k] === BOUNDARY && i < cones.start[k + 1]; i++)
        turn = Math.max(turn, Math.abs(dw[i] / w[head]), Math.abs(ds[i] / s[head]));
    }
    axpy(1, ds, s);
    subtractToZero(x, dx);
    subtractToZero(w, dw);
    return turn;
  }
}

function subtractToZero(values: Float64Array, change: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    const rest = values[i] - change[i];
    values[i] = Math.abs(rest) <= VANISHING * Math.abs(values[i]) ? 0 : rest;
  }
}
