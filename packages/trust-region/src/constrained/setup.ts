// A nonlinear program: the objective, the constraints c as one vector with the equalities first, and their derivatives.
import type { Bounds, Iterate, Run } from '@orthant/core/internal';
import { JacobianStructure, jacobianSource, loadJacobian, type ForeseeingSource } from '@orthant/derivatives/internal';
import { blockMatrix, DenseMatrix, normInf, type Matrix } from '@orthant/linalg';
import {
  addTerms,
  allFinite,
  concatenate,
  magnitudes,
  ROUNDING_ERROR,
  sum,
  times,
  valuesOf,
} from '@orthant/linalg/internal';
import { SMALL_ORDER, type Objective } from '../minimize/objective';
import type { Sample } from '../minimize/sample';
import { isSame } from '../starts';
import { lagrangianHessians } from './curvature';
import type { Linearized, Station } from './points';
import type { CheckedConstraints } from './problem';

/** An unknown near zero counts in a constraint's terms with this share of its unit. */
const LEAST_SHARE = 1e-4;
/** An unknown that starts at zero takes this share of the width of its bounds as its unit, unless they are generous. */
const WIDTH_SHARE = 0.1;
const GENEROUS = 1e6;
/** Beside an unknown that has hardly moved, this share of it is taken for the size of its terms in f. */
const LEAST_WAY = 1e-4;
/** A forward difference has the relative error √ε |f| / |x g|, which at this ratio is near 10⁻⁶. */
const COARSE = 20;
/** Any violation ranks a point below all feasible ones. */
const INFEASIBLE_MERIT = 1e290;

export class Program {
  readonly x0: Float64Array;
  readonly bounds?: Bounds;
  readonly equalities: number;
  readonly start: Station;
  /** One for each group of constraints. */
  readonly jacobians: readonly ForeseeingSource[];
  private readonly slopes: ForeseeingSource;
  private hessians?: ReturnType<typeof lagrangianHessians>;
  private last: Station;
  private linear?: { readonly point: Linearized; readonly isCentral: boolean };

  constructor(
    readonly objective: Objective,
    readonly constraints: CheckedConstraints,
    readonly run: Run,
  ) {
    const { x0, bounds, f } = objective;
    this.x0 = x0;
    this.bounds = bounds;
    this.equalities = constraints.equalities;
    this.jacobians = constraints.groups.map(({ values, jacobian, atStart }, k) => {
      const kept = run.structure.keep<JacobianStructure[]>(Program, () => []);
      const source = loadJacobian(values, jacobian, (kept[k] = JacobianStructure.of(jacobian, kept[k])), bounds, run);
      source.meet(atStart);
      return source;
    });
    this.slopes = jacobianSource(
      (x, out = new Float64Array(1)) => out.fill(f(x)),
      { rows: 1, cols: x0.length, ...bounds },
      run,
    );
    const c = concatenate(...constraints.groups.map(({ atStart }) => atStart));
    this.last = this.start = { x: x0, c, value: allFinite(c) ? objective.start.value : NaN };
  }

  /** The constraints at an x within the bounds. */
  valuesAt(x: Float64Array): Float64Array {
    return concatenate(...this.constraints.groups.map(({ values }) => values(x)));
  }

  /** f is spared where the constraints are not finite. */
  at(x: Float64Array, c?: Float64Array): Station {
    if (isSame(x, this.last.x)) return this.last;
    const values = c ?? (allFinite(x) ? this.valuesAt(x) : this.start.c.map(() => NaN));
    return (this.last = { x, c: values, value: allFinite(values) ? this.objective.at(x).value : NaN });
  }

  jacobianAt(x: Float64Array, c: Float64Array, isCentral: boolean): Matrix {
    let end = 0;
    if (c.length === 0) return new DenseMatrix(0, x.length);
    const parts = this.constraints.groups.map(({ atStart }, k) =>
      this.jacobians[k](x, c.subarray(end, (end += atStart.length)), isCentral),
    );
    return parts.length === 1 ? parts[0] : blockMatrix(parts.map((part) => [part]));
  }

  gradientAt({ x, value }: Sample, isCentral: boolean = false): Float64Array {
    const { objective } = this;
    return objective.hasGradient
      ? objective.gradient({ x, value })
      : this.slopes(x, Float64Array.of(value), isCentral).applyTransposed([1]);
  }

  /** ∇²f + Σ λᵢ∇²cᵢ, sparse where it can be. The patterns are found at the first point. */
  hessianAt(point: Linearized, multipliers: Float64Array, x: Float64Array = point.x): Matrix {
    return (this.hessians ??= lagrangianHessians(this, point))(x, multipliers);
  }

  /** Nothing if a value or a derivative is not finite. `isCentral` spares a small f where forward differences serve. */
  linearized(point: Station, isCentral: boolean = false): Linearized | undefined {
    if (Number.isNaN(point.value)) return undefined;
    const known = this.linear && isSame(this.linear.point.x, point.x) ? this.linear : undefined;
    if (known && (known.isCentral || !isCentral)) return known.point;
    const isLarge = isCentral && point.x.length > SMALL_ORDER;
    const first = isLarge ? this.gradientAt(point, true) : (known?.point.gradient ?? this.gradientAt(point));
    const gradient = isCentral && !isLarge && this.isCoarse(point, first) ? this.gradientAt(point, true) : first;
    const J = this.jacobianAt(point.x, point.c, isCentral);
    if (!(allFinite(gradient) && allFinite(valuesOf(J)))) return undefined;
    return (this.linear = { point: { ...point, gradient, J }, isCentral }).point;
  }

  /** Whether the rounding of f leaves half of these forward differences with fewer than six digits. */
  private isCoarse({ x, value }: Sample, gradient: Float64Array): boolean {
    if (this.objective.hasGradient) return false;
    const changes = magnitudes(times(gradient, this.slopes.lengths(x)))
      .filter((change) => change > 0)
      .sort();
    return Math.abs(value) > COARSE * changes[changes.length >> 1];
  }

  /** Suits the differences to the noise of the functions near x, and to entries that a pattern lacks. False if they were. */
  mendDerivatives(x: Float64Array): boolean {
    const sources = this.objective.hasGradient ? this.jacobians : [...this.jacobians, this.slopes];
    const isMended = sources.map((source) => source.widenPattern(x) || source.adaptToNoise(x)).includes(true);
    if (isMended) this.linear = undefined;
    return isMended;
  }

  /** A length for each unknown: its size here or at the start, within its bounds and the reach that differences have found. */
  unitsAt(x: Float64Array): Float64Array {
    const { x0, bounds } = this;
    const reaches = [...this.jacobians, this.slopes].map((source) => source.lengths(x));
    const known = x0
      .map(Math.abs)
      .filter((size) => size > 0)
      .sort();
    return x.map((value, j) => {
      const width = bounds ? bounds.upper[j] - bounds.lower[j] : Infinity;
      const reach = Math.min(...reaches.map((lengths) => lengths[j]));
      const guess = width < GENEROUS ? WIDTH_SHARE * width : (known[known.length >> 1] ?? 1);
      const size =
        reach < Math.abs(value)
          ? Math.max(reach, Math.abs(value - x0[j]))
          : Math.max(Math.abs(value), Math.abs(x0[j]) || guess);
      return Math.min(size, width) || 1;
    });
  }

  /** The tests take the rounding of f from its size. Where its terms in these unknowns cancel, this constant gives it theirs. */
  offsetAt({ x, value, gradient }: Linearized, unknowns: Iterable<number>): number {
    const wayOf = (j: number): number =>
      Math.min(Math.abs(x[j]), Math.max(Math.abs(x[j] - this.x0[j]), LEAST_WAY * Math.abs(x[j])));
    const terms = [...unknowns].reduce((sum, j) => sum + Math.abs(gradient[j]) * wayOf(j), 0);
    return terms > Math.abs(value) ? terms - value : 0;
  }

  /** By how much each constraint fails. */
  violations(c: Float64Array): Float64Array {
    return c.map((value, i) => (i < this.equalities ? Math.abs(value) : Math.max(value, 0)));
  }

  /**
   * The size against which each constraint is measured: that of its terms, or of its change on the way from the start if
   * that is less, so that a far origin loosens nothing. A violation of the tolerance times it covers their rounding.
   */
  scalesAt({ x, J }: Pick<Linearized, 'x' | 'J'>): Float64Array {
    const units = this.unitsAt(x);
    const termsAt = (sizeOf: (value: number, j: number) => number): Float64Array =>
      addTerms(
        J,
        x.map((value, j) => Math.max(Math.abs(sizeOf(value, j)), LEAST_SHARE * units[j])),
        new Float64Array(J.rows),
      );
    const travelled = termsAt((value, j) => value - this.x0[j]);
    const rounding = ROUNDING_ERROR / Math.max(this.run.tolerance, ROUNDING_ERROR);
    return termsAt((value) => value).map((terms, i) => Math.min(terms, travelled[i]) + rounding * terms);
  }

  relativeViolations(point: Pick<Linearized, 'x' | 'c' | 'J'>): Float64Array {
    const scales = this.scalesAt(point);
    return this.violations(point.c).map((excess, i) => excess && excess / scales[i]);
  }

  /** The largest of them. */
  infeasibility(point: Pick<Linearized, 'x' | 'c' | 'J'>): number {
    return this.relativeViolations(point).reduce((worst, share) => Math.max(worst, share), 0);
  }

  /** A point on a method's way, not for the judge. Feasible points rank by f, and the others by their violation. */
  passing(point: Omit<Linearized, 'gradient'>, multipliers: Float64Array, stationarity: number): Iterate {
    const shares = this.relativeViolations(point).map((share) => Math.min(share, 1 / Number.EPSILON / point.c.length));
    const infeasibility = normInf(shares);
    const merit = infeasibility <= this.run.tolerance ? point.value : INFEASIBLE_MERIT * (Number.EPSILON + sum(shares));
    return {
      x: point.x,
      companion: multipliers,
      residual: Math.max(infeasibility, stationarity),
      merit,
      provisional: true,
    };
  }
}
