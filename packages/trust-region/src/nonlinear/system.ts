import { InputError } from '@orthant/core';
import type { Bounds, Evaluator, NoParameters } from '@orthant/core/internal';
import type { RootTest } from '@orthant/derivatives/internal';
import { norm2, scale, type Matrix } from '@orthant/linalg';
import { allFinite, combine, dot, forEachEntry, scaled, times } from '@orthant/linalg/internal';
import type { Trial } from '@orthant/steps/internal';
import type { Algorithm } from '../algorithm';
import { isSame } from '../starts';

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
  /** The latest Jacobian, wherever it was formed. */
  lastJacobian(): Matrix | undefined;
  /** The latest one, if it comes from differences whose steps reach x, so that new ones would be no better. */
  jacobianBeside(x: Float64Array): Matrix | undefined;
  /** The last one of a workspace's previous solve. */
  readonly inherited?: Matrix;
  /** See `ForeseeingSource`. When either returns true, the next Jacobian is formed anew. */
  adaptToNoise(x: Float64Array): boolean;
  widenPattern(x: Float64Array): boolean;
  lengths(x: Float64Array): Float64Array;
  /** Whether a Jacobian takes an evaluation for every column. */
  isDense(): boolean;
  /** The relative error of a Jacobian's column. Columns that differ by less are taken as dependent. */
  columnError?(): number;
  /** Whether differences are central, or `undefined` if the caller gives the Jacobian. */
  readonly differences: { central?: boolean };
  readonly test?: RootTest;
}

/** Equations to be solved, with their test. */
export interface RootSystem extends System {
  readonly test: RootTest;
}

/** The system with each equation multiplied by its weight, which must be a power of two. */
export function weighted(system: System, weights: Float64Array, start: Point = system.start): System {
  const weigh = (point: Point): Point => {
    const F = times(point.F, weights);
    return { ...point, F, norm: norm2(F) };
  };
  return {
    ...system,
    test: undefined,
    inherited: undefined,
    start: weigh(start),
    f: (x, out) => times(system.f(x), weights, out),
    at: (x) => weigh(system.at(x)),
    jacobian(point) {
      const J = system.jacobian({ ...point, F: point.F.map((value, i) => value / weights[i]) });
      return J && scale(J, weights);
    },
  };
}

export function isSquare({ x0, start }: System): boolean {
  return start.F.length === x0.length;
}

export function checkSquareSystem(system: System, method: string): void {
  if (isSquare(system)) return;
  const { x0, start } = system;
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

/** The share of ‖F‖² that a relative error in the terms of each equation is worth. */
export function roundingOf(J: Matrix, point: Point, error: number): number {
  const { F, norm } = point;
  return termsOf(J, point).reduce((sum, terms, i) => {
    const slack = error * (terms / norm);
    return sum + (F[i] && Math.min(slack, Math.abs(F[i]) / norm) * 2 * (Math.abs(F[i]) / norm));
  }, 0);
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
