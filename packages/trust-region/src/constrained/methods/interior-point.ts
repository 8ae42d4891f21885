// A primal-dual interior-point method with a filter (A. Wächter and L. Biegler, "On the implementation of an interior-point
// filter line-search algorithm for large-scale nonlinear programming", 2006). It leaves the last digits and the proof to
// the method of multipliers.
import { clamp, type Steps } from '@orthant/core/internal';
import { norm2, normInf } from '@orthant/linalg';
import { combine, times } from '@orthant/linalg/internal';
import { nonFiniteDerivative } from '../../algorithm';
import { hasRunOff, runaway } from '../../descent/runaway';
import type { Reached, Station } from '../points';
import type { Program } from '../setup';
import { Barrier, type Move } from './barrier';

/** The barrier's weight. It falls by the factor, or faster, once the error is within `near` times it. */
const MU = { first: 0.1, factor: 0.2, near: 10, last: 1e-11 } as const;
/** Below this weight, the gaps show which constraints bind, even if the errors of differences stop the steps. */
const SETTLED = 1e-6;
/** A step must gain this share of the violation in one measure or the other, or of what its slope promises. */
const SUFFICIENT = 1e-5;
const MAX_HALVINGS = 25;
/** The violation may grow to this multiple of its first value, or of 1. Where it is `slight`, f must fall. */
const VIOLATION = { growth: 1e3, slight: 1e-4 } as const;
/** A step this short in units is within the errors of differences. */
const NEGLIGIBLE = 1e-9;

interface Measures {
  readonly violation: number;
  readonly value: number;
}

interface Trial extends Measures {
  readonly station: Station;
  readonly move: Move;
  readonly length: number;
}

/** A point along the move that no pair of the filter beats in both measures. It may add a pair. */
function searchLine(program: Program, barrier: Barrier, move: Move, mu: number, filter: Measures[]): Trial | undefined {
  const { point, gaps, units } = barrier;
  const measure = (station: Station, at: Float64Array): Measures => ({
    violation: norm2(barrier.defects(station, at)),
    value: barrier.valueAt(station, at, mu),
  });
  const trialOf = (along: Move, length: number): Trial => {
    const station = program.at(clamp(combine(1, point.x, length, times(along.x, units)), program.bounds));
    return { station, move: along, length, ...measure(station, combine(1, gaps, length, along.gaps)) };
  };
  const here = measure(point, gaps);
  const slope = barrier.slopeAlong(move, mu);
  const rounding = 100 * Number.EPSILON * Math.abs(here.value);
  const isAccepted = ({ violation, value, length }: Trial): boolean => {
    if (Number.isNaN(value + violation) || filter.some((pair) => violation >= pair.violation && value >= pair.value))
      return false;
    if (here.violation < VIOLATION.slight && -length * slope > here.violation)
      return value <= here.value + SUFFICIENT * length * slope + rounding;
    const pair = {
      violation: (1 - SUFFICIENT) * here.violation,
      value: here.value - SUFFICIENT * here.violation + rounding,
    };
    return (violation < pair.violation || value < pair.value) && filter.push(pair) > 0;
  };
  const longest = Barrier.longest(gaps, move.gaps, mu);
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const trial = trialOf(move, longest / 2 ** halvings);
    if (isAccepted(trial)) return trial;
    if (halvings > 0 || !(trial.violation >= here.violation)) continue;
    // A second-order correction, against the Maratos effect.
    const bent = barrier.moveFor(
      combine(
        longest,
        barrier.defects(point, gaps),
        1,
        barrier.defects(trial.station, combine(1, gaps, longest, move.gaps)),
      ),
      mu,
    );
    const second = trialOf(bent, Barrier.longest(gaps, bent.gaps, mu));
    if (isAccepted(second)) return second;
  }
  return undefined;
}

/** A gap below its dual binds: such an unknown goes onto its bound, and the other inequalities lose their multipliers. */
function leaveInterior(program: Program, barrier: Barrier, reached: Reached): void {
  const { gaps, duals, walls } = barrier;
  const x = barrier.point.x.slice();
  walls.forEach(({ j, at }, k) => gaps[k] < SETTLED * duals[k] && (x[j] = at));
  const first = walls.length - program.equalities;
  const onBounds = program.at(x);
  reached.point = program.linearized(onBounds) ? onBounds : barrier.point;
  reached.multipliers = barrier.unscaled(
    barrier.multipliers.map((value, i) => (i < program.equalities || gaps[first + i] < value ? value : 0)),
  );
}

/** It sets `reached.multipliers` if it has followed the central path to its end. */
export function* interiorPoint(program: Program, reached: Reached): Steps {
  const first = program.linearized(program.at(Barrier.inside(program, reached.point.x)), true);
  if (!first) return nonFiniteDerivative;
  const barrier = new Barrier(program, first);
  const ceiling = {
    violation: VIOLATION.growth * Math.max(1, norm2(barrier.defects(first, barrier.gaps))),
    value: -Infinity,
  };
  let filter: Measures[] = [ceiling];
  let mu: number = MU.first;
  for (let isStill = false; mu >= MU.last;) {
    const error = barrier.error(mu);
    if (isStill || error <= MU.near * mu) {
      mu = Math.min(MU.factor * mu, mu ** 1.5);
      filter = [ceiling];
      isStill = false;
      continue;
    }
    yield program.passing(barrier.point, barrier.unscaled(), Math.min(1, Math.max(error, mu)));
    const move = yield* barrier.newtonMove(mu);
    const trial = move && searchLine(program, barrier, move, mu, filter);
    const next = trial && program.linearized(trial.station, true);
    isStill = move !== undefined && normInf(move.x) < NEGLIGIBLE;
    if (trial && next) barrier.advance(next, trial.move, trial.length, mu);
    else if (!isStill) break;
    if (hasRunOff(barrier.point, first) && program.infeasibility(barrier.point) <= SETTLED) return runaway;
  }
  if (mu <= SETTLED) leaveInterior(program, barrier, reached);
}
