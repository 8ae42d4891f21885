import { InputError, type VectorFunction, type VectorInput } from '@orthant/core';
import { toEvaluator, type Bounds, type Evaluator, type NoParameters, type Run } from '@orthant/core/internal';
import type { JacobianFunction } from '@orthant/derivatives';
import { jacobianSource } from '@orthant/derivatives/internal';
import { norm2, scale, type Matrix, type MatrixInput } from '@orthant/linalg';
import { allFinite, combine, dot, forEachEntry, scaled, times, valuesOf } from '@orthant/linalg/internal';
import type { Trial } from '@orthant/steps/internal';
import type { Algorithm } from '../path';
import { isSame } from '../starts';

/** F(x) = 0. There may be more or fewer equations than unknowns. */
export interface NonlinearProblem {
  readonly f: VectorFunction;
  readonly x0: VectorInput;
  /** Without it, the Jacobian comes from differences. */
  readonly jacobian?: JacobianFunction | null;
  /** Any matrix with the pattern of the Jacobian. Without it, the pattern is detected from 100 unknowns on. */
  readonly sparsity?: MatrixInput | null;
}

/** A point with its values. Nothing in it is ever overwritten. */
export interface Point {
  readonly x: Float64Array;
  /** The equations as the method sees them, and their norm. */
  readonly F: Float64Array;
  readonly norm: number;
  /** The norm of the caller's own equations. */
  readonly residual: number;
}

export type SystemAlgorithm<Parameters = NoParameters> = Algorithm<System, Point, Parameters>;

/** A vector function, with its equations perhaps weighted. */
export interface System {
  readonly x0: Float64Array;
  readonly start: Point;
  readonly bounds?: Bounds;
  readonly f: Evaluator;
  at(x: Float64Array): Point;
  /** Nothing if an entry is not finite. The last one is remembered. */
  jacobian(point: Point): Matrix | undefined;
  /** Whether a Jacobian takes an evaluation for every column. */
  isDense(): boolean;
  /** The relative error of a Jacobian's column. Columns that differ by less are taken as dependent. */
  columnError?(): number;
  /** Whether differences are central, or `undefined` if the caller gives the Jacobian. */
  readonly differences: { central?: boolean };
}

export function toSystem(input: NonlinearProblem, x0: Float64Array, run: Run, bounds?: Bounds): System {
  const f = toEvaluator(input.f, 'f', undefined, () => run.countEvaluation());
  let last: Point | undefined;
  const at = (x: Float64Array): Point => {
    if (last && isSame(last.x, x)) return last;
    // A step that overflowed is a rejected step, which the caller need not see.
    const F = !last || allFinite(x) ? f(x) : last.F.map(() => NaN);
    const norm = norm2(F);
    return (last = { x, F, norm, residual: norm });
  };
  const start = at(x0);
  if (start.F.length === 0) throw new InputError('f must return at least one value.');
  const { jacobian, sparsity } = input;
  const source = jacobianSource(f, { rows: start.F.length, cols: x0.length, jacobian, sparsity, ...bounds }, run);
  const differences = { central: jacobian == null ? false : undefined };
  let kept: { x: Float64Array; central?: boolean; J?: Matrix } | undefined;
  return {
    x0,
    start,
    bounds,
    f,
    at,
    differences,
    isDense: () => source.isDense(x0),
    jacobian({ x, F }) {
      if (kept?.x === x && kept.central === differences.central) return kept.J;
      kept = undefined;
      const J = allFinite(F) ? source(x, F, differences.central) : undefined;
      kept = { x, central: differences.central, J: J && allFinite(valuesOf(J)) ? J : undefined };
      return kept.J;
    },
  };
}

/** The system with each equation multiplied by its weight, which must be a power of two. */
export function weighted(system: System, weights: Float64Array, start: Point = system.start): System {
  const weigh = (point: Point): Point => {
    const F = times(point.F, weights);
    return { ...point, F, norm: norm2(F) };
  };
  return {
    ...system,
    start: weigh(start),
    f: (x, out) => times(system.f(x), weights, out),
    at: (x) => weigh(system.at(x)),
    jacobian(point) {
      const J = system.jacobian({ ...point, F: point.F.map((value, i) => value / weights[i]) });
      return J && scale(J, weights);
    },
  };
}

export function checkSquareSystem({ x0, start }: System, method: string): void {
  if (start.F.length === x0.length) return;
  throw new InputError(
    `'${method}' needs as many equations as unknowns, but f returns ${start.F.length} and x0 has ${x0.length}. Use 'auto' or 'levenberg-marquardt'.`,
  );
}

/** |Fᵢ| + Σⱼ |Jᵢⱼ xⱼ|: the size of the terms of each equation. */
export function termsOf(J: Matrix, { x, F }: Pick<Point, 'x' | 'F'>): Float64Array {
  const terms = F.map(Math.abs);
  forEachEntry(J, (i, j, value) => (terms[i] += Math.abs(value * x[j])));
  return terms;
}

/** 1 − ‖F + change‖² / ‖F‖², without cancellation. */
export function modelDecrease({ F, norm }: Point, change: Float64Array): number {
  const relative = scaled(1 / norm, change);
  return -dot(relative, combine(2 / norm, F, 1, relative));
}

export function actualDecrease(from: Point, to: Point): number {
  const ratio = to.norm / from.norm;
  return (1 - ratio) * (1 + ratio);
}

/** The trial of x + d, for which a model predicts F + change. There is none if the step is too short to move x. */
export function tryStep(system: System, from: Point, d: Float64Array, change: Float64Array): Trial<Point> | undefined {
  const x = combine(1, from.x, 1, d);
  if (isSame(x, from.x) || !allFinite(d)) return undefined;
  const point = system.at(x);
  return { point, length: norm2(d), predicted: modelDecrease(from, change), actual: actualDecrease(from, point) };
}
