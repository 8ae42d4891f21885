import {
  byResidual,
  finish,
  ifItFits,
  ifWorkFits,
  type Bounds,
  type Evaluator,
  type Run,
  type Verdict,
  type Work,
} from '@orthant/core/internal';
import { normInf, type Matrix } from '@orthant/linalg';
import { combine, gmres, iterateKrylov, linearSolver, scaled, type LinearSolver } from '@orthant/linalg/internal';
import { measureNoise } from '../noise';
import { differenceOperator } from '../product';
import { fadedRow, runawayColumn, type Sample } from './fading';
import { aboveFloors, refinedCorrection, ROUNDING_UNITS, rowSizes, unsettledColumn } from './linearization';

/** Equations given by a function, as the test sees them. */
export interface Equations {
  readonly f: Evaluator;
  readonly start: Sample;
  readonly bounds?: Bounds;
  /** The solver's own measure of F. */
  residualOf(F: Float64Array): number;
  /** Nothing if an entry is not finite. */
  jacobian(point: Sample): Matrix | undefined;
  /** The distance in each unknown over which f changes near x. */
  lengths(x: Float64Array): Float64Array;
}

export interface Finding {
  /** Whether the point is a root, whatever the size of F. */
  readonly isRoot: boolean;
  /** The residual without the values that are zero to working precision. */
  readonly left: number;
  readonly reason?: string;
}

/** A correction is negligible below this share, or below a looser tolerance. */
const NEGLIGIBLE = 1e-8;
/** A value within so many times its measured noise is zero to working precision. */
const NOISE_UNITS = 6;
/** Noise counts only up to this share of a value's terms or of its start: a jump or a kink is no rounding. */
const MAX_NOISE = 1e-5;
/** The share of its start that serves as the length of an unknown near zero. */
const LENT = 1e-6;
/** Without a matrix, GMRES finds the size of the correction. */
const KRYLOV = { reduction: 0.01, maxIterations: 40 } as const;
const LIMITS: readonly string[] = ['aborted', 'time-limit', 'max-evaluations'];

/**
 * Whether a point is a root: every value is zero to working precision, or else the Newton correction is negligible for
 * each unknown. Where J is singular or not square, it is enough that each equation has a negligible correction.
 */
export class RootTest {
  /** Set while the Jacobian is not to be formed. The unknowns are then measured together. */
  isMatrixFree: boolean = false;
  /** A method may leave here the correction by its last factors. Refinement checks it, and spares a factorization. */
  approximate?: (F: Float64Array) => Float64Array;
  private readonly share: number;
  /**
   * A correction must also be negligible beside the way from here, so that a far origin loosens nothing. Surplus
   * equations have none, since they may disagree by the rounding of their data however near the start is.
   */
  private readonly origin?: Float64Array;
  private solver?: LinearSolver;
  /** The last point that was found to be a root. */
  private proven?: { readonly x: Float64Array; readonly finding: Finding };

  constructor(
    readonly equations: Equations,
    private readonly run: Run,
  ) {
    this.share = Math.max(run.tolerance, NEGLIGIBLE);
    const { x, F } = equations.start;
    if (F.length <= x.length) this.origin = x;
  }

  /** Whether an earlier Jacobian leaves a chance that `examine` accepts the point. */
  mayBeRoot(point: Sample, J: Matrix): boolean {
    const F = aboveFloors(point, scaled(2 * ROUNDING_UNITS, rowSizes(J, point.x)));
    if (!(this.equations.residualOf(F) <= this.run.tolerance)) return false;
    return rowSizes(J, point.x, this.origin).every((size, i) => Math.abs(F[i]) <= 2 * this.share * size);
  }

  /** With `noise`, values within it count as zero. */
  *examine(point: Sample, noise?: Float64Array): Work<Finding> {
    const { equations } = this;
    const J = this.isMatrixFree ? undefined : ifItFits(() => equations.jacobian(point));
    const terms = J ? rowSizes(J, point.x) : new Float64Array(point.F.length);
    const floors = terms.map((size, i) => {
      const isRounding = noise && noise[i] <= MAX_NOISE * Math.max(size, Math.abs(equations.start.F[i]));
      return Math.max(ROUNDING_UNITS * size, isRounding ? NOISE_UNITS * noise[i] : 0);
    });
    const F = aboveFloors(point, floors);
    const left = equations.residualOf(F);
    let reason: string | undefined;
    if (normInf(F) !== 0) {
      reason = yield* J ? this.objection(J, { x: point.x, F }, terms) : this.objectionByProducts(point);
    }
    // A slope vouches for a value within the rounding of its terms, but not for a flat or a noisy one.
    const isSuspect = (i: number): boolean =>
      F[i] === 0 && (terms[i] === 0 || Math.abs(point.F[i]) > ROUNDING_UNITS * terms[i]);
    const faded = reason ? -1 : fadedRow(equations.f, equations.start, point, floors, isSuspect, equations.bounds);
    // Unknowns at zero leave a value without terms, though it has slopes. If J is regular, the root is isolated.
    const isIsolated = faded >= 0 && J && terms[faded] === 0 && (yield* this.isRegular(J));
    if (faded >= 0 && !isIsolated)
      reason = `f(x)[${faded}] only fades as x moves on: this is an asymptote, not a root.`;
    const runaway = J && !reason ? runawayColumn(equations.f, J, equations.start, point, floors) : -1;
    if (runaway >= 0) reason = `x[${runaway}] has run so far that rounding drowns the equations: that makes no root.`;
    const finding = { isRoot: !reason, left, reason };
    if (finding.isRoot) this.proven = { x: point.x.slice(), finding };
    return finding;
  }

  /** What is found at a point where a method has ended, with the noise of f measured if that may decide. */
  findingAt(point: Sample): Finding {
    const { proven, run } = this;
    const isEnough = ({ isRoot, left }: Finding): boolean => isRoot && left <= run.tolerance;
    if (proven?.x.every((value, j) => value === point.x[j]) && isEnough(proven.finding)) return proven.finding;
    const plain = finish(this.examine(point));
    if (isEnough(plain)) return plain;
    return finish(this.examine(point, this.noiseAt(point)));
  }

  /** Beside zero, a line in proportion to x may be too short to show any stair. The start then lends a length. */
  private noiseAt({ x, F }: Sample): Float64Array {
    const { f, start, bounds } = this.equations;
    const lengths = this.equations.lengths(x);
    const { sizes } = measureNoise(f, x, lengths, bounds);
    const lent = lengths.map((length, j) => Math.max(length, LENT * Math.min(1, Math.abs(start.x[j]) || 1)));
    if (sizes.every((size, i) => size > 0 || F[i] === 0) || lent.every((length, j) => length === lengths[j]))
      return sizes;
    return measureNoise(f, x, lent, bounds).sizes.map((size, i) => sizes[i] || size);
  }

  verdict(point: Sample): Verdict<object> {
    const { equations, run } = this;
    const { tolerance, toleranceGiven, publishedTest } = run.settings;
    const residual = equations.residualOf(point.F);
    const isSmall = residual <= tolerance;
    const isExactStart = residual === 0 && normInf(equations.start.F) === 0;
    if (publishedTest || isExactStart || !(isSmall || (!toleranceGiven && residual < Infinity)))
      return byResidual(residual, run, {});
    const isStopped = LIMITS.includes(run.ending?.status ?? '');
    const finding = isStopped ? undefined : run.ifAffordable(() => this.findingAt(point));
    if (!finding) {
      const reason = isSmall ? 'F is small, but the solve ended before it could show that x is a root.' : undefined;
      return { residual, accepted: false, reason, fields: {} };
    }
    const accepted = finding.isRoot && finding.left <= tolerance;
    const precision = 'That is the limit of precision: every value is zero to within its rounding or noise.';
    return { residual, accepted, reason: isSmall ? finding.reason : accepted ? precision : undefined, fields: {} };
  }

  private *objection(J: Matrix, { x, F }: Sample, terms: Float64Array): Work<string | undefined> {
    const sizes = rowSizes(J, x, this.origin);
    const allowed = sizes.map((size, i) => this.share * size + ROUNDING_UNITS * terms[i]);
    const row = F.findIndex((value, i) => !(Math.abs(value) <= allowed[i]));
    if (row >= 0) return `f(x)[${row}] is not small beside its own terms, so x is no root.`;
    const d = J.rows === J.cols ? yield* this.correction(J, F) : undefined;
    let column = d ? unsettledColumn(J, d, allowed) : -1;
    if (d && column < 0) {
      // At a tangency an unknown matters little to any equation, yet has no digit right until F is at its rounding.
      const large = d.map((value, j) => (Math.abs(value) > Math.sqrt(this.share) * Math.abs(x[j]) ? value : 0));
      column = unsettledColumn(J, large, scaled(this.share ** 1.5, terms));
    }
    return column < 0 ? undefined : `A Newton step would still move x[${column}] by ${d?.[column].toExponential(1)}.`;
  }

  private *correction(J: Matrix, F: Float64Array): Work<Float64Array | undefined> {
    const refined = this.approximate && refinedCorrection(J, F, this.approximate);
    if (refined) return refined;
    return (yield* this.isRegular(J)) ? this.solver?.solve(scaled(-1, F)) : undefined;
  }

  /** Factors J, if it is square. */
  private *isRegular(J: Matrix): Work<boolean> {
    const solver = (this.solver ??= linearSolver(this.run));
    return J.rows === J.cols && Boolean(yield* ifWorkFits(solver.factoring(J)));
  }

  private *objectionByProducts({ x, F }: Sample): Work<string | undefined> {
    if (F.length !== x.length) return 'Without a Jacobian, nothing shows that x is a root.';
    const d = new Float64Array(x.length);
    const left = yield* iterateKrylov(
      gmres,
      differenceOperator(this.equations.f, x, F, this.equations.bounds),
      F,
      d,
      KRYLOV,
    );
    const size = Math.min(normInf(x), normInf(combine(1, x, -1, this.equations.start.x)));
    // A step that removes only a part of F shows only that part of the correction.
    const length = normInf(d) / (1 - left);
    return length >= 0 && length <= this.share * size + ROUNDING_UNITS * normInf(x)
      ? undefined
      : 'A Newton step would still move x.';
  }
}
