import { flag } from '@orthant/core/internal';
import { norm2, type Matrix } from '@orthant/linalg';
import { allFinite, combine, forEachEntry, times } from '@orthant/linalg/internal';
import { backtrack } from '@orthant/steps/internal';
import { nonFiniteDerivative } from '../../algorithm';
import { references } from '../../references';
import { isSame } from '../../starts';
import { checkSquareSystem, termsOf, type Point, type System, type SystemAlgorithm } from '../system';
import { Corrections } from './corrections';

/** From this order on, a factorization costs enough to be worth reusing. */
const REUSE_ORDER = 50;
/** The factors serve again while they shrink the correction by this factor a step. */
const REUSE_CONTRACTION = 0.4;
/** Each reuse adds a rank-one update to every solve, so the factors are renewed after this many. */
const MAX_REUSES = 12;
/** A step is tiny if it is damped below this, and neither lowers ‖F‖ by a tenth nor moves an unknown by half its size. */
const TINY_DAMPING = 0.01;
/** So many tiny steps in a row mean that the path is running into a singular Jacobian. */
const MAX_TINY_STEPS = 12;
/** The damping starts at this multiple of the last one: four halvings lead back, and a few steps lead up to 1. */
const RECOVERY = 16;
/** The search gives up below this damping, or for a long d, below this relative move. */
const LEAST_DAMPING = 1e-6;
/** A step is long if it moves an unknown by more than this multiple of its size. F must then be this near to linear. */
const LONG_MOVE = 2;
const NONLINEARITY = 0.02;
/** Below this relative move, the error of a differenced J can spoil the test, and halving ‖F‖ is enough. */
const SHORT_MOVE = 1e-6;
/** An entry that keeps its sign shrinks by at most e to this power, so that it does not underflow in a few steps. */
const LEAST_EXPONENT = -20;

/** For each unknown, 1 over the size at which it matters to some equation. Weighted steps have no units. */
function weightsOf(J: Matrix, point: Point): Float64Array {
  const terms = termsOf(J, point);
  const weights = new Float64Array(J.cols);
  forEachEntry(J, (i, j, value) => {
    if (terms[i] > 0) weights[j] = Math.max(weights[j], Math.abs(value) / terms[i]);
  });
  return weights;
}

/** x + t d. If F is not finite there, the entries that would change sign shrink by a factor instead. */
function moved(system: System, x: Float64Array, t: number, d: Float64Array): Point {
  const straight = system.at(combine(1, x, t, d));
  if (straight.norm < Infinity) return straight;
  const ratios = x.map((value, j) => (value === 0 ? 0 : (t * d[j]) / value));
  return system.at(
    straight.x.map((value, j) => (ratios[j] <= -1 ? x[j] * Math.exp(Math.max(ratios[j], LEAST_EXPONENT)) : value)),
  );
}

interface Damped {
  readonly t: number;
  readonly point: Point;
  /** −J⁻¹F at the new point with the old J, and its length relative to the step. */
  readonly correction: Float64Array;
  readonly contraction: number;
}

/** Damps d until the next correction is shorter than d: a test that no scaling of the equations can change. */
function damp(
  system: System,
  from: Point,
  d: Float64Array,
  solver: Corrections,
  weights: Float64Array,
  { first, smallest }: { first: number; smallest: number },
): Damped | undefined {
  const measure = (v: Float64Array): number => norm2(times(v, weights));
  const length = measure(d);
  let relativeMove = 0;
  for (let j = 0; j < d.length; j++)
    relativeMove = Math.max(relativeMove, Math.abs(d[j]) / Math.max(Math.abs(from.x[j]), 1));
  let found: Damped | undefined;
  const accept = (t: number): boolean => {
    const point = moved(system, from.x, t, d);
    const correction = solver.at(point.F);
    const contraction = measure(correction) / length;
    // A long step can pass by luck, as on a periodic function, so it must also show that F is nearly linear.
    const isSound =
      t * relativeMove <= LONG_MOVE || measure(combine(1, correction, t - 1, d)) <= NONLINEARITY * t * length;
    const isBetter = contraction < 1 - t / 4 || (relativeMove < SHORT_MOVE && point.norm < from.norm / 2);
    if (isSound && isBetter) found = { t, point, correction, contraction };
    return found !== undefined || isSame(point.x, from.x);
  };
  backtrack(accept, { first, smallest: smallest === 1 ? 1 : Math.max(smallest / Math.max(relativeMove, 1), 1e-40) });
  return found;
}

export const newton: SystemAlgorithm<{ readonly reuseJacobian: boolean }> = {
  summary: 'Damped Newton steps under a test that is free of the units of F. It keeps signs where the domain asks.',
  recurrence: String.raw`d = -J^{-1} F,\quad x^+ = x + t d,\quad \|J^{-1} F(x^+)\| \le (1 - t/4)\,\|d\|`,
  converges: 'J stays nonsingular along the Newton path; quadratically near the root.',
  reference: references.newton,
  parameters: {
    reuseJacobian: flag(
      true,
      `From ${REUSE_ORDER} unknowns on, keep the factors with Broyden’s updates while convergence is fast.`,
    ),
  },
  *path(system, start, { reuseJacobian }, run) {
    checkSquareSystem(system, 'newton');
    const solver = new Corrections(run, system.differences.central !== undefined);
    // Factors that come from an earlier solve are worth keeping at any size.
    let inherited = reuseJacobian && start === system.start ? system.inherited : undefined;
    const mayReuse = reuseJacobian && (start.x.length >= REUSE_ORDER || inherited !== undefined);
    yield start;
    for (let point = start, t = 1, tinySteps = 0; tinySteps < MAX_TINY_STEPS; inherited = undefined) {
      const J = inherited ?? system.jacobian(point);
      if (!J) return nonFiniteDerivative;
      if (system.test) system.test.approximate = undefined;
      const d = yield* solver.factor(J, point.F);
      if (inherited && !(d && allFinite(d))) continue;
      if (!d || !allFinite(d)) return { status: 'singular', message: 'The Jacobian is singular.' };
      if (system.test) system.test.approximate = (F) => solver.at(F);
      const weights = weightsOf(J, point);
      let step = damp(system, point, d, solver, weights, {
        first: Math.min(1, RECOVERY * t),
        smallest: inherited ? 1 : LEAST_DAMPING,
      });
      if (inherited && !(step && step.contraction <= REUSE_CONTRACTION)) continue;
      if (!step) return;
      t = step.t;
      const isTiny = t < TINY_DAMPING && step.point.norm > 0.9 * point.norm && t * norm2(times(d, weights)) < 0.5;
      tinySteps = isTiny ? tinySteps + 1 : 0;
      for (let direction = d, reuses = 0; step; reuses++) {
        yield (point = step.point);
        if (!(mayReuse && step.t === 1 && step.contraction <= REUSE_CONTRACTION && reuses < MAX_REUSES)) break;
        direction = solver.update(direction, step.correction, weights);
        step = damp(system, point, direction, solver, weights, { first: 1, smallest: 1 });
      }
    }
  },
};
