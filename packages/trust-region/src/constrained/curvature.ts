// The sparse Hessian of the Lagrangian f + μᵀc of a large program, from whatever derivatives the caller gives.
import type { Bounds, Run } from '@orthant/core/internal';
import {
  findCouplings,
  jacobianSource,
  sparseHessians,
  symmetricPart,
  weightedHessian,
  type JacobianSource,
} from '@orthant/derivatives/internal';
import { add, diagonalMatrix, normInf, SparseMatrix, type Matrix } from '@orthant/linalg';
import { addTerms, compact, dot, magnitudes, sum, times } from '@orthant/linalg/internal';
import type { Objective } from '../minimize/objective';
import { signedRandom } from '../starts';
import type { Linearized, Station } from './points';
import type { CheckedConstraints } from './problem';

interface Functions {
  readonly objective: Objective;
  readonly constraints: CheckedConstraints;
  readonly jacobians: readonly JacobianSource[];
  readonly bounds?: Bounds;
  readonly run: Run;
  unitsAt(x: Float64Array): Float64Array;
}

/** The Hessian at x of a weighted sum of functions. */
type Part = (x: Float64Array, weights: Float64Array) => Matrix;

/** With a row longer than this, the pairs of colours are too many. */
const SHORT_ROW = 30;
/** Unknowns whose couplings show whether f is dense. */
const SAMPLE = 8;

function hasShortRows(J: Matrix): J is SparseMatrix {
  return J instanceof SparseMatrix && J.rowStart.every((start, i) => i === 0 || start - J.rowStart[i - 1] <= SHORT_ROW);
}

/** Coloured differences of the gradient. Its pattern is found with `generic` weights, of which none is 0. */
function byGradients(
  program: Functions,
  gradient: (x: Float64Array, weights: Float64Array) => Float64Array,
  at: Float64Array,
  generic: Float64Array,
): Part {
  let current = generic;
  const evaluate = (x: Float64Array, out: Float64Array = new Float64Array(x.length)): Float64Array => (
    out.set(gradient(x, current)),
    out
  );
  const source = jacobianSource(evaluate, { rows: at.length, cols: at.length, ...program.bounds }, program.run);
  source.isDense(at);
  return (x, weights) => {
    current = weights;
    return compact(symmetricPart(source(x, evaluate(x))));
  };
}

/** Second differences of the values, for the pairs of unknowns that they couple. */
function byValues(
  program: Functions,
  value: (x: Float64Array, weights: Float64Array) => number,
  at: Float64Array,
  generic: Float64Array,
  terms: Float64Array,
): Part {
  const { bounds } = program;
  const couplings = findCouplings(
    (x) => value(x, generic),
    at,
    program.unitsAt(at),
    dot(magnitudes(generic), terms),
    bounds,
  );
  const hessianAt = sparseHessians(couplings, bounds);
  return (x, weights) => hessianAt((y) => value(y, weights), x, Number.EPSILON * dot(magnitudes(weights), terms));
}

function objectivePart(program: Functions, { x, gradient }: Linearized): Part {
  const { objective } = program;
  const one = Float64Array.of(1);
  const { givenHessian } = objective;
  if (givenHessian) return (y) => symmetricPart(givenHessian(y));
  if (objective.hasGradient) return byGradients(program, (y) => objective.gradient({ x: y, value: 0 }), x, one);
  return byValues(program, objective.f, x, one, Float64Array.of(sum(magnitudes(times(gradient, x)))));
}

/** ∇²f + Σ μᵢ∇²cᵢ, on patterns that are found near `point`. */
export function lagrangianHessians(program: Functions, point: Linearized): Part {
  const { x } = point;
  const random = signedRandom();
  const ofObjective = objectivePart(program, point);
  let end = 0;
  const ofGroups = program.constraints.groups.map(({ values, jacobian, atStart }, k): Part => {
    const from = end;
    const to = (end += atStart.length);
    const J = program.jacobians[k](x, point.c.subarray(from, to));
    const terms = addTerms(J, program.unitsAt(x), magnitudes(point.c.subarray(from, to)));
    const generic = terms.map((size) => (2 + random()) / (size || 1));
    const { given } = jacobian;
    const part: Part = given
      ? byGradients(program, (y, weights) => given(y).applyTransposed(weights), x, generic)
      : hasShortRows(J)
        ? (y, weights) => weightedHessian(values, y, J, weights, program.unitsAt(y), program.bounds)
        : byValues(program, (y, weights) => dot(weights, values(y)), x, generic, terms);
    return (y, multipliers) =>
      normInf(multipliers.subarray(from, to)) > 0
        ? part(y, multipliers.subarray(from, to))
        : diagonalMatrix(new Float64Array(y.length));
  });
  return (y, multipliers) =>
    ofGroups.reduce((H, part) => add(H, part(y, multipliers)), ofObjective(y, Float64Array.of(1)));
}

/** Whether f, given by its values alone, couples most of a sample of the unknowns, so that a Hessian takes n² evaluations. */
export function hasDearHessian(program: Functions, { x, value }: Station): boolean {
  const { objective, bounds } = program;
  if (objective.hasGradient || objective.hasHessian) return false;
  const sample = Array.from({ length: SAMPLE }, (_, k) => Math.floor(((k + 0.5) * x.length) / SAMPLE));
  const pick = (values: Float64Array): Float64Array => Float64Array.from(sample, (j) => values[j]);
  const ofSample = (values: Float64Array): number =>
    objective.f(x.map((entry, j) => values[sample.indexOf(j)] ?? entry));
  const box = bounds && { lower: pick(bounds.lower), upper: pick(bounds.upper) };
  return (
    findCouplings(ofSample, pick(x), pick(program.unitsAt(x)), Math.abs(value), box).col.length > (SAMPLE * SAMPLE) / 4
  );
}
