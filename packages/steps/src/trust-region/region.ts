import { choice, fraction, positive, type ParameterTable, type Work } from '@orthant/core/internal';

export interface RadiusRule {
  readonly acceptRatio: number;
  readonly expandRatio: number;
  readonly shrinkFactor: number;
  readonly expandFactor: number;
  readonly radiusRule: 'radius' | 'step';
}

export const radiusParameters: ParameterTable<RadiusRule> = {
  acceptRatio: fraction(0.001, 'The least ratio of actual to predicted decrease that accepts a step.'),
  expandRatio: fraction(0.75, 'The least ratio that expands the region.'),
  shrinkFactor: fraction(0.5, 'Multiplies the radius after a rejected step.'),
  expandFactor: { ...positive(2, 'Multiplies the radius after a very good step.'), atLeast: 1, above: undefined },
  radiusRule: choice(['radius', 'step'], 'What the factors multiply: the radius, or the length of the step.'),
};

/** The rule of the methods that have no published one. It also shrinks after a step that is accepted but poor. */
export const standardRule: Rule = {
  acceptRatio: 1e-4,
  poorRatio: 0.25,
  expandRatio: 0.75,
  shrinkFactor: 0.4,
  expandFactor: 2,
  radiusRule: 'step',
};

interface Rule extends RadiusRule {
  readonly poorRatio?: number;
  /** Multiplies the radius after a step whose effect is lost in rounding. */
  readonly faintFactor?: number;
}

/** A step that has been tried, with the decrease that the model predicted and the one that followed. */
export interface Trial<Point> {
  readonly point: Point;
  readonly length: number;
  readonly predicted: number;
  readonly actual: number;
  /** Changes up to this are rounding, and the model is then believed. */
  readonly rounding?: number;
}

/** Rejections in a row may shrink the radius by this factor at most. */
const COLLAPSE = 1e-40;
/** After a faint step, the next may be this many times as long: better derivatives can move the goal. */
const FAINT_ROOM = 100;
/** An infinite radius could never shrink again. */
const MAX_RADIUS = 1e300;

export class TrustRegion {
  constructor(
    public radius: number,
    private readonly rule: Rule = standardRule,
  ) {}

  /**
   * Tries steps until one is accepted, and yields `rejected` after each that is not. It returns nothing once `propose`
   * has no step left to offer.
   */
  *advance<Point>(
    propose: (radius: number) => Work<Trial<Point> | undefined>,
    rejected?: Point,
  ): Generator<Point | undefined, Point | undefined, void> {
    const { acceptRatio, poorRatio = 0, expandRatio, shrinkFactor, expandFactor, radiusRule } = this.rule;
    const byStep = radiusRule === 'step';
    for (const least = COLLAPSE * this.radius; this.radius > least; yield rejected) {
      const trial = yield* propose(this.radius);
      if (!trial) break;
      const { point, length, predicted, actual, rounding = 0 } = trial;
      const isFaint = predicted <= rounding && actual >= -rounding;
      const ratio = predicted > 0 ? (isFaint ? 1 : actual / predicted) : NaN;
      if (isFaint && ratio === 1 && this.rule.faintFactor) {
        this.radius = Math.min(this.rule.faintFactor * this.radius, FAINT_ROOM * length);
      } else if (ratio >= expandRatio) {
        this.radius = Math.min(Math.max(this.radius, expandFactor * (byStep ? length : this.radius)), MAX_RADIUS);
      } else if (!(ratio >= Math.max(acceptRatio, poorRatio))) {
        this.radius = shrinkFactor * (byStep && length < this.radius ? length : this.radius);
      }
      if (ratio >= acceptRatio) return point;
    }
    return undefined;
  }
}
