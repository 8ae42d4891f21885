// What fits and minima have in common: a cost to be lowered, and what can be measured of it at a point.
import type { Bounds, Run, Work } from '@orthant/core/internal';
import { isSame } from '../starts';

export interface Located {
  readonly x: Float64Array;
}

/** What the first-order test reads at a point. */
export interface Slopes {
  /** gⱼ, or 0 where a bound blocks the way down. */
  readonly gradient: Float64Array;
  /** Dⱼ: the square root of the curvature along axis j. */
  readonly rootCurvature: Float64Array;
}

/** What the full Newton or Gauss–Newton model says at a point. In a narrow valley, each axis alone promises nothing. */
export interface FullModel {
  readonly step: Float64Array;
  /** The decrease of the cost that the step promises. */
  readonly promised: number;
  /** The change of the cost that rounding explains, as far as the model shows it. */
  readonly rounding: number;
  /** Whether the model curves upward in every direction, by far more than its own error. */
  readonly isRegular: boolean;
  /** Whether some direction is flatter than the model can resolve. */
  readonly isSingular: boolean;
}

/** What evaluations around a point have shown. */
export interface Probes<Point> {
  /** A point that is lower by more than rounding and the slope explain. */
  readonly lower?: Point;
  /** Whether the cost has the same value at every probe. */
  readonly isLevel: boolean;
  /** Whether the full model led to `lower`, so that the first-order test says too little on this problem. */
  readonly isByModel?: boolean;
  /** Whether the cost has only levelled off on its way to infinity. */
  readonly isEndless?: boolean;
}

/** What the caller's functions have shown at and around one point. */
export interface Measurements<Point> {
  readonly point: Point;
  /** Nothing if the value or a derivative is not finite. */
  readonly slopes?: Slopes;
  /** The size of the rounding errors in the cost. It is measured only where a method can go no further. */
  readonly noise?: number;
  /** Whether that noise, however large, hides all the decrease that is left, and no tolerance asks for more. */
  readonly isAtNoise?: boolean;
  /** `null` if there is none to be had. */
  model?: FullModel | null;
  probes?: Probes<Point>;
}

/** Keeps the measurements of the two points that a judge may ask about, so that none is paid for twice. */
export class Memory<Point extends Located> {
  /** Where the floor of a valley was first seen to fall, although the point passed the first-order test. */
  valleyEntry?: Float64Array;
  /** Whether f has been found to err by far more than its rounding. */
  isNoisy: boolean = false;
  private latest?: Measurements<Point>;
  private best?: Measurements<Point>;

  constructor(private readonly run: Run) {}

  keep(measured: Measurements<Point>): void {
    this.best = this.run.best && this.recall(this.run.best.x);
    this.latest = measured;
  }

  recall(x: Float64Array): Measurements<Point> | undefined {
    return [this.latest, this.best].find((measured) => measured && isSame(measured.point.x, x));
  }
}

/** Whether slopes pass the first-order test, at the tolerance or at `loosened` if that is larger. */
export type SlopeTest = (slopes: Slopes, loosened: number) => boolean;

/** A function to be minimized: f, or ‖F‖² for a fit. */
export interface Cost<Point extends Located> {
  readonly x0: Float64Array;
  readonly start: Point;
  readonly bounds?: Bounds;
  /** A value that nothing can undercut. */
  readonly leastPossible?: number;
  /** Whether level ground is a minimum even at the start. */
  readonly acceptsLevel?: boolean;
  readonly memory: Memory<Point>;
  at(x: Float64Array): Point;
  valueOf(point: Point): number;
  /** Nothing if a derivative is not finite. Rough slopes may be given only if they fail `passes`. */
  slopesAt(point: Point, passes: SlopeTest): Slopes | undefined;
  /** Turns to more accurate derivatives. False if there are none. */
  refineDerivatives?(): boolean;
  /** Suits differences to the noise at a point, and to entries that a detected pattern lacks. False if they were. */
  mendDerivatives?(point: Point): boolean;
  /** Whether a detected pattern has turned out to lack entries at x. It has them from then on. */
  widenPattern?(x: Float64Array): boolean;
  /** A point of the same cost that the caller would rather have. */
  twinOf?(point: Point): Point | undefined;
  fullModel?(point: Point): Work<FullModel | undefined>;
  /** Points some way along the floor of the valley in which a point lies, on either side of it. */
  valleyFloor?(point: Point): Iterable<Point>;
  /** The slopes with the true curvatures, where `slopesAt` has only a model of them. */
  withTrueCurvature?(point: Point, slopes: Slopes): Slopes;
  /** A direction of negative curvature, if one is found. */
  negativeCurvature?(point: Point): Work<Float64Array | undefined>;
}
