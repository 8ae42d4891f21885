import { positive, type Method, type Run, type Steps, type Work } from '@orthant/core/internal';
import { normInf, scale, shift } from '@orthant/linalg';
import {
  allFinite,
  axpy,
  dot,
  linearSolver,
  nearestPowerOfTwo,
  times,
  type LinearSolver,
} from '@orthant/linalg/internal';
import { interiorLength, predictAndCorrect, stepInOrthant, type InteriorStep } from '@orthant/steps/internal';
import { startOf } from '../finish';
import { scaledForm, SMALLEST_GAP, type Framed } from '../forms';
import { FAR } from '../frame';
import { measure } from '../judge';
import { slackOf, type Complementarity } from '../problem';
import { withEntries, type Lcp } from '../setup';
import { polishing, polishParameters, type Polished } from './pivoting/polish';
import { inRounds } from './rounds';

/** Keeps the equilibrated Newton matrix nonsingular when M is singular on the free variables. */
const RIDGE = 1e-13;
const MAX_STEPS = 200;
/** The iteration gives up when this many steps have not halved its merit. */
const PATIENCE = 20;

interface Direction extends InteriorStep {
  readonly dx: Float64Array;
  readonly ds: Float64Array;
  readonly dy: Float64Array;
}

/** A point x with, for each finite bound, its distance s > 0 and a multiplier y > 0. At a solution w = Σ sign × y. */
class InteriorPoint {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly y: Float64Array;
  /** w − Σ sign × y. */
  readonly r: Float64Array;
  /** The scaling of the Newton matrix. */
  private readonly units: Float64Array;
  private readonly owner: number[] = [];
  private readonly sign: number[] = [];

  constructor(
    private readonly form: Complementarity,
    private readonly solver: LinearSolver,
    size: number,
  ) {
    const { q, lower, upper } = form;
    const distances: number[] = [];
    this.x = lower.map((low, i) => {
      const margin = Math.min(size, (upper[i] - low) / 2);
      // A variable that a huge w presses to a bound starts next to it, so that its product is like the others.
      const pressed = Math.abs(q[i]) > FAR * size && Number.isFinite(q[i] > 0 ? low : upper[i]);
      const start = pressed ? (q[i] > 0 ? low : upper[i]) : Math.min(upper[i] - margin, Math.max(low + margin, 0));
      for (const sign of [1, -1]) {
        const distance = sign > 0 ? start - low : upper[i] - start;
        if (distance === Infinity) continue;
        this.owner.push(i);
        this.sign.push(sign);
        distances.push(distance);
      }
      return start;
    });
    this.units = new Float64Array(q.length);
    this.r = slackOf(form, this.x);
    const force = this.r.reduce(
      (most, w, i) => (Math.abs(q[i]) > FAR * size ? most : Math.max(most, Math.abs(w))),
      size,
    );
    this.y = Float64Array.from(distances, (distance, k) =>
      distance > 0 ? force * Math.min(1, size / distance) : Math.max(force, Math.abs(q[this.owner[k]])),
    );
    this.s = Float64Array.from(distances, (distance, k) => distance || (force * size) / this.y[k]);
  }

  /** Updates r, and factors M + diag(Σ y / s). */
  linearize(): Work<boolean> {
    const { x, s, y, r, owner, sign, units } = this;
    const diagonal = new Float64Array(x.length).fill(RIDGE);
    slackOf(this.form, x, r);
    for (let k = 0; k < s.length; k++) {
      r[owner[k]] -= sign[k] * y[k];
      diagonal[owner[k]] += y[k] / s[k];
    }
    // Unscaled, pivoting could leave an error in Δxᵢ that is far larger than the distance from its bound.
    diagonal.forEach((entry, i) => (units[i] = entry > 1 ? nearestPowerOfTwo(1 / Math.sqrt(entry)) : 1));
    return this.solver.factoring(scale(shift(this.form.M, diagonal), units, units));
  }

  /** The Newton direction towards r = 0 and s ∘ y = target. */
  direction(target: Float64Array): Direction {
    const { s, y, r, owner, sign } = this;
    const side = r.map((value) => -value);
    for (let k = 0; k < s.length; k++) side[owner[k]] += sign[k] * (target[k] / s[k] - y[k]);
    const dx = times(this.solver.solve(times(side, this.units, side), side), this.units, side);
    const ds = s.map((_, k) => sign[k] * dx[owner[k]]);
    const dy = s.map((distance, k) => (target[k] - y[k] * ds[k]) / distance - y[k]);
    return { dx, ds, dy, toBoundary: Math.min(stepInOrthant(s, ds), stepInOrthant(y, dy)) };
  }
}

function* interiorSteps(lcp: Framed, run: Run, size: number): Steps {
  yield startOf(lcp, run);
  const form = scaledForm(lcp);
  const point = new InteriorPoint(form, linearSolver(run, { illConditioned: true }), size);
  const { x, s, y, r } = point;
  for (let step = 0, lastGain = 0, lowest = Infinity; step < MAX_STEPS && step - lastGain < PATIENCE; step++) {
    if (!(yield* point.linearize())) return { status: 'singular' };
    const gap = dot(s, y);
    const mu = gap / s.length || 0;
    const merit = mu + normInf(r.map((value, i) => value / (1 + Math.abs(form.q[i]))));
    if (merit < lowest / 2) {
      lowest = merit;
      lastGain = step;
    }
    const { step: move, predicted } = predictAndCorrect<Direction>((sigma, affine, weight = 0) =>
      point.direction(s.map((_, k) => sigma * mu - (affine ? weight * affine.ds[k] * affine.dy[k] : 0))),
    );
    if (!allFinite(move.dx)) break;
    const length = interiorLength(move, predicted);
    axpy(length, move.dx, x);
    axpy(length, move.ds, s);
    axpy(length, move.dy, y);
    yield measure(lcp, form.toCaller(x), run);
    if (mu < SMALLEST_GAP) break;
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
  reference: 'S. Mehrotra, "On the implementation of a primal-dual interior point method", 1992, doi:10.1137/0802028',
  parameters: {
    ...polishParameters,
    startSize: positive(
      1,
      'The distance of the start from the bounds, after equilibration. Raise it for a very large solution.',
    ),
  },
  iterate: (lcp, { polish, startSize }, run) =>
    inRounds(withEntries(lcp), (framed) => polishing(framed, interiorSteps(framed, run, startSize), run, polish)),
};
