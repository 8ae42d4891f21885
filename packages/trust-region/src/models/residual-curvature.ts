import { norm2, type Matrix } from '@orthant/linalg';
import { axpy, combine, times } from '@orthant/linalg/internal';
import type { Point } from '../nonlinear/system';
import { SecantPairs } from './secant';

/** Secant pairs kept. The missing term matters along few directions. */
const MEMORY = 5;
/** A step that lowers ‖F‖ below this share is on its way to small residuals, where JᵀJ is enough. */
const FAST = 0.9;
/** The change of F must be above this multiple of the Jacobian's error for a pair to say anything. */
const RESOLVED = 10;

/**
 * The term S = Σ Fᵢ ∇²Fᵢ that Gauss–Newton leaves out, and without which it converges only linearly on noisy data.
 * Along a step s, S s ≈ (J⁺ − J)ᵀF⁺ (J. E. Dennis, D. M. Gay and R. E. Welsch, 1981).
 */
export class ResidualCurvature {
  private pairs: { readonly s: Float64Array; readonly image: Float64Array }[] = [];
  private last?: { readonly point: Point; readonly J: Matrix };

  /** Takes the next point of the path, with its Jacobian and the relative error of that. */
  update(point: Point, J: Matrix, error: number): void {
    const { last } = this;
    this.last = { point, J };
    if (!last || point.norm < FAST * last.point.norm) this.forget();
    else {
      const s = combine(1, point.x, -1, last.point.x);
      if (norm2(J.apply(s)) < RESOLVED * error * point.norm) return;
      const image = combine(1, J.applyTransposed(point.F), -1, last.J.applyTransposed(point.F));
      this.pairs = [...this.pairs, { s, image }].slice(-MEMORY);
    }
  }

  forget(): void {
    this.pairs = [];
  }

  /** The BFGS updates that turn JᵀJ into JᵀJ + S along the steps taken, for unknowns measured in `units`. */
  updatesOf(J: Matrix, units: Float64Array): SecantPairs {
    const updates = new SecantPairs(MEMORY, false);
    for (const { s, image } of this.pairs) {
      const y = times(axpy(1, image, J.applyTransposed(J.apply(s))), units);
      const inUnits = s.map((entry, j) => units[j] && entry / units[j]);
      updates.update(inUnits, y);
    }
    return updates;
  }
}
