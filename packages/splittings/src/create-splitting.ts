import { InputError, type Complex } from '@orthant/core';
import { finish, resolveOptions, toVector, type MethodOptionsOf } from '@orthant/core/internal';
import { toMatrix, type LinearOperator, type MatrixInput } from '@orthant/linalg';
import { checkSquare, compact, isComplex, toRealForm } from '@orthant/linalg/internal';
import { splittingTable } from './linear/methods/splittings';
import { iterationOperator, spectralRadius } from './spectral-radius';
import { isEnding, lift, lower } from './sweeper';

/** A splitting's id and its parameters. */
export type SplittingOptions = MethodOptionsOf<typeof splittingTable>;

/**
 * A splitting A = M − N with its factors. As an operator it applies M⁻¹, so it is a `preconditioner` for the Krylov
 * methods and for `richardson`. For complex A it acts on vectors (re₀, im₀, re₁, im₁, …).
 */
export interface Splitting extends LinearOperator {
  readonly method: SplittingOptions['method'];
  /** The numeric parameters in use, automatic ones included. */
  readonly parameters: Readonly<Record<string, number>>;
  /** M⁻¹ r: one sweep on A s = r from s = 0. */
  apply(r: ArrayLike<number>): Float64Array;
  /** An estimate of the factor by which a sweep shrinks the error in the long run. Below 1, the sweeps converge. */
  spectralRadius(): number;
}

/**
 * Splits a real or complex matrix once, for many solves.
 *
 * @example
 * const preconditioner = createSplitting(A, { method: 'hss' });
 * solveLinear({ A, b }, { method: 'gmres', preconditioner });
 */
export function createSplitting(input: MatrixInput | Complex<MatrixInput>, options: SplittingOptions): Splitting {
  if (options?.method == null)
    throw new InputError(`options.method must name a splitting: ${Object.keys(splittingTable).join(', ')}.`);
  const { parameters } = resolveOptions(splittingTable, options);
  const complex = isComplex(input);
  const A = compact(complex ? toRealForm(input, 'A') : toMatrix(input));
  checkSquare(A, 'A');
  const row = splittingTable[options.method];
  const sweeper = finish(row.split({ A, complex }, parameters as never));
  if (isEnding(sweeper)) throw new InputError(`A cannot be split by ${options.method}. ${sweeper.message}`);
  const n = A.rows;
  const order = sweeper.A.rows;
  return {
    method: options.method,
    parameters: Object.fromEntries(Object.entries(sweeper.parameters).filter(([name]) => name in row.parameters)),
    rows: n,
    cols: n,
    apply: (r) => {
      const side = r instanceof Float64Array && r.length === n ? r : toVector(r, 'r', n);
      return lower(sweeper.correct(lift(side, order), new Float64Array(order)), new Float64Array(n));
    },
    spectralRadius: () => spectralRadius(iterationOperator(sweeper)),
  };
}
