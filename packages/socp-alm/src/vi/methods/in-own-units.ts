import { defaultsOf, type Run, type Steps } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { combine, concatenate, times } from '@orthant/linalg/internal';
import { startOf, type StartedInequality } from '../setup';
import { inOwnUnits } from '../units';
import { FAR, lagrangian, passes, type ViParameters } from './augmented-lagrangian';

/** An entry has settled once a pass moves it by less than this share of the way that it has come, or of its size. */
const SETTLED = 1e-9;
/** Small moves that have not halved in so many passes are the noise of F, or of differences. */
const NOISY_PASSES = 3;
/** An entry that has fallen to this share of its greatest size is tried as zero, which no pass would ever reach. */
const VANISHED = 1e-7;

/** Follows the unknowns and multipliers from pass to pass. */
class Approach {
  private last: Float64Array;
  private readonly greatest: Float64Array;
  private leastMove: number = Infinity;
  private idle: number = 0;

  constructor(private readonly start: Float64Array) {
    this.last = start;
    this.greatest = start.map(Math.abs);
  }

  /** Takes the next point. If every entry has settled or vanished, it returns the point with exact zeros for the latter. */
  settled(point: Float64Array): Float64Array | undefined {
    const { start, last, greatest } = this;
    let move = 0;
    const snapped = point.map((value, j) => {
      const size = Math.abs(value);
      const change = Math.abs(value - last[j]);
      greatest[j] = Math.max(greatest[j], size);
      if (size <= VANISHED * greatest[j] && change > size / 100) return 0;
      const allowed = SETTLED * Math.min(size, Math.abs(value - start[j])) + 4 * Number.EPSILON * size;
      if (change > allowed) move = Math.max(move, change);
      return value;
    });
    this.last = point;
    const isSmall = move <= FAR * Math.max(1, normInf(combine(1, point, -1, start)));
    this.idle = move < this.leastMove / 2 || !isSmall ? 0 : this.idle + 1;
    this.leastMove = isSmall ? Math.min(this.leastMove, move || Infinity) : Infinity;
    return move === 0 || this.idle >= NOISY_PASSES ? snapped : undefined;
  }
}

/**
 * The augmented Lagrangian method in units that suit the problem. A small residual alone leaves x wrong far from the
 * origin, so a point goes to the judge only once it has settled.
 */
export function* inOwnUnitsSteps(problem: StartedInequality, run: Run): Steps {
  const { start, x0, p0 } = problem;
  if (!start) return { status: 'max-evaluations' };
  const first = start.test.at(start.values, p0).residual;
  // A start with multipliers comes from an earlier solve, and so has settled already.
  const isSettled = first === 0 || normInf(p0) > 0 || run.settings.toleranceGiven;
  yield { x: x0, companion: p0, residual: first, provisional: !isSettled };
  const own = inOwnUnits(problem, start.values);
  const approach = new Approach(concatenate(own.x0, own.p0));
  const all = passes(own, startOf(own), defaultsOf<ViParameters>(lagrangian), run, true);
  all.next();
  for (let step = all.next(); ; step = all.next()) {
    if (step.done) return step.value;
    if (!step.value) {
      yield;
      continue;
    }
    const { values, p, errors } = step.value;
    const given = own.toCaller(values);
    const companion = times(p, own.force);
    const point = { x: given.x, companion, residual: start.test.at(given, companion).residual, merit: errors.residual };
    const settled = approach.settled(concatenate(values.x, p));
    if (!(settled && errors.residual <= Math.max(run.tolerance, FAR))) {
      yield { ...point, provisional: !run.settings.toleranceGiven };
      continue;
    }
    const n = x0.length;
    yield {
      ...point,
      exact: true,
      x: problem.domain.project(times(settled.subarray(0, n), own.col)),
      companion: times(problem.cones.project(settled.subarray(n)), own.force),
    };
  }
}
