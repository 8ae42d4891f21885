// When a point is a constrained minimum: each constraint holds relative to its own terms, and on the face of those that
// bind with multipliers of the right sign, f passes the tests of a minimum under bounds.
import { finish, listPlaces, type Candidate, type Run, type Verdict } from '@orthant/core/internal';
import { judgeCost, withinLimits } from '../descent/verdict';
import { isSame } from '../starts';
import { basisAt } from './basis';
import { Face } from './face';
import type { Linearized, Program } from './setup';

export interface Finding {
  readonly objective: number;
  /** One for each constraint. */
  readonly multipliers: Float64Array;
}

/** The verdict that a finish has already reached on the face of a point, so that its evaluations are not repeated. */
export const proofs: WeakMap<Program, { readonly x: Float64Array; readonly verdict: Verdict<Finding> }> = new WeakMap();

/** "equalities[0] and inequalities[2]". */
export function listConstraints({ equalities }: Program, rows: readonly number[]): string {
  const names = rows.map((i) => (i < equalities ? `equalities[${i}]` : `inequalities[${i - equalities}]`));
  return listPlaces('constraint', names);
}

/** The constraints that fail by more than the tolerance. */
export function failingRows(program: Program, point: Linearized): number[] {
  const scales = program.scalesAt(point);
  const violations = program.violations(point.c);
  return [...violations.keys()].filter((i) => !(violations[i] <= program.run.tolerance * scales[i]));
}

function examine(program: Program, x: Float64Array, fields: Finding, run: Run): Verdict<Finding> {
  const point = program.linearized(program.at(x), true);
  if (!point) return { residual: NaN, accepted: false, fields };
  const infeasibility = program.infeasibility(point);
  if (!(infeasibility <= run.tolerance)) {
    const reason = `x still breaks ${listConstraints(program, failingRows(program, point))}.`;
    return { residual: infeasibility, accepted: false, reason, fields };
  }
  const basis = finish(basisAt(program, point, run.tolerance));
  if (!basis) return { residual: NaN, accepted: false, fields };
  const face = new Face(program, point, basis);
  const { residual, accepted, reason } = face.objective ? judgeCost(face.objective, face.anchor, run) : { residual: 0, accepted: true, reason: undefined };
  return { residual: Math.max(residual, infeasibility), accepted, reason, fields: { ...fields, multipliers: basis.multipliers } };
}

export function judgeProgram(program: Program, { x, companion }: Candidate, run: Run): Verdict<Finding> {
  const proof = proofs.get(program);
  if (proof && isSame(proof.x, x)) return proof.verdict;
  const { value, c } = program.at(x.slice());
  const fields = { objective: value, multipliers: companion?.slice() ?? new Float64Array(c.length) };
  const unmeasured = { residual: NaN, accepted: false, reason: 'The solve ended before x could be tested.', fields };
  return withinLimits(run, () => examine(program, x.slice(), fields, run)) ?? unmeasured;
}
