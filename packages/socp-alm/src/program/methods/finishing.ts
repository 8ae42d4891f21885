import { clamp, type Iterate, type Run, type Work } from '@orthant/core/internal';
import { backwardError, dot, ROUNDING_ERROR, scaled, type Rows } from '@orthant/linalg/internal';
import type { Point } from '../problem';
import { OptimalityRows } from '../rows';
import { inCallersUnits, isNoise, type Program } from '../setup';
import { ActiveSet } from './active-set';
import { withoutIdleMultipliers, type Guess } from './guess';

/** Below this residual, the active set is usually plain. On a curved cone, Newton's method needs a nearer start. */
const FIRST_TRY = { flat: 1e-6, curved: 1e-7 } as const;
/** Above this one, a guess is not worth a factorization even as a last resort. */
const LAST_TRY = 1e-3;
/** A backward error this small is rounding, magnified by a solve. */
const EXACT = 4 * ROUNDING_ERROR;
/** A term below this share of its row may be rounding, magnified by an ill-conditioned solve. */
const NOISE = 1e-12;
/** While the guess stays the same, it is tried again only once the gap has fallen by this factor. */
const RETRY = 1e-4;
/** This many steps without a gain end the search: for a point that passes the tolerance, and then for an exact one. */
const PATIENCE = { failing: 24, passing: 4 } as const;

interface Assessed extends Point {
  /** The componentwise backward error. */
  readonly error: number;
}

function copyOf({ x, w, s, states }: Guess): Guess {
  return { x: x.slice(), w: w.slice(), s: s.slice(), states: states.slice() };
}

function isSame(first: Uint8Array, second: Uint8Array): boolean {
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false;
  return true;
}

function withDataOnly(rows: Rows): Rows {
  const errors = rows.errors.slice();
  for (let i = 0; i < errors.length; i++) if (rows.data[i] === 0) errors[i] = 0;
  return { ...rows, errors };
}

function withinTinyBounds(program: Program, given: Float64Array): Float64Array {
  const { rowStart, col, value } = program.M;
  let x = given;
  program.d.forEach((side, i) => {
    const p = rowStart[i];
    if (!isNoise(program, i) || rowStart[i + 1] !== p + 1 || !(value[p] * x[col[p]] > side)) return;
    if (x === given) x = given.slice();
    x[col[p]] = side / value[p];
  });
  return x;
}

/** The point, moved inside the caller's bounds. That x is written to `out`, if it is given. */
export function iterateAt(program: Program, point: Point, out?: Float64Array): Iterate {
  const { bounds } = program.statement;
  const x = bounds ? clamp(scaled(1, point.x, out), bounds) : point.x;
  const { residual } = program.test.at({ x, w: point.w });
  // The merit turns off the driver's watch for divergence: diverging is how a certificate is found.
  return { x, companion: point.w, residual, merit: residual, provisional: true };
}

/**
 * Decides when to finish on the active set. A small backward error alone leaves x wrong far from the origin, or at a
 * degenerate bound, so a point that is not exact is kept back for as long as the method may do better.
 */
export class Finishing {
  /** The best point that is not exact, in equilibrated units. */
  private best?: Assessed;
  private nearest?: { readonly guess: Guess; readonly residual: number };
  private rows?: OptimalityRows;
  private lastSubmitted?: Assessed;
  private activeSet?: ActiveSet;
  private states?: Uint8Array;
  private tried?: { readonly states: Uint8Array; readonly gap: number };
  private leastGap: number = Infinity;
  private idleSteps: number = 0;
  private isNear: boolean = false;
  /** The latest point in the caller's units. */
  private readonly given: Point;

  constructor(
    private readonly program: Program,
    private readonly run: Run,
    private readonly mayFactor: boolean,
  ) {
    this.given = { x: program.x0.slice(), w: program.w0.slice() };
  }

  get isExhausted(): boolean {
    return this.idleSteps >= PATIENCE[this.passes ? 'passing' : 'failing'];
  }

  private get passes(): boolean {
    return this.best !== undefined && this.best.error <= this.run.tolerance;
  }

  /** The caller's start is the answer only if it is exact, or within a tolerance that the caller chose. */
  atStart(start: Point): Iterate {
    const { program, run } = this;
    const plain = iterateAt(program, start);
    const isExact =
      program.warm && plain.residual <= LAST_TRY && backwardError(program.rows.at(start), EXACT).error <= EXACT;
    return { ...plain, provisional: !(isExact || run.settings.toleranceGiven), exact: isExact };
  }

  /** The point to report after a step: the finished one, if that is good enough. */
  *after(guess: Guess): Work<Iterate> {
    const { program, run } = this;
    const plain = iterateAt(program, inCallersUnits(program, guess, this.given), this.given.x);
    const { states } = guess;
    const gap = Math.abs(dot(guess.s, guess.w));
    const isSteady = this.states !== undefined && isSame(states, this.states);
    this.states = states;
    this.isNear ||=
      plain.residual <= Math.max(FIRST_TRY[program.cones.curved.length > 0 ? 'curved' : 'flat'], run.tolerance);

    if (!this.isNear && plain.residual < (this.nearest?.residual ?? LAST_TRY))
      this.nearest = { guess: copyOf(guess), residual: plain.residual };
    if (!this.isNear) return plain;
    // Once a point passes, a smaller gap is a gain only if it changes the guess. Halving the error always is.
    const isGain = gap < this.leastGap / 2 && !(this.passes && isSteady);
    this.idleSteps = isGain ? 0 : this.idleSteps + 1;
    this.leastGap = Math.min(this.leastGap, gap);
    const point = copyOf(guess);
    this.assess(withoutIdleMultipliers(program.cones, point));
    const { tried } = this;
    const isNew = !tried || gap < RETRY * tried.gap || (isSteady && !isSame(states, tried.states));
    if (isNew || (this.best?.error ?? 1) <= EXACT) {
      this.tried = { states, gap };
      yield* this.improve(point);
    }
    const { best } = this;
    const enough = run.settings.toleranceGiven ? Math.max(EXACT, run.tolerance) : EXACT;
    return best && best.error <= enough && best !== this.lastSubmitted
      ? this.submitted((this.lastSubmitted = best))
      : plain;
  }

  /** The best point once the method has ended. If it turned away before it came near, its nearest point gets a try. */
  *last(): Work<Point | undefined> {
    if (!this.isNear && this.nearest) yield* this.improve(this.nearest.guess);
    return this.best;
  }

  private *improve(guess: Guess): Work<void> {
    if (!this.mayFactor) return;
    this.activeSet ??= new ActiveSet(this.program.equilibrated, this.run);
    yield* this.activeSet.improve(guess, () => this.assess(guess));
  }

  /** Keeps a point if it is the best, and says whether only rounding is left in it. */
  private assess({ x, w }: Point, mayHoldNoise: boolean = true): boolean {
    const rows = (this.rows ??= new OptimalityRows(this.program.equilibrated)).at({ x, w });
    const least = this.best?.error ?? Infinity;
    // Borrowing sizes is dear, and cannot save a point that already fails in a row with data of its own.
    const enough = Math.max(ROUNDING_ERROR, Math.min(least, this.run.tolerance));
    const ofData = backwardError(withDataOnly(rows), enough).error;
    const error = ofData > enough ? ofData : backwardError(rows, ROUNDING_ERROR).error;
    if (error < least || error <= ROUNDING_ERROR) this.best = { x: x.slice(), w: w.slice(), error };
    if (error < least / 2) this.idleSteps = 0;
    if (error <= ROUNDING_ERROR) return true;
    // If the rows without data are what fails, they may hold nothing but noise.
    return mayHoldNoise && error > Math.max(ofData, EXACT) && this.assess(this.rows.withoutNoise(rows, NOISE), false);
  }

  /** The point for the judge. It honours the bounds that were set aside as noise, where that costs no other row. */
  submitted(finished: Point): Iterate {
    const { program } = this;
    const point = inCallersUnits(program, finished);
    const held = { ...point, x: withinTinyBounds(program, point.x) };
    const isHeld = held.x !== point.x && backwardError(program.rows.at(held), EXACT).error <= EXACT;
    return { ...iterateAt(program, isHeld ? held : point), provisional: false, exact: true };
  }
}
