import type { Matrix, SparseMatrix } from '@orthant/linalg';
import { withValues } from '@orthant/linalg/internal';
import { fixedOrder, real, type Definition, type Numbers, type Parameter } from '../definition';
import type { Picture, System } from '../types';
import { dense, fromRows, repeat, vector } from './arrays';
import { band } from './sparse';

/** A square system of order n, started at `factor` times its standard start. */
export type SystemDefinition = Definition<'nonlinear', Numbers<'n' | 'factor'>>;

export interface StartedSystem extends System {
  readonly x0: Float64Array;
  readonly solution?: Float64Array;
  readonly picture?: Picture;
}

export function system(
  summary: string,
  source: string,
  n: Parameter<number>,
  make: (n: number) => StartedSystem,
): SystemDefinition {
  return {
    kind: 'nonlinear',
    summary,
    source,
    parameters: {
      n,
      factor: real('Multiplies the standard start. Unless it is 1, it replaces the entries of a zero start.', 1),
    },
    build: ({ n, factor }) => {
      const { x0, solution, picture, ...functions } = make(n);
      const replace = factor !== 1 && x0.every((value) => value === 0);
      const problem = { ...functions, x0: replace ? repeat(n, factor) : x0.map((value) => factor * value) };
      return { kind: 'nonlinear', problem, ...(solution && { solution }), ...(picture && { picture }) };
    },
  };
}

/** A system of fixed order, written out in its unknowns. */
export interface SmallSystem {
  readonly x0: readonly number[];
  readonly solution?: readonly number[];
  f(...x: number[]): number[];
  jacobian(...x: number[]): number[][];
}

export function smallSystem(
  summary: string,
  source: string,
  { x0, solution, f, jacobian }: SmallSystem,
): SystemDefinition {
  return system(summary, source, fixedOrder(x0.length), () => ({
    f: (x) => Float64Array.from(f(...x)),
    jacobian: (x) => fromRows(jacobian(...x)),
    x0: Float64Array.from(x0),
    solution: solution && Float64Array.from(solution),
  }));
}

/** The functions, with the pattern that their Jacobian stores at every point. */
export function sparseSystem(n: number, f: System['f'], jacobian: (x: Float64Array) => SparseMatrix): System {
  const sample = jacobian(new Float64Array(n));
  return { f, jacobian, sparsity: withValues(sample, repeat(sample.value.length, 1)) };
}

/** Equation i, or its derivative, as a function of xᵢ. */
type Scalar = (t: number, i: number) => number;

export function diagonalSystem(n: number, value: Scalar, slope: Scalar): System {
  return sparseSystem(
    n,
    (x) => x.map(value),
    (x) => band(n, 0, (i) => [slope(x[i], i)]),
  );
}

/** A function of xᵢ₋₁, xᵢ, xᵢ₊₁ and i. Unknowns beyond the ends are zero. */
type Local<Value> = (left: number, t: number, right: number, i: number) => Value;

export function tridiagonalSystem(n: number, value: Local<number>, slopes: Local<number[]>): System {
  const at = <Value>(local: Local<Value>, x: Float64Array, i: number): Value =>
    local(i > 0 ? x[i - 1] : 0, x[i], i + 1 < n ? x[i + 1] : 0, i);
  return sparseSystem(
    n,
    (x) => vector(n, (i) => at(value, x, i)),
    (x) => band(n, 1, (i) => at(slopes, x, i)),
  );
}

/** A dense Jacobian. `entries(x)` does the work that the entries share, and returns entry (i, j) as a function. */
export function denseJacobian(
  entries: (x: Float64Array) => (i: number, j: number) => number,
): (x: Float64Array) => Matrix {
  return (x) => dense(x.length, x.length, entries(x));
}
