import { fraction, positiveCount, type Run } from '@orthant/core/internal';
import { differenceOperator } from '@orthant/derivatives/internal';
import { DenseMatrix, norm2 } from '@orthant/linalg';
import {
  allFinite,
  axpy,
  combine,
  gmres,
  iterateKrylov,
  orthonormalize,
  PivotedQr,
  scaled,
} from '@orthant/linalg/internal';
import { backtrack, standardRule, stepOnBall, TrustRegion } from '@orthant/steps/internal';
import { armijo } from '../../algorithm';
import { LinearModels } from '../../models/linear-model';
import { references } from '../../references';
import { checkSquareSystem, tryStep, type Point, type System, type SystemAlgorithm } from '../system';

/** The most vectors of the Krylov basis, each of which costs an evaluation and n numbers. */
const SUBSPACE = 30;

/** One Newton–GMRES step without a Jacobian, held in a trust region inside its Krylov subspace. */
export function* subspaceStep(
  system: System,
  from: Point,
  run: Run,
): Generator<Point | undefined, Point | undefined, void> {
  const { x, F, norm } = from;
  const J = differenceOperator(system.f, x, F, system.bounds);
  // With F = ‖F‖ v₀ and J V = V H, the model is ‖‖F‖ e₀ + H z‖.
  const basis: Float64Array[] = [scaled(1 / norm, F)];
  const columns: Float64Array[] = [];
  let H = new DenseMatrix(0, 0);
  let side = new Float64Array(0);
  for (let k = 0; k < Math.min(SUBSPACE, x.length); k++) {
    run.stats.innerIterations++;
    const next = J.apply(basis[k], new Float64Array(x.length));
    if (!allFinite(next)) break;
    columns.push(orthonormalize(next, basis, k + 1));
    basis.push(next);
    H = new DenseMatrix(k + 2, k + 1);
    side = new Float64Array(k + 2).fill(norm, 0, 1);
    columns.forEach((column, j) => column.forEach((value, i) => (H.data[i * (k + 1) + j] = value)));
    if (Math.abs(new PivotedQr(H).applyQTransposed(side)[k + 1]) <= 1e-3 * norm) break;
    yield;
  }
  if (columns.length === 0) return undefined;
  const expand = (z: Float64Array): Float64Array =>
    z.reduce((sum, c, k) => axpy(c, basis[k], sum), new Float64Array(x.length) as Float64Array);
  const model = yield* new LinearModels().of(H, side);
  const region = new TrustRegion(10 * Math.max(1, norm2(x)), { ...standardRule, shrinkFactor: 0.5 });
  return yield* region.advance(function* (radius) {
    const z = yield* stepOnBall(model, radius, 0.01);
    return tryStep(system, from, expand(z), expand(H.apply(z)));
  });
}

export interface NewtonKrylov {
  readonly forcing: number;
  readonly restart: number;
  readonly maxInnerIterations: number;
  readonly armijo: number;
}

export const newtonKrylov: SystemAlgorithm<NewtonKrylov> = {
  summary:
    'Inexact Newton steps by GMRES on difference quotients. It forms no Jacobian, and ignores one that is given.',
  recurrence: String.raw`\|F + J d\| \le \eta \|F\|,\quad x^+ = x + t d`,
  converges: 'Superlinearly near a root, if J is conditioned well enough for GMRES.',
  reference: references.newtonKrylov,
  parameters: {
    forcing: fraction(0.1, 'The largest relative residual η of an inner solve.'),
    restart: positiveCount(40, 'GMRES steps between restarts. Each keeps one vector.'),
    maxInnerIterations: positiveCount(400, 'Most GMRES steps in one inner solve.'),
    armijo,
  },
  *path(system, start, { forcing, restart, maxInnerIterations, armijo }, run) {
    checkSquareSystem(system, 'newton-krylov');
    for (let point: Point | undefined = start, previous = start.norm; point;) {
      yield point;
      const { x, F, norm }: Point = point;
      // η follows the rate of convergence, but asks for no more than the tolerance needs.
      const reduction = Math.min(
        forcing,
        Math.max(0.9 * (norm / previous) ** 2, (0.5 * run.tolerance) / point.residual, 1e-6),
      );
      const J = differenceOperator(system.f, x, F, system.bounds);
      const d = new Float64Array(x.length);
      const left = yield* iterateKrylov(gmres, J, scaled(-1, F), d, {
        reduction,
        restart,
        maxIterations: maxInnerIterations,
        monitor: run,
      });
      let trial: Point = point;
      const accept = (t: number): boolean =>
        (trial = system.at(combine(1, x, t, d))).norm < (1 - armijo * t * (1 - left)) * norm;
      previous = norm;
      point = backtrack(accept, { smallest: 2 ** -6 }) > 0 ? trial : yield* subspaceStep(system, point, run);
    }
  },
};
