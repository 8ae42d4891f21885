import type { Bounds, Evaluator } from '@orthant/core/internal';
import type { Matrix } from '@orthant/linalg';
import type { Layout } from './layout';
import { Quotients } from './quotients';
import { CENTRAL_STEP, FORWARD_STEP, OWN_SCALE, type StepLengths } from './step-lengths';

interface Scheme {
  /** The relative step that balances truncation against rounding: about ε^(1/2) or ε^(1/3). */
  readonly step: number;
  /** The ratio of one trial step to the next. */
  readonly ratio: number;
  /** Two quotients this close, relatively, end the search. */
  readonly agreement: number;
  /** The most trial steps after the first. */
  readonly rungs: number;
  /** A column whose relative change is below `weak` gets steps longer by `growth`, until it reaches `strong`. */
  readonly weak: number;
  readonly strong: number;
  readonly growth: number;
}

const FORWARD: Scheme = {
  step: FORWARD_STEP,
  ratio: 256,
  agreement: 1e-5,
  rungs: 7,
  weak: 1e-12,
  strong: 1e-6,
  growth: 1024,
};
const CENTRAL: Scheme = {
  step: CENTRAL_STEP,
  ratio: 16,
  agreement: 1e-8,
  rungs: 13,
  weak: 1e-8,
  strong: 1e-5,
  growth: 32,
};
/** A relative change below this has lost most of its digits to rounding. */
const FAINT = 1e-12;
/** Quotients further apart than this say nothing about the derivative. */
const UNRELATED = 0.1;
/** Quotients this close are no coincidence. */
const CLOSE = 1e-4;

/**
 * Jacobians by differences. A small xⱼ may be small in its own units or merely near zero, and F may be too flat to
 * respond. Such a column is differenced on a ladder of steps, and each entry is taken where two rungs agree best.
 */
export class Differences {
  private readonly scheme: Scheme;
  private readonly quotients: Quotients;
  /** Forward quotients for finding the reach of an unknown. */
  private trials?: Quotients;
  /** By row: the chosen quotient, the one from the last rung, and the least gap so far (0 once settled). */
  private readonly best: Float64Array;
  private readonly previous: Float64Array;
  private readonly gaps: Float64Array;

  constructor(
    private readonly f: Evaluator,
    private readonly layout: Layout,
    private readonly central: boolean,
    private readonly bounds: Bounds | undefined,
    private readonly lengths: StepLengths,
  ) {
    this.scheme = central ? CENTRAL : FORWARD;
    this.quotients = new Quotients(f, layout, central, bounds);
    this.best = new Float64Array(layout.rows);
    this.previous = new Float64Array(layout.rows);
    this.gaps = new Float64Array(layout.rows);
  }

  at(x: Float64Array, fx: Float64Array): Matrix {
    const { layout, quotients, scheme } = this;
    const J = layout.allocate();
    const { met } = this.lengths;
    for (let i = 0; i < fx.length; i++)
      quotients.sizes[i] = Math.max(quotients.sizes[i], Math.abs(fx[i]), met ? met[i] : 0);
    for (const group of layout.groups) {
      this.takeFirst(x, fx, group);
      this.best.set(quotients.values);
      const faint = group.filter((j) => quotients.signal[j] < scheme.weak);
      // Shorter steps than noise allows would agree only by chance.
      const doubtful = group.filter(
        (j) => quotients.signal[j] >= scheme.weak && !this.isTrusted(j, x[j]) && !this.lengths.isNoisy(j, x[j]),
      );
      const overshot = doubtful.filter((j) => quotients.signal[j] > CLOSE && x[j] !== 0 && Math.abs(x[j]) < OWN_SCALE);
      this.tryLongerSteps(x, fx, faint);
      this.tryLadder(x, fx, doubtful, false);
      this.preferOwnScale(x, fx, overshot);
      layout.store(J, group, this.best);
    }
    return J;
  }

  /** The first step serves an unknown that is not near zero. A central quotient errs by about the square of its bend. */
  private isTrusted(j: number, x: number): boolean {
    return Math.abs(x) >= OWN_SCALE && (!this.central || this.quotients.bend[j] ** 2 <= this.scheme.agreement);
  }

  private takeFirst(x: Float64Array, fx: Float64Array, group: Int32Array): void {
    const { f, layout, quotients, lengths, central, bounds } = this;
    const take = (): void => {
      for (const j of group) quotients.steps[j] = lengths.step(j, x[j], central);
      quotients.take(x, fx, group);
    };
    take();
    const abrupt = group.filter((j) => lengths.isInDoubt(j, x[j], quotients.steps[j], quotients.swing[j]));
    if (abrupt.length === 0) return;
    const trials = (this.trials ??= new Quotients(f, layout, false, bounds));
    trials.sizes.set(quotients.sizes);
    if (lengths.examine(trials, x, fx, abrupt)) take();
  }

  /** A column that was silent on every rung before is tried on the last alone, and climbs only if that moves it. */
  private tryLongerSteps(x: Float64Array, fx: Float64Array, faint: Int32Array): void {
    const { quotients, scheme } = this;
    const { silent } = this.lengths;
    const known = faint.filter((j) => silent.has(j) && quotients.signal[j] === 0);
    const before = Array.from(known, (j) => quotients.steps[j]);
    for (const j of known) quotients.steps[j] *= scheme.growth ** scheme.rungs;
    quotients.take(x, fx, known);
    known.forEach((j, k) => (quotients.steps[j] = before[k]));
    const climbing = faint.filter((j) => !silent.has(j) || quotients.signal[j] !== 0);
    this.tryLadder(x, fx, climbing, true);
    for (const j of climbing) silent[quotients.signal[j] === 0 ? 'add' : 'delete'](j);
  }

  /** Steps far longer than xⱼ can agree on an asymptote. Two steps in proportion to xⱼ overrule them, if they agree. */
  private preferOwnScale(x: Float64Array, fx: Float64Array, columns: Int32Array): void {
    if (columns.length === 0) return;
    const { quotients, best, previous } = this;
    const { first, last, row } = this.layout;
    // The ratio is no power of two, at which rounded changes could agree exactly.
    for (const factor of [Math.PI, 1]) {
      previous.set(quotients.values);
      for (const j of columns) quotients.steps[j] = factor * this.scheme.step * Math.abs(x[j]);
      quotients.take(x, fx, columns);
    }
    for (const j of columns) {
      for (let p = first[j]; p < last[j]; p++) {
        const value = quotients.values[row[p]];
        const gap = Math.abs(value - previous[row[p]]);
        if (
          gap < CLOSE * Math.abs(value) &&
          Math.abs(best[row[p]] - value) > Math.max(100 * gap, 1e-7 * Math.abs(value))
        )
          best[row[p]] = value;
      }
    }
  }

  /** Tries ever longer or ever shorter steps, for as long as a column's quotients may yet agree better. */
  private tryLadder(x: Float64Array, fx: Float64Array, start: Int32Array, upward: boolean): void {
    if (start.length === 0) return;
    const { quotients, scheme } = this;
    const { steps } = quotients;
    this.previous.set(this.best);
    this.gaps.fill(UNRELATED);
    const { rungs } = scheme;
    for (let rung = 1, columns = start; rung <= rungs && columns.length > 0; rung++) {
      for (const j of columns) {
        steps[j] *= upward ? scheme.growth : 1 / scheme.ratio;
        // However small xⱼ is, the last rungs reach the step that suits its own size.
        if (!upward && rung === rungs - 2 && x[j] !== 0)
          steps[j] = Math.min(steps[j], 16 * scheme.step * Math.abs(x[j]));
      }
      quotients.take(x, fx, columns);
      columns = columns.filter((j) => this.compare(j, x[j], fx, upward));
    }
  }

  /** Keeps the quotient of the longer step wherever two rungs agree better than before. True if another rung may help. */
  private compare(j: number, x: number, fx: Float64Array, upward: boolean): boolean {
    const { best, previous, gaps, scheme } = this;
    const { first, last, row } = this.layout;
    const { values, steps, signal } = this.quotients;
    const isTiny = !upward && x !== 0 && Math.abs(x) < 100 * scheme.step;
    let open = false;
    let largest = 0;
    let widest = 0;
    for (let p = first[j]; p < last[j]; p++) {
      const i = row[p];
      const size = Math.max(Math.abs(values[i]), Math.abs(previous[i]));
      const distance = Math.abs(values[i] - previous[i]);
      // Changes at the level of rounding agree only by chance.
      const isResolved = Math.abs(values[i]) * steps[j] > FAINT * Math.abs(fx[i]);
      const isBetter = isResolved && distance < gaps[i] * size;
      if (isBetter) best[i] = upward ? values[i] : previous[i];
      if (isBetter) gaps[i] = distance <= scheme.agreement * size ? 0 : distance / size;
      else if (gaps[i] < CLOSE) gaps[i] = 0;
      // A step longer than xⱼ can wake a value that does not depend on it nearby, such as the tail of a peak.
      if (isTiny && gaps[i] > 0 && Math.abs(values[i]) < 0.01 * Math.abs(best[i])) best[i] = values[i];
      previous[i] = values[i];
      if (gaps[i] > 0 && isResolved && (isBetter || gaps[i] === UNRELATED)) open = true;
      largest = Math.max(largest, size);
      widest = Math.max(widest, distance);
    }
    if (upward) return signal[j] < scheme.strong && (open || !(signal[j] > scheme.weak));
    // Steps much shorter than xⱼ asks for are tried only while the column as a whole is in doubt.
    return open && steps[j] > (widest > 1e-6 * largest ? 1e-13 : scheme.step / 16) * Math.abs(x);
  }
}
