import type { Quotients } from './quotients';

/** About √ε and ∛ε: the relative steps that balance truncation against rounding. */
export const FORWARD_STEP: number = 2 ** -26;
export const CENTRAL_STEP: number = 2 ** -17;
/** From this |xⱼ| on, an unknown is taken to be small in its units, and not merely near zero. */
export const OWN_SCALE: number = 2 ** -14;

/** A step that changes a value by this multiple of the relative step may have jumped over a feature of f. */
const ABRUPT = 1000;
/** Each trial step is shorter by this factor. The last is some tens of floating-point numbers. */
const RUNG = 16;
const RUNGS = 5;
/** Quotients this close show that the longer step is short enough. */
const AGREEMENT = 1e-5;
/** Errors worth this relative move are more than rounding. */
const NOISY = 1e-12;
/** A reach is found anew once the unknown has moved by so many of them. */
const EXPIRY = 100;

/**
 * The steps of differences. A step in proportion to xⱼ is too long where xⱼ is counted from a far origin, such as Unix
 * time. So where f responds abruptly, shorter steps find its reach L, the distance over which its slope changes. With
 * errors worth a move δ of xⱼ, the best steps are then √(δ L) forward and ∛(δ L²) central.
 */
export class StepLengths {
  /** The move of x, as a share of its `noiseLength`, that the errors in f are worth; 0 until that has been measured. */
  blur: number = 0;
  /** While this is set, a reach is looked for however little a step changes f. */
  doubtsAll: boolean = false;
  /** The columns that no step of a whole ladder could move, when that was last tried. */
  readonly silent: Set<number> = new Set();
  /** The greatest size that each value of f has had away from the points of differences. */
  met?: Float64Array;
  private readonly reach: Float64Array;
  /** Where each reach was looked for; NaN if it never was. */
  private readonly examinedAt: Float64Array;

  constructor(cols: number) {
    this.reach = new Float64Array(cols).fill(Infinity);
    this.examinedAt = new Float64Array(cols).fill(NaN);
  }

  /** Keeps the reaches, which are looked for again once x has moved, and forgets the rest. */
  meetNewFunction(): void {
    this.blur = 0;
    this.met = undefined;
  }

  /** The distance in unknown j within which f is smooth, as far as is known. */
  length(j: number, x: number): number {
    return Math.min(Math.abs(x), this.reach[j]);
  }

  /** The length to which `blur` refers. An unknown at zero has none of its own, so it takes that of its step. */
  private noiseLength(j: number, x: number): number {
    return this.length(j, x) || sizeOf(x);
  }

  /** Whether the step of an unknown is set by measured noise, and not by rounding. */
  isNoisy(j: number, x: number): boolean {
    return this.blur * this.noiseLength(j, x) > NOISY * sizeOf(x);
  }

  step(j: number, x: number, central: boolean): number {
    const size = sizeOf(x);
    const plain = (central ? CENTRAL_STEP : FORWARD_STEP) * size;
    if (this.reach[j] >= size && this.blur === 0) return plain;
    const share = Math.min(1, this.reach[j] / size);
    const excess = this.isNoisy(j, x) ? (this.blur * this.noiseLength(j, x)) / (Number.EPSILON * size) : 1;
    return plain * (central ? Math.cbrt(excess * share * share) : Math.sqrt(excess * share));
  }

  /** Whether the reach of an unknown must be looked for, given the largest relative change that its step made. */
  isInDoubt(j: number, x: number, step: number, swing: number): boolean {
    const isAbrupt = this.doubtsAll || swing * Math.abs(x) > ABRUPT * step;
    if (!isAbrupt || Math.abs(x) < OWN_SCALE || this.isNoisy(j, x)) return false;
    const at = this.examinedAt[j];
    return !(Math.abs(x - at) <= EXPIRY * this.length(j, at));
  }

  /**
   * Finds the reach of some columns that share no row, and returns whether any has changed. A gap between the quotients
   * of two steps is truncation, and so tells the reach, only if it shrinks with the step: one from rounding grows.
   */
  examine(quotients: Quotients, x: Float64Array, fx: Float64Array, group: Int32Array): boolean {
    const { steps, values, sizes } = quotients;
    const { first, last, row, rows } = quotients.layout;
    const before = Array.from(group, (j) => this.reach[j]);
    const previous = new Float64Array(rows);
    // By row: the last gap, and whether it is still followed.
    const gaps = new Float64Array(rows).fill(NaN);
    const isOpen = new Uint8Array(rows).fill(1);
    // A row whose first step jumped over a feature is followed until its reach shows, since two steps can agree by chance.
    const hasJumped = new Uint8Array(rows);
    const compare = (j: number): boolean => {
      let isAnyOpen = false;
      for (let p = first[j]; p < last[j]; p++) {
        const i = row[p];
        if (!isOpen[i]) continue;
        const gap = previous[i] - values[i];
        const slope = Math.abs(values[i]);
        const wasRelated = Math.abs(gaps[i]) < slope / 2;
        // Beside an inflection, the gap may change its sign or all but vanish.
        const shrinkage = Math.abs(gaps[i] / gap);
        const isTruncation = wasRelated && shrinkage > RUNG / 2 && shrinkage < RUNG ** 4;
        if (isTruncation && slope * Math.abs(x[j]) > ABRUPT * sizes[i])
          this.reach[j] = Math.min(this.reach[j], (RUNG * RUNG * steps[j] * slope) / Math.abs(2 * gaps[i]));
        if (Number.isNaN(gaps[i])) hasJumped[i] = Number(Math.abs(gap) > slope / 2);
        gaps[i] = gap;
        const isDecided = hasJumped[i] ? isTruncation : wasRelated;
        isOpen[i] = Number(!isDecided && Math.abs(gap) > AGREEMENT * slope);
        isAnyOpen ||= isOpen[i] === 1;
      }
      return isAnyOpen;
    };
    for (const j of group) {
      this.reach[j] = Infinity;
      this.examinedAt[j] = x[j];
      steps[j] = FORWARD_STEP * sizeOf(x[j]);
    }
    quotients.take(x, fx, group);
    for (let rung = 0, columns = group; rung < RUNGS && columns.length > 0; rung++) {
      previous.set(values);
      for (const j of columns) steps[j] /= RUNG;
      quotients.take(x, fx, columns);
      columns = columns.filter(compare);
    }
    return group.some((j, k) => this.reach[j] !== before[k]);
  }
}

/** Between the two guesses at the scale of a small unknown, |x| and 1, the geometric mean is never far from either. */
function sizeOf(x: number): number {
  const size = Math.abs(x);
  return size >= 1 ? size : size >= OWN_SCALE ? Math.sqrt(size) : 1;
}
