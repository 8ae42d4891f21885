// The method of multipliers (M. R. Hestenes, "Multiplier and gradient methods", 1969): minimize the augmented Lagrangian
// under the bounds, take its estimate of the multipliers, and raise the penalties while the violation falls slowly.
import { defaultsOf, type PartOutcome, type Run, type Steps } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { scaled } from '@orthant/linalg/internal';
import { nonFiniteDerivative } from '../../algorithm';
import { Descent } from '../../descent/descend';
import { hasRunOff, runaway } from '../../descent/runaway';
import { lbfgs } from '../../minimize/methods/lbfgs';
import type { Objective } from '../../minimize/objective';
import type { Sample } from '../../minimize/sample';
import { AugmentedLagrangians, basePenalties, slackness } from '../augmented';
import { proofs } from '../judge';
import type { Reached } from '../points';
import type { Program } from '../setup';
import { minimizePart, newtonPath } from './inner';

/** The strength of the penalties, from afar and next to a minimum. Beyond the last, their curvature would bury that of f in rounding. */
const STRENGTH = { first: 10, finish: 1e6, growth: 10, last: 1e13 } as const;
/** The penalties grow unless the violation falls to this share. */
const FAST = 0.05;
/** A move of so many units calls for new penalties. */
const FAR = 100;
/** Newton steps of one minimization, from afar and next to a minimum, and the secant steps that stand in for each. */
const MAX_STEPS = { first: 200, finish: 20, secant: 25 } as const;

function* descentFrom(objective: Objective, x: Float64Array, newtonSteps: number, run: Run): Steps {
  const pathFrom = (start: Sample): ReturnType<typeof lbfgs.path> =>
    objective.hasHessian ? newtonPath(objective, start, run) : lbfgs.path(objective, start, defaultsOf(lbfgs), run);
  // The last corrections of the multipliers are too small for the test to see, so one step is taken without it.
  let from = objective.at(x);
  for (const point of pathFrom(from)) {
    if (!point) yield;
    else if (point !== from) {
      from = point;
      break;
    }
  }
  const maxIterations = newtonSteps * (objective.hasHessian ? 1 : MAX_STEPS.secant);
  return yield* run.attempt('auto', new Descent(objective, run).steps(from, pathFrom), {
    maxIterations,
    patience: Infinity,
  });
}

/** One iteration for each minimization. `reached.point` is the last. */
export function* methodOfMultipliers(program: Program, reached: Reached): Steps {
  const { run } = program;
  let point = program.linearized(reached.point);
  if (!point) return nonFiniteDerivative;
  const lagrangians = new AugmentedLagrangians(program);
  let base = basePenalties(program, point);
  let anchor = point.x;
  let multipliers = reached.multipliers ?? new Float64Array(base.length);
  const phase = reached.multipliers ? 'finish' : 'first';
  reached.multipliers = undefined;
  let lastChange = Infinity;
  let hasRunAway = false;
  yield program.passing(point, multipliers, 1);
  for (let strength: number = STRENGTH[phase]; strength <= STRENGTH.last;) {
    const penalties = scaled(strength, base);
    const lagrangian = lagrangians.around(point, multipliers, penalties);
    const from: Float64Array = point.x;
    const { best, ending }: PartOutcome = yield* minimizePart(
      lagrangian,
      (part) => descentFrom(lagrangian, from, MAX_STEPS[phase], part),
      run,
    );
    // L may fall without end away from the constraints, until the penalties outweigh f there.
    hasRunAway = ending.status === 'diverged';
    const next: typeof point | undefined =
      best && !hasRunAway ? program.linearized(program.at(best.x.slice())) : undefined;
    if (!best || !next) {
      strength *= STRENGTH.growth ** 2;
      continue;
    }
    const estimate = lagrangians.estimate(next.c, multipliers, penalties);
    const change = norm2(estimate.map((value, i) => ((value - multipliers[i]) / penalties[i]) * Math.sqrt(base[i])));
    multipliers = estimate;
    reached.point = point = next;
    const { residual = 1, accepted = false, reason } = best.verdict ?? {};
    const iterate = program.passing(point, multipliers, residual);
    if (hasRunOff(point, program.start)) return runaway;
    // Penalties that were chosen far from here may bury f in their rounding, and then the minimum proves nothing.
    const { x } = point;
    const hasLeft = program.unitsAt(anchor).some((unit, j) => Math.abs(x[j] - anchor[j]) > FAR * unit);
    if (hasLeft) [anchor, base] = [x, basePenalties(program, point)];
    const isProven = accepted && !hasLeft && slackness(program, point, multipliers) <= run.tolerance;
    if (isProven)
      proofs.set(program, {
        x: point.x,
        verdict: { residual: iterate.residual, accepted, reason, fields: { objective: point.value, multipliers } },
      });
    yield { ...iterate, provisional: !isProven, exact: isProven };
    // Such penalties allow only short steps, so a point that was no minimum after all needs another approach.
    if (phase === 'finish' && ending.status === 'max-iterations') return;
    if (!(change < FAST * lastChange)) strength *= STRENGTH.growth;
    lastChange = change;
  }
  return hasRunAway ? runaway : undefined;
}
