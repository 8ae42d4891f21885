// When a point is a constrained minimum: each constraint holds relative to its own terms, and on the face of those that
// bind with multipliers of the right sign, f passes the tests of a minimum under bounds. In a large program, the
// augmented Lagrangian passes them in its place.
import { finish, listPlaces, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { scaled } from '@orthant/linalg/internal';
import { judgeCost, withinLimits } from '../descent/verdict';
import { isSame } from '../starts';
import { AugmentedLagrangians, basePenalties, slackness } from './augmented';
import { basisAt } from './basis';
import { Face } from './face';
import type { Linearized } from './points';
import type { Program } from './setup';

export interface Finding {
  readonly objective: number;
  /** One for each constraint. */
  readonly multipliers: Float64Array;
}

/** Up to this order, dense factorizations of the constraints take a fraction of a second. */
export const MAX_FACE_ORDER: number = 400;
/** Penalties strong enough to outweigh the negative curvature across the constraints. */
const TEST_STRENGTH = 1e6;

/** The verdict that a method has already reached by these tests, so that its evaluations are not repeated. */
export const proofs: WeakMap<Program, { readonly x: Float64Array; readonly verdict: Verdict<Finding> }> = new WeakMap();

/** "equalities[0] and inequalities[2]". */
export function listConstraints({ equalities }: Program, rows: readonly number[]): string {
  const names = rows.map((i) => (i < equalities ? `equalities[${i}]` : `inequalities[${i - equalities}]`));
  return listPlaces('constraint', names);
}

/** The constraints that fail by more than this share of their scales. */
export function failingRows(program: Program, point: Linearized, limit: number): number[] {
  const shares = program.relativeViolations(point);
  return [...shares.keys()].filter((i) => !(shares[i] <= limit));
}

/** The multipliers that come with the point are its certificate. The constraints are shifted by what they still miss. */
function examineLarge(program: Program, point: Linearized, fields: Finding, run: Run): Verdict<Finding> {
  const multipliers = fields.multipliers.map((value, i) => (i < program.equalities ? value : Math.max(value, 0)));
  const slack = slackness(program, point, multipliers);
  if (!(slack <= run.tolerance)) return { residual: slack, accepted: false, fields };
  const shift = point.c.map((value, i) => (i < program.equalities || multipliers[i] > 0 ? value : Math.max(value, 0)));
  const penalties = scaled(TEST_STRENGTH, basePenalties(program, point));
  const { residual, accepted, reason } = judgeCost(
    new AugmentedLagrangians(program).around(point, multipliers, penalties, shift),
    point.x,
    run,
  );
  return { residual: Math.max(residual, slack), accepted, reason, fields: { ...fields, multipliers } };
}

function examine(program: Program, x: Float64Array, fields: Finding, run: Run): Verdict<Finding> {
  const point = program.linearized(program.at(x), true);
  if (!point) return { residual: NaN, accepted: false, fields };
  const infeasibility = program.infeasibility(point);
  if (!(infeasibility <= run.tolerance)) {
    const reason = `x still breaks ${listConstraints(program, failingRows(program, point, run.tolerance))}.`;
    return { residual: infeasibility, accepted: false, reason, fields };
  }
  if (x.length > MAX_FACE_ORDER) return examineLarge(program, point, fields, run);
  const basis = finish(basisAt(program, point, run.tolerance));
  if (!basis) return { residual: NaN, accepted: false, fields };
  const face = new Face(program, point, basis);
  const { residual, accepted, reason } = face.objective
    ? judgeCost(face.objective, face.anchor, run)
    : { residual: 0, accepted: true, reason: undefined };
  return {
    residual: Math.max(residual, infeasibility),
    accepted,
    reason,
    fields: { ...fields, multipliers: basis.multipliers },
  };
}

export function judgeProgram(program: Program, { x, companion }: Candidate, run: Run): Verdict<Finding> {
  const proof = proofs.get(program);
  if (proof && isSame(proof.x, x)) return proof.verdict;
  const { value, c } = program.at(x.slice());
  const fields = { objective: value, multipliers: companion?.slice() ?? new Float64Array(c.length) };
  const unmeasured = { residual: NaN, accepted: false, reason: 'The solve ended before x could be tested.', fields };
  return withinLimits(run, () => examine(program, x.slice(), fields, run)) ?? unmeasured;
}
