import { InputError, type MethodCatalog, type Result, type VectorInput } from '@orthant/core';
import {
  byResidual,
  fieldsOf,
  isAbsent,
  solve,
  solveAsync,
  toVector,
  toVectorOr,
  type Ending,
  type OptionsOf,
  type Run,
  type Solver,
  type Work,
} from '@orthant/core/internal';
import { matrixNorm, normInf, scale, toMatrix, transpose, type Matrix, type MatrixInput } from '@orthant/linalg';
import { axpy, compact, concatenate, rowSums, times } from '@orthant/linalg/internal';
import { findCertificate } from '../certificate';
import { blocksLike } from '../forms';
import { withScaling } from '../lcp';
import { weightedTable } from './methods';
import { normalEquations } from './normal-equations';
import type { State, WeightedSystem } from './system';

/** Find x ≥ 0, y and s ≥ 0 with A x = b, s = Aᵀy + c and xᵢ sᵢ = weightsᵢ. */
export interface WeightedLcpProblem {
  readonly A: MatrixInput;
  readonly b: VectorInput;
  /** Nonnegative. With all zero, the problem is the linear program of minimizing cᵀx. */
  readonly weights: VectorInput;
  /** Zero, if left out. */
  readonly c?: VectorInput | null;
  /** A start. Each part is used if it makes x, or s, strictly positive. */
  readonly x0?: VectorInput | null;
  readonly y0?: VectorInput | null;
}

export interface WeightedLcpResult extends Result {
  s: Float64Array;
  y: Float64Array;
}

export type WeightedLcpOptions = OptionsOf<typeof weightedTable>;

/** The methods of `solveWeightedLcp` and of `solveFisherMarket`. */
export const weightedLcpMethods: MethodCatalog = weightedTable;

interface Data extends Pick<WeightedSystem, 'b' | 'c' | 'weights'> {
  readonly A: Matrix;
}

export function checkNonnegative(values: Float64Array, name: string): Float64Array {
  const i = values.findIndex((value) => value < 0);
  if (i >= 0) throw new InputError(`${name}[${i}] must not be negative, but is ${values[i]}.`);
  return values;
}

/** The largest of the three errors, each relative to the size of its data. */
function kktResidual({ A, b, c, weights }: Data, { x, y, s }: State, run: Run): number {
  run.countEvaluation();
  if (x.some((value, i) => value < 0 || s[i] < 0)) return 1 + normInf(times(x, s));
  const primal = normInf(axpy(-1, b, A.apply(x))) / (normInf(b) || matrixNorm(A, 'max') * Math.max(1, normInf(x)) || 1);
  const dual = normInf(axpy(-1, s, axpy(1, c, A.applyTransposed(y)))) / (Math.max(normInf(c), normInf(s)) || 1);
  const products =
    normInf(axpy(-1, weights, times(x, s))) /
    (normInf(weights) || (normInf(c) * normInf(b)) / (matrixNorm(A, 'max') || 1) || 1);
  return Math.max(primal, dual, products);
}

function startOf({ A, b, c, weights }: Data, { x0, y0 }: WeightedLcpProblem): State {
  const given = toVectorOr(x0, 'x0', A.cols, 0);
  const y = toVectorOr(y0, 'y0', A.rows, 0);
  const slack = axpy(1, c, A.applyTransposed(y));
  const sums = rowSums(A);
  const size = 10 * normInf(b.map((value, i) => value / (sums[i] || Infinity))) || 1;
  const x = given.every((value) => value > 0) ? given : given.fill(size);
  const usable = !isAbsent(y0) && slack.every((value) => value > 0);
  return { x, y, s: usable ? slack : slack.fill(Math.max(normInf(slack), normInf(weights) / size) || 1) };
}

/** The linear conditions are those of a mixed complementarity problem in (x, y), whose certificate serves. */
function* refute({ A, b, c }: Data, run: Run): Work<Ending | undefined> {
  const M = blocksLike(A, [
    [null, transpose(A)],
    [scale(A, -1), null],
  ]);
  const lower = new Float64Array(M.rows).fill(-Infinity, A.cols);
  const upper = new Float64Array(M.rows).fill(Infinity);
  const ending = yield* findCertificate(withScaling({ M, q: concatenate(c, b), lower, upper }), run);
  return (
    ending && { ...ending, message: 'Either no x ≥ 0 has A x = b, or no y has Aᵀy + c ≥ 0, as the certificate shows.' }
  );
}

const solver: Solver<
  WeightedLcpProblem,
  WeightedSystem & Data,
  WeightedSystem & Data,
  Pick<WeightedLcpResult, 's' | 'y'>
> = {
  fields: /* @__PURE__ */ fieldsOf('weighted-lcp'),
  methods: weightedTable,
  check(problem, run) {
    const A = compact(toMatrix(problem.A, 'A'));
    const weights = checkNonnegative(toVector(problem.weights, 'weights', A.cols), 'weights');
    const data = { A, b: toVector(problem.b, 'b', A.rows), c: toVectorOr(problem.c, 'c', A.cols, 0), weights };
    const first = startOf(data, problem);
    return {
      ...data,
      x0: first.x,
      start: () => ({ x: first.x.slice(), y: first.y.slice(), s: first.s.slice() }),
      factor: normalEquations(A, run),
      point: (state) => ({
        x: state.x,
        companion: concatenate(state.y, state.s),
        residual: kktResidual(data, state, run),
      }),
      refute: () => refute(data, run),
    };
  },
  load: (problem) => problem,
  judge(system, { x, companion }, run) {
    const m = system.b.length;
    const { y, s } = companion ? { y: companion.slice(0, m), s: companion.slice(m) } : system.start();
    return byResidual(kktResidual(system, { x, y, s }, run), run, { s, y });
  },
};

/**
 * Solves the weighted complementarity problem A x = b, s = Aᵀy + c, x ∘ s = weights, with x, s ≥ 0. The test is the
 * largest error in the three equations, relative to ‖b‖∞, to max(‖c‖∞, ‖s‖∞) and to ‖weights‖∞.
 */
export function solveWeightedLcp(problem: WeightedLcpProblem, options?: WeightedLcpOptions): WeightedLcpResult {
  return solve(solver, problem, options);
}

/** `solveWeightedLcp`, yielding to the event loop. */
export function solveWeightedLcpAsync(
  problem: WeightedLcpProblem,
  options?: WeightedLcpOptions,
): Promise<WeightedLcpResult> {
  return solveAsync(solver, problem, options);
}
