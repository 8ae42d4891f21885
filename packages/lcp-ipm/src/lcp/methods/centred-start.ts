import type { Ending, Iterate, Run, Steps, Work } from '@orthant/core/internal';
import { DenseMatrix, matrixNorm, norm2, normInf, scale, shift, type Matrix } from '@orthant/linalg';
import { axpy, dot, linearSolver, type LinearSolver } from '@orthant/linalg/internal';
import { DAMPING, stepInOrthant } from '@orthant/steps/internal';
import { findCertificate } from '../certificate';
import { blocksLike, inPublishedFrame, scaledForm } from '../forms';
import { measure } from '../judge';
import { slackOf } from '../problem';
import type { Lcp } from '../setup';

/** A point of an equilibrated problem with w = M z + q, which the feasible interior methods move in place. */
export interface Feasible {
  readonly M: Matrix;
  readonly z: Float64Array;
  readonly w: Float64Array;
  /** The caller's point, with its test. */
  point(): Iterate;
}

export interface NewtonDirection {
  readonly dz: Float64Array;
  readonly dw: Float64Array;
  /** The step to the boundary. */
  readonly toBoundary: number;
}

/** The Newton direction towards z ∘ w = μ and, if `r` = M z + q − w is given, towards feasibility. */
export function* towardsCentre(
  { M, z, w }: Omit<Feasible, 'point'>,
  mu: number,
  solver: LinearSolver,
  r?: Float64Array,
): Work<NewtonDirection | undefined> {
  const ratios = w.map((value, i) => value / z[i]);
  if (!(yield* solver.factoring(shift(M, ratios)))) return undefined;
  const dz = solver.solve(z.map((value, i) => mu / value - w[i] - (r ? r[i] : 0)));
  const dw = r ? axpy(1, r, M.apply(dz)) : M.apply(dz);
  return { dz, dw, toBoundary: Math.min(stepInOrthant(z, dz), stepInOrthant(w, dw)) };
}

const MAX_CENTRING_STEPS = 100;

/** Damped Newton steps at one μ, until a full step ends near the centre. */
function* centre(M: Matrix, q: Float64Array, run: Run): Work<Omit<Feasible, 'point'> | undefined> {
  const size = normInf(q) || 1;
  const solver = linearSolver(run, { illConditioned: true });
  const z = new Float64Array(q.length).fill(size / (matrixNorm(M, 'max') || 1));
  const w = q.map(() => size);
  for (let step = 0, mu = z[0] * size; step < MAX_CENTRING_STEPS; step++) {
    const move = yield* towardsCentre({ M, z, w }, mu, solver, axpy(-1, w, axpy(1, q, M.apply(z))));
    if (!move) break;
    const length = Math.min(1, DAMPING * move.toBoundary);
    axpy(length, move.dz, z);
    axpy(length, move.dw, w);
    run.stats.innerIterations++;
    const v = z.map((value, i) => Math.sqrt((value * w[i]) / mu));
    // Without an interior the iterates run off, and w is positive only by rounding.
    if (!(normInf(z) < 1e9 * size)) break;
    if (length === 1 && norm2(v.map((value) => 1 / value - value)) <= 1) return { M, z, w };
    yield;
  }
  return undefined;
}

/** [M, r; −rᵀ, 0], monotone if M is, and exactly centred at (ρ e, 1). Its last variable vanishes if ρ is large enough. */
function embed(M: Matrix, q: Float64Array, rho: number): Omit<Feasible, 'point'> {
  const n = q.length;
  const start = axpy(1, q, M.apply(q.map(() => rho)));
  const zeta = 2 * normInf(start) + 1;
  const r = start.map((value) => zeta - value);
  const z = new Float64Array(n + 1).fill(rho).fill(1, n);
  const w = new Float64Array(n + 1).fill(zeta).fill(rho * zeta, n);
  return {
    M: blocksLike(M, [
      [M, new DenseMatrix(n, 1, r)],
      [scale(new DenseMatrix(1, n, r), -1), null],
    ]),
    z,
    w,
  };
}

/** The mean of z ∘ w. */
export function meanGap({ z, w }: Feasible): number {
  return dot(z, w) / z.length;
}

/**
 * Runs a feasible interior method from x0 if that is strictly feasible (or `trusted`), otherwise from a centred point,
 * and where there is no interior, on ever larger embeddings.
 */
export function* fromInterior(lcp: Lcp<Matrix>, trusted: boolean, run: Run, method: (start: Feasible) => Steps): Steps {
  const form = scaledForm(inPublishedFrame(lcp));
  const from = (start: Omit<Feasible, 'point'>): Steps =>
    method({ ...start, point: () => measure(lcp, form.toCaller(start.z, true), run) });
  const z = form.fromCaller(lcp.x0);
  const w = slackOf(form, z);
  yield measure(lcp, lcp.x0, run);
  if (lcp.warm && z.every((value, i) => value > 0 && (trusted || w[i] > 0))) return yield* from({ M: form.M, z, w });
  const centred = yield* centre(form.M, form.q, run);
  if (centred) return yield* from(centred);
  let ending: Ending | undefined = yield* findCertificate(lcp, run);
  for (const rho of ending ? [] : [1e2, 1e4, 1e6]) ending = (yield* from(embed(form.M, form.q, rho))) ?? undefined;
  return ending;
}
