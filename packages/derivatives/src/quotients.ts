import { clampEntry, type Bounds, type Evaluator } from '@orthant/core/internal';
import type { Layout } from './layout';

/** Tries at a finite quotient: on each side in turn, and then with shorter steps. */
const ATTEMPTS = 12;
/** What a step is multiplied by once both sides have failed: a domain's edge may be very near. */
const RETREAT = 2 ** -10;

/** Difference quotients with given steps, for columns that share no row. They stay in the bounds and the domain. */
export class Quotients {
  /** The latest quotients, by row. */
  readonly values: Float64Array;
  /** The length of each column's step. */
  readonly steps: Float64Array;
  /** For each column, the largest relative change of a value. */
  readonly signal: Float64Array;
  /** For each column, the largest change of a value over its entry of `sizes`. */
  readonly swing: Float64Array;
  /** For each column of central quotients, by what share its slope changes within the step. */
  readonly bend: Float64Array;
  /** The greatest size that each value has had. */
  readonly sizes: Float64Array;
  private readonly offsets: Float64Array[];
  private readonly images: Float64Array[];
  private readonly point: Float64Array;

  constructor(
    private readonly f: Evaluator,
    readonly layout: Layout,
    private readonly central: boolean,
    private readonly bounds: Bounds | undefined,
  ) {
    const { rows, cols } = layout;
    this.steps = new Float64Array(cols);
    this.signal = new Float64Array(cols);
    this.swing = new Float64Array(cols);
    this.bend = new Float64Array(cols);
    this.sizes = new Float64Array(rows);
    this.point = new Float64Array(cols);
    this.values = new Float64Array(rows);
    this.offsets = (central ? [0, 1] : [0]).map(() => new Float64Array(cols));
    this.images = this.offsets.map(() => new Float64Array(rows));
  }

  take(x: Float64Array, fx: Float64Array, group: Int32Array): void {
    const { offsets, images, point } = this;
    for (let attempt = 0, columns = group; attempt < ATTEMPTS && columns.length > 0; attempt++) {
      for (const j of columns) this.place(j, x[j], attempt);
      for (let k = 0; k < offsets.length; k++) {
        point.set(x);
        for (const j of columns) {
          point[j] = clampEntry(x[j] + offsets[k][j], j, this.bounds);
          offsets[k][j] = point[j] - x[j];
        }
        this.f(point, images[k]);
      }
      columns = columns.filter((j) => !this.divide(j, fx));
    }
  }

  /** The first try leads away from zero, where domains most often end, and never crosses it. */
  private place(j: number, x: number, attempt: number): void {
    const { central, offsets, steps } = this;
    const turn = attempt % (central ? 3 : 2);
    if (attempt > 0 && turn === 0) steps[j] = Math.max(RETREAT * steps[j], 4 * Number.EPSILON * Math.abs(x));
    const h = steps[j];
    const span = central ? 2 * h : h;
    const above = clampEntry(x + span, j, this.bounds) - x;
    const below = x - clampEntry(x - span, j, this.bounds);
    if (central && turn === 0 && Math.min(above, below, Math.abs(x)) > h) {
      offsets[0][j] = h;
      offsets[1][j] = -h;
      return;
    }
    const prefersUp = x >= 0 !== (turn === (central ? 2 : 1));
    const move = (prefersUp ? 2 * above >= below : above > 2 * below) ? above : -below;
    offsets[0][j] = central ? move / 2 : move;
    if (central) offsets[1][j] = move;
  }

  /** The slope at 0 of the line or parabola through the values. False if an entry is not finite. */
  private divide(j: number, fx: Float64Array): boolean {
    const { central, values, sizes } = this;
    const { first, last, row } = this.layout;
    const near = this.images[0];
    const far = this.images[central ? 1 : 0];
    const a = this.offsets[0][j];
    const b = central ? this.offsets[1][j] : 0;
    let signal = 0;
    let swing = 0;
    let finite = true;
    let steepest = 0;
    let widestGap = 0;
    for (let p = first[j]; p < last[j]; p++) {
      const i = row[p];
      const change = near[i] - fx[i];
      if (a === 0 || a === b) values[i] = b === 0 ? 0 : change / b;
      else values[i] = central ? (change * (b / a) - (far[i] - fx[i]) * (a / b)) / (b - a) : change / a;
      if (values[i] - values[i] !== 0) finite = false;
      if (central) {
        steepest = Math.max(steepest, Math.abs(values[i]));
        widestGap = Math.max(widestGap, Math.abs(change / a - values[i]));
      }
      if (Math.abs(change) > signal * Math.abs(fx[i])) signal = Math.abs(change / fx[i]);
      if (Math.abs(change) > swing * sizes[i]) swing = Math.abs(change) / sizes[i];
    }
    this.signal[j] = a === 0 ? Infinity : signal;
    this.swing[j] = swing;
    this.bend[j] = widestGap / steepest;
    return finite;
  }
}
