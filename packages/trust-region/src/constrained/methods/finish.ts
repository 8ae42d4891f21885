import type { Run, Steps, Work } from '@orthant/core/internal';
import { Descent } from '../../descent/descend';
import type { Objective } from '../../minimize/objective';
import { basisAt, type Basis } from '../basis';
import { Face } from '../face';
import { proofs } from '../judge';
import type { Linearized, Reached } from '../points';
import type { Program } from '../setup';
import { minimizePart, newtonPath } from './inner';

/** After the approach, an inequality within this share of its scale is taken to bind. */
const NEAR = 1e-6;
/** The same share for a row that a step has met but for rounding. */
const EXACT = 1e-11;
/** Newton's method needs two or three steps on the right face, and some dozens at a singular minimum. */
const MAX_STEPS = 60;
/** After a move of less than this in units, the multipliers are still as good as forward differences make them. */
const UNMOVED = 1e-7;

function* newtonFrom(objective: Objective, u: Float64Array, run: Run): Steps {
  const steps = new Descent(objective, run).steps(objective.at(u), (start) => newtonPath(objective, start, run));
  return yield* run.attempt('auto', steps, { maxIterations: MAX_STEPS, patience: Infinity });
}

/** Whether all that held the point at first still does. */
function isStillHeld(before: Basis, after: Basis): boolean {
  const isFirm = (i: number): boolean => before.rows.includes(i) && !before.loose.includes(i);
  const wasOpen = (j: number): boolean => before.free.includes(j) || before.basic.includes(j);
  return (
    [...after.free, ...after.basic].every(wasOpen) &&
    !after.loose.some(isFirm) &&
    after.free.length + after.loose.length <= before.free.length + before.loose.length
  );
}

/** Of rows that are nearly alike, one that only nearly binds may lead out of the others. Then only exact ones count. */
function* faceAt(program: Program, point: Linearized): Work<{ face: Face; nearness: number } | undefined> {
  const { tolerance } = program.run;
  let reachable: { face: Face; nearness: number } | undefined;
  for (const nearness of [Math.max(NEAR, tolerance), Math.min(EXACT, tolerance)]) {
    const basis = yield* basisAt(program, point, nearness);
    const face = basis && new Face(program, point, basis);
    const anchor = face?.pointAt(face.anchor);
    if (face && anchor && face.isFeasible(anchor.c)) return { face, nearness };
    reachable ??= face && anchor && { face, nearness };
  }
  return reachable;
}

/** Takes a point exactly onto its face, and by Newton steps to the minimum there. `reached.point` is where that leads. */
export function* finishOnFace(program: Program, reached: Reached): Steps {
  const { run } = program;
  const first = program.linearized(reached.point, true);
  const found = first && (yield* faceAt(program, first));
  if (!first || !found) return;
  const { face, nearness } = found;
  const { basis, objective } = face;
  const outcome =
    objective && (yield* minimizePart(objective, (part) => newtonFrom(objective, face.anchor, part), run));
  const onFace = face.pointAt(outcome?.best?.x ?? face.anchor);
  if (!onFace) return;
  const station = (reached.point = program.at(onFace.x, onFace.c));
  const hasMoved = station.x.some((value, j) => Math.abs(value - first.x[j]) > UNMOVED * basis.units[j]);
  const point: Linearized | undefined = hasMoved ? program.linearized(station, true) : { ...first, ...station };
  const last = hasMoved ? point && (yield* basisAt(program, point, nearness)) : basis;
  if (!point || !last) return;
  const { residual = 0, accepted = true, reason } = outcome?.best?.verdict ?? {};
  const iterate = program.passing(point, last.multipliers, residual);
  const isProven = accepted && program.infeasibility(point) <= run.tolerance && isStillHeld(basis, last);
  const fields = { objective: point.value, multipliers: last.multipliers };
  if (isProven) proofs.set(program, { x: point.x, verdict: { residual: iterate.residual, accepted, reason, fields } });
  yield { ...iterate, provisional: !isProven, exact: isProven };
  return outcome?.ending.status === 'diverged' ? outcome.ending : undefined;
}
