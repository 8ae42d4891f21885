import type { Method, Run, Steps } from '@orthant/core/internal';
import { normInf, shift, type Matrix } from '@orthant/linalg';
import { allFinite, axpy, dot, linearSolver, type LinearSolver } from '@orthant/linalg/internal';
import { stepToBoundary } from '../boundary';
import { scaledForm } from '../forms';
import { slackOf, test, withEntries, type Complementarity, type Lcp } from '../lcp';
import { polishing, polishParameters, type Polished } from '../pivoting/polish';

/** Keeps the equilibrated Newton matrix nonsingular when M is singular on the free variables. */
const RIDGE = 1e-13;
const MAX_STEPS = 200;
/** The iteration gives up when this many steps have not halved its merit. */
const PATIENCE = 20;

interface Direction {
  readonly dx: Float64Array;
  readonly ds: Float64Array;
  readonly dy: Float64Array;
  /** The step to the boundary. */
  readonly reach: number;
}

/** A point x with, for each finite bound, its distance s > 0 and a multiplier y > 0. At a solution w = Σ sign × y. */
class InteriorPoint {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly y: Float64Array;
  /** w − Σ sign × y. */
  readonly r: Float64Array;
  private readonly owner: number[] = [];
  private readonly sign: number[] = [];

  constructor(
    private readonly form: Complementarity,
    private readonly solver: LinearSolver,
    size: number,
  ) {
    const { lower, upper } = form;
    const distances: number[] = [];
    this.x = lower.map((low, i) => {
      const margin = Math.min(size, (upper[i] - low) / 2);
      const start = Math.min(upper[i] - margin, Math.max(low + margin, 0));
      for (const distance of [start - low, -(upper[i] - start)].filter(Number.isFinite)) {
        this.owner.push(i);
        this.sign.push(Math.sign(distance));
        distances.push(Math.abs(distance));
      }
      return start;
    });
    this.s = Float64Array.from(distances);
    this.r = slackOf(form, this.x);
    const force = Math.max(size, normInf(this.r));
    this.y = this.s.map((distance) => force * Math.min(1, size / distance));
  }

  /** Updates r, and factors M + diag(Σ y / s). */
  linearize(): boolean {
    const { x, s, y, r, owner, sign } = this;
    const diagonal = new Float64Array(x.length).fill(RIDGE);
    slackOf(this.form, x, r);
    for (let k = 0; k < s.length; k++) {
      r[owner[k]] -= sign[k] * y[k];
      diagonal[owner[k]] += y[k] / s[k];
    }
    return this.solver.factor(shift(this.form.M, diagonal));
  }

  /** The Newton direction towards r = 0 and s ∘ y = target. */
  direction(target: Float64Array): Direction {
    const { s, y, r, owner, sign } = this;
    const side = r.map((value) => -value);
    for (let k = 0; k < s.length; k++) side[owner[k]] += sign[k] * (target[k] / s[k] - y[k]);
    const dx = this.solver.solve(side, side);
    const ds = s.map((_, k) => sign[k] * dx[owner[k]]);
    const dy = s.map((distance, k) => (target[k] - y[k] * ds[k]) / distance - y[k]);
    return { dx, ds, dy, reach: Math.min(stepToBoundary(s, ds), stepToBoundary(y, dy)) };
  }
}

export function* interiorSteps(lcp: Lcp<Matrix>, run: Run, size: number = 1): Steps {
  yield test(lcp, lcp.x0, run);
  const form = scaledForm(lcp);
  const point = new InteriorPoint(form, linearSolver(run, { illConditioned: true }), size);
  const { x, s, y, r } = point;
  for (let step = 0, lastGain = 0, lowest = Infinity; step < MAX_STEPS && step - lastGain < PATIENCE; step++) {
    if (!point.linearize()) return { status: 'singular' };
    const gap = dot(s, y);
    const mu = gap / s.length || 0;
    const merit = (gap / s.length || 0) + normInf(r);
    if (merit < lowest / 2) [lowest, lastGain] = [merit, step];
    const affine = point.direction(new Float64Array(s.length));
    const t = Math.min(1, affine.reach);
    const left = (gap + t * (dot(s, affine.dy) + dot(y, affine.ds)) + t * t * dot(affine.ds, affine.dy)) / gap;
    const sigma = Math.min(1, Math.max(left, 1 - t)) ** 3;
    let move = point.direction(s.map((_, k) => sigma * mu - affine.ds[k] * affine.dy[k]));
    // After a short predictor the second-order term can mislead; a plain step towards the centre then goes further.
    if (move.reach < 0.2) {
      const plain = point.direction(s.map(() => Math.max(sigma, 0.3) * mu));
      if (plain.reach > move.reach) move = plain;
    }
    if (!allFinite(move.dx)) break;
    const length = Math.min(1, (t > 0.5 ? 0.99 : 0.9) * move.reach);
    axpy(length, move.dx, x);
    axpy(length, move.ds, s);
    axpy(length, move.dy, y);
    yield test(lcp, form.toCaller(x), run);
    if (mu < 1e-24) break;
  }
  return {
    status: 'stalled',
    message: 'The central path leads no further: M may not be monotone, or there may be no solution.',
  };
}

export const interiorPoint: Method<Lcp, Polished & { readonly startSize: number }> = {
  summary: 'A predictor-corrector method from an infeasible start, with one factorization a step. It ignores x0.',
  recurrence: String.raw`(M + \mathrm{diag}(w/x))\,\Delta x = (\sigma\mu - \Delta x^{a} \circ \Delta w^{a})/x - (Mx + q)`,
  converges: 'M is monotone (M + Mᵀ is semidefinite) and a solution exists; in practice for P-matrices too.',
  reference: 'S. Mehrotra, "On the implementation of a primal-dual interior point method", 1992',
  parameters: {
    ...polishParameters,
    startSize: {
      type: 'number',
      above: 0,
      default: 1,
      description:
        'The distance of the start from the bounds, after equilibration. Raise it for a very large solution.',
    },
  },
  iterate: (lcp, { polish, startSize }, run) =>
    polishing(lcp, interiorSteps(withEntries(lcp), run, startSize), run, polish),
};
