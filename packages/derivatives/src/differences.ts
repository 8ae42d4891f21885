import type { Evaluator } from '@orthant/core/internal';
import type { Matrix } from '@orthant/linalg';
import type { Layout } from './layout';
import { Quotients } from './quotients';
import type { Box } from './types';

interface Scheme {
  /** The relative step that balances truncation against rounding: about ε^(1/2) or ε^(1/3). */
  readonly step: number;
  /** The ratio of one trial step to the next. */
  readonly ratio: number;
  /** Two quotients this close, relatively, end the search. */
  readonly agreement: number;
  /** From this |xⱼ| on, the first step is trusted. */
  readonly trusted: number;
  /** The most trial steps after the first. */
  readonly rungs: number;
}

const FORWARD: Scheme = { step: 2 ** -26, ratio: 256, agreement: 1e-5, trusted: 2 ** -14, rungs: 7 };
const CENTRAL: Scheme = { step: 2 ** -17, ratio: 16, agreement: 1e-8, trusted: Infinity, rungs: 13 };
/** A relative change below this has lost most of its digits to rounding. */
const FAINT = 1e-12;
const GROWTH = 1024;
const UPWARD_RUNGS = 6;
/** Quotients further apart than this say nothing about the derivative. */
const UNRELATED = 0.1;

/**
 * Jacobians by differences. A small xⱼ may be small in its own units or merely near zero, and F may be too flat to
 * respond. Such a column is differenced on a ladder of steps, and each entry is taken where two rungs agree best.
 */
export class Differences {
  private readonly scheme: Scheme;
  private readonly quotients: Quotients;
  /** By row: the chosen quotient, the one from the last rung, and the least gap so far (0 once settled). */
  private readonly best: Float64Array;
  private readonly previous: Float64Array;
  private readonly gaps: Float64Array;

  constructor(
    f: Evaluator,
    private readonly layout: Layout,
    central: boolean,
    box: Box,
  ) {
    this.scheme = central ? CENTRAL : FORWARD;
    this.quotients = new Quotients(f, layout, central, box);
    [this.best, this.previous, this.gaps] = [0, 1, 2].map(() => new Float64Array(layout.rows));
  }

  at(x: Float64Array, fx: Float64Array): Matrix {
    const { layout, quotients, scheme } = this;
    const J = layout.allocate();
    for (const group of layout.groups) {
      for (const j of group) {
        const size = Math.abs(x[j]);
        // Between the two guesses at the scale, |xⱼ| and 1, the geometric mean is never far from either.
        quotients.steps[j] = scheme.step * (size >= 1 ? size : size >= FORWARD.trusted ? Math.sqrt(size) : 1);
      }
      quotients.take(x, fx, group);
      this.best.set(quotients.values);
      const faint = group.filter((j) => quotients.signal[j] < FAINT);
      const doubtful = group.filter((j) => quotients.signal[j] >= FAINT && Math.abs(x[j]) < scheme.trusted);
      this.climb(x, fx, faint, true);
      this.climb(x, fx, doubtful, false);
      layout.store(J, group, this.best);
    }
    return J;
  }

  private climb(x: Float64Array, fx: Float64Array, start: Int32Array, upward: boolean): void {
    if (start.length === 0) return;
    const { quotients, scheme } = this;
    const { steps, signal } = quotients;
    this.previous.set(this.best);
    this.gaps.fill(UNRELATED);
    const rungs = upward ? UPWARD_RUNGS : scheme.rungs;
    for (let rung = 1, columns = start; rung <= rungs && columns.length > 0; rung++) {
      for (const j of columns) {
        steps[j] *= upward ? GROWTH : 1 / scheme.ratio;
        // However small xⱼ is, the last rungs reach the step that suits its own size.
        if (!upward && rung === rungs - 2 && x[j] !== 0)
          steps[j] = Math.min(steps[j], 16 * scheme.step * Math.abs(x[j]));
      }
      quotients.take(x, fx, columns);
      columns = columns.filter((j) => {
        const open = this.compare(j, upward);
        return upward ? signal[j] < FAINT * GROWTH ** 2 : open && steps[j] > 1e-12 * Math.abs(x[j]);
      });
    }
  }

  /** Keeps the quotient of the longer step wherever two rungs agree better than before. True if an entry is in doubt. */
  private compare(j: number, upward: boolean): boolean {
    const { best, previous, gaps } = this;
    const { first, last, row } = this.layout;
    const { values } = this.quotients;
    let open = false;
    for (let p = first[j]; p < last[j]; p++) {
      const i = row[p];
      const gap = Math.abs(values[i] - previous[i]) / Math.max(Math.abs(values[i]), Math.abs(previous[i]));
      if (gap < gaps[i]) {
        best[i] = upward ? values[i] : previous[i];
        gaps[i] = gap <= this.scheme.agreement ? 0 : gap;
      } else if (!upward && (gaps[i] < UNRELATED || values[i] === 0)) gaps[i] = 0;
      previous[i] = values[i];
      if (gaps[i] > 0) open = true;
    }
    return open;
  }
}
