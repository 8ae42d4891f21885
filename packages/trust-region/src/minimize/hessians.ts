import type { Evaluator, Run } from '@orthant/core/internal';
import type { ScalarFunction } from '@orthant/derivatives';
import { hessianOf, symmetricPart, type ForeseeingSource, type Profile } from '@orthant/derivatives/internal';
import { diagonalOf, norm2, type Matrix } from '@orthant/linalg';
import { allFinite, combine, valuesOf } from '@orthant/linalg/internal';
import { sizesOf } from '../starts';
import { hessianByGradients, hessianByValues, principalAxesOf, type PrincipalAxes } from './principal-axes';

/** A point with its first derivatives. It has a profile if they come from differences. */
interface Sloped {
  readonly x: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  readonly profile?: Profile;
  /** With a profile: the unknowns that bounds hold, whose mixed terms are not wanted. */
  readonly held?: Uint8Array;
}

/** The most unknowns for which principal axes are worth dense factorizations. */
const MAX_AXES = 100;
/** Below this share of the steepest, a curvature is within a hundred times the error of plain differences. */
const BURIED = 1e-6;
/** A Hessian serves another point if it predicts the gradient's change to this share, over a move this small. */
const PREDICTED = 1e-2;
const NEARBY = 1e-3;

/** Hessians by differences, of the gradient if there is one and otherwise of f. */
export class DifferencedHessians {
  /** Whether a Hessian may serve the points next to its own, which Newton's method by name does not allow. */
  reuses: boolean = false;
  /** The size of the errors in f, once they have been measured. */
  noise: number = 0;
  private last?: { readonly point: Sloped; readonly H: Matrix; readonly valley?: PrincipalAxes };

  constructor(
    private readonly f: ScalarFunction,
    private readonly g: Evaluator,
    /** The Jacobians of a gradient that the caller gives. */
    private readonly source: ForeseeingSource | undefined,
    private readonly run: Run,
  ) {}

  at(point: Sloped): Matrix {
    if (this.reuses && this.last && this.serves(this.last.point, this.last.H, point)) return this.last.H;
    let H = this.last?.valley && this.along(this.last.valley, point);
    if (!H) {
      H = this.plain(point);
      const valley = this.valleyOf(H, point);
      H = (valley && this.along(valley, point)) ?? H;
    }
    this.last = { point, H, valley: this.valleyOf(H, point) };
    return H;
  }

  forget(): void {
    this.last = undefined;
  }

  private plain({ x, value, gradient, profile, held }: Sloped): Matrix {
    if (this.source) return symmetricPart(this.source(x, gradient));
    this.run.stats.jacobians++;
    return hessianOf(this.f, x, value, profile as Profile, held);
  }

  private valleyOf(H: Matrix, { x, held }: Sloped): PrincipalAxes | undefined {
    if (held?.includes(1)) return undefined;
    if (!this.reuses || x.length > MAX_AXES || !allFinite(valuesOf(H)) || diagonalOf(H).includes(0)) return undefined;
    const axes = principalAxesOf(H, sizesOf(x));
    return axes.curvatures[x.length - 1] < BURIED * axes.curvatures[0] ? axes : undefined;
  }

  /** Nothing if the longer steps leave the domain of f. */
  private along(axes: PrincipalAxes, { x, value, gradient, profile }: Sloped): Matrix | undefined {
    this.run.stats.jacobians++;
    const H = this.source
      ? hessianByGradients(this.g, x, gradient, axes, this.source.lengths(x))
      : hessianByValues(this.f, x, value, axes, (profile as Profile).steps, this.noise);
    return allFinite(valuesOf(H)) ? H : undefined;
  }

  private serves(from: Sloped, H: Matrix, to: Sloped): boolean {
    if (to.held?.some((isHeld, j) => isHeld !== from.held?.[j])) return false;
    const move = combine(1, to.x, -1, from.x);
    const roots = diagonalOf(H).map((entry) => Math.sqrt(Math.abs(entry)));
    const inUnits = (v: Float64Array): number =>
      norm2(v.map((entry, j) => (to.held?.[j] ? 0 : entry && entry / roots[j])));
    const predicted = H.apply(move);
    const miss = combine(1, combine(1, to.gradient, -1, from.gradient), -1, predicted);
    const lengths = this.source?.lengths(from.x) ?? from.x.map(Math.abs);
    const isNearby = move.every(
      (entry, j) => Math.abs(entry) <= Math.max(NEARBY * lengths[j], from.profile?.steps[j] ?? 0),
    );
    return isNearby && inUnits(miss) <= PREDICTED * inUnits(predicted);
  }
}
