import { DenseMatrix, type Matrix } from '@orthant/linalg';
import { eachEntry, largest, naturalResidual, type Vector } from './arithmetic';
import { stationarityError, type ProblemOf } from './optimality';

type Program = ProblemOf<'minimize'>;

interface Answer {
  readonly x: Vector;
  readonly objective: number;
  readonly multipliers?: Readonly<Record<'equalities' | 'inequalities', Vector>>;
}

/** Balances the truncation and the rounding of a central difference. */
const STEP = Math.cbrt(Number.EPSILON);
/** An unknown that ends near zero is differenced as if it had kept this share of its start. */
const LEAST_SIZE = 1e-2;
const NONE: Vector = new Float64Array(0);

function differenced(f: (x: Vector) => Vector, x: Vector, x0: Vector): DenseMatrix {
  const J = new DenseMatrix(f(x.slice()).length, x.length);
  x.forEach((value, j) => {
    const step = STEP * Math.max(Math.abs(value), LEAST_SIZE * (Math.abs(x0[j]) || 1));
    const [ahead, behind] = [step, -step].map((shift) => f(x.map((entry, k) => (k === j ? entry + shift : entry))));
    ahead.forEach((entry, i) => (J.data[i * x.length + j] = (entry - behind[i]) / (2 * step)));
  });
  return J;
}

/** ∇f + Σ λᵢ∇cᵢ, over max(1, ‖|∇f| + Σ |λᵢ∇cᵢ|‖∞), the size of the terms that cancel. */
function imbalance(gradient: Vector, constraints: readonly (readonly [Matrix, Vector])[]): Vector {
  const net = gradient.slice();
  const size = gradient.map(Math.abs);
  for (const [J, multipliers] of constraints) {
    eachEntry(J, (i, j, slope) => {
      net[j] += multipliers[i] * slope;
      size[j] += Math.abs(multipliers[i] * slope);
    });
  }
  const scale = Math.max(1, largest(size));
  return net.map((value) => value / scale);
}

/** The Karush-Kuhn-Tucker conditions with the answer's multipliers, and the objective that the answer reports. */
export function minimizationError(program: Program, { x, objective, multipliers }: Answer): number {
  const { f, x0, equalities = (): Vector => NONE, inequalities = (): Vector => NONE } = program;
  const gradient = program.gradient ?? ((at: Vector): Vector => differenced((y) => Float64Array.of(f(y)), at, x0).data);
  if (!program.equalities && !program.inequalities) return stationarityError(gradient, program, x);
  if (!multipliers) return NaN;
  const mu = multipliers.inequalities;
  const net = imbalance(gradient(x.slice()), [
    [program.equalityJacobian?.(x.slice()) ?? differenced(equalities, x, x0), multipliers.equalities],
    [differenced(inequalities, x, x0), mu],
  ]);
  const excess = inequalities(x.slice());
  const outside = naturalResidual(x, new Float64Array(x.length), program, -Infinity);
  const value = f(x.slice());
  return Math.max(
    largest(
      equalities(x.slice()),
      outside,
      excess.map((entry) => Math.max(0, entry)),
    ) / Math.max(1, largest(x)),
    largest(
      naturalResidual(x, net, program, -Infinity),
      mu.map((entry) => Math.min(0, entry)),
    ),
    largest(
      excess.map((entry, i) => entry * mu[i]),
      Float64Array.of(value - objective),
    ) / Math.max(1, Math.abs(value)),
  );
}
