// A method at work on the presolved program.
import type { Run, Steps } from '@orthant/core/internal';
import { SparseBuilder } from '@orthant/linalg/internal';
import { Cones, provenConflict } from '@orthant/steps/internal';
import { Finishing, iterateAt } from '../methods/finishing';
import type { Data, Point } from '../problem';
import { infeasibleBy } from '../proofs/endings';
import { RangedForm, type Ranged } from '../ranged';
import { inCallersUnits, Program } from '../setup';
import { presolve } from './presolve';

/** The smaller program needs its own units and tests. That pays if it has at most this share of the size. */
const WORTHWHILE = 0.7;

/** Whether enough unknowns are fixed, or are outside P and the curved cones, for a presolve to be worth a try. */
export function mayShrink({ P, M, cones }: Data): boolean {
  const stays = new Uint8Array(M.cols);
  for (let p = 0; p < P.col.length; p++) if (P.value[p] !== 0) stays[P.col[p]] = 1;
  for (let k = 0; k < cones.count; k++) {
    if (cones.start[k + 1] === cones.start[k] + 1) continue;
    for (let p = M.rowStart[cones.start[k]]; p < M.rowStart[cones.start[k + 1]]; p++) stays[M.col[p]] = 1;
  }
  for (let i = 0; i < cones.free; i++) if (M.rowStart[i + 1] === M.rowStart[i] + 1) stays[M.col[M.rowStart[i]]] = 0;
  return stays.reduce((count, flag) => count + flag, 0) <= WORTHWHILE * M.cols;
}

function sizeOf({ P, A, lower }: Ranged): number {
  return P.value.length + A.value.length + lower.length;
}

/** The rows of a ranged program. Each is a variable k, or as ~k its negative. */
function dataOf({ P, c, A, lower, upper, curved }: Ranged): { data: Data; variables: number[] } {
  const n = c.length;
  const variables: number[] = [];
  for (let k = 0; k < lower.length; k++) if (lower[k] === upper[k]) variables.push(k);
  const free = variables.length;
  for (let k = 0; k < lower.length; k++) {
    if (lower[k] === upper[k]) continue;
    if (lower[k] > -Infinity) variables.push(~k);
    if (upper[k] < Infinity) variables.push(k);
  }
  const M = new SparseBuilder(variables.length, n, A.value.length + variables.length);
  variables.forEach((signed, i) => {
    const [k, sign] = signed < 0 ? [~signed, -1] : [signed, 1];
    if (k < n) M.add(i, k, sign);
    else for (let p = A.rowStart[k - n]; p < A.rowStart[k - n + 1]; p++) M.add(i, A.col[p], sign * A.value[p]);
  });
  const scalars = curved.reduce((count, size) => count - size, variables.length - free);
  const sizes = new Int32Array(scalars + curved.length).fill(1);
  sizes.set(curved, scalars);
  const d = Float64Array.from(variables, (k) => (k < 0 ? 0 - lower[~k] : upper[k]));
  return { data: { P, c, M: M.build(), d, cones: new Cones(sizes, free) }, variables };
}

/** Runs a method on the presolved program, if that is much smaller, and maps back its points and its conflict. */
export function* presolved(program: Program, method: (smaller: Program) => Steps, run: Run): Steps {
  const form = new RangedForm(program.equilibrated);
  if (form.conflict) return;
  const smaller = yield* presolve(form.ranged);
  if (sizeOf(smaller.ranged) > WORTHWHILE * sizeOf(form.ranged)) return;
  const { data, variables } = dataOf(smaller.ranged);
  const restored = (x: Float64Array, w: Float64Array, weight: number): Point => {
    const duals = new Float64Array(smaller.ranged.lower.length);
    variables.forEach((k, i) => (k < 0 ? (duals[~k] += w[i]) : (duals[k] -= w[i])));
    const whole = smaller.restore({ x, duals }, weight);
    return { x: whole.x, w: form.multipliers(whole.duals) };
  };
  if (data.c.length === 0) return;
  yield iterateAt(program, { x: program.x0, w: program.w0 });
  const steps = method(Program.of(data));
  for (let isStart = true; ;) {
    const { done, value } = steps.next();
    if (done) {
      if (value?.status !== 'infeasible' || !value.certificate)
        return value?.status === 'unbounded' ? undefined : value;
      const { w } = restored(data.c, value.certificate, 0);
      return infeasibleBy(program, yield* provenConflict(program.equilibrated, w, run));
    }
    if (!value?.companion || isStart) {
      isStart &&= !value;
      yield;
      continue;
    }
    const point = restored(value.x, value.companion, 1);
    if (!value.exact) yield iterateAt(program, inCallersUnits(program, point));
    else return void (yield new Finishing(program, run, false).submitted(point));
  }
}
