import { limits, type ParameterInfo } from '@orthant/core';
import type { ParameterTable } from '@orthant/core/internal';
import type { Built, ProblemInfo, TestKind } from './types';

/** A row of the registry. `build` gets checked parameters, with the defaults filled in. */
export interface Definition<Kind extends TestKind, Parameters> extends Omit<ProblemInfo, 'kind' | 'parameters'> {
  readonly kind: Kind;
  readonly parameters: ParameterTable<Parameters>;
  /** Only a planted imaginary solution changes the kind. */
  build(parameters: Parameters): Built<Kind> | (Parameters extends { solution: string } ? Built<'complex-ave'> : never);
}

/** Problems of one kind. `Table` maps each id to the type of its parameters. */
export type Family<Kind extends TestKind, Table> = { readonly [Id in keyof Table]: Definition<Kind, Table[Id]> };

export type Numbers<Name extends string> = Record<Name, number>;

export type Parameter<Value> = ParameterInfo & { readonly default: Value };
type Bounds = Pick<ParameterInfo, 'atLeast' | 'above' | 'atMost' | 'below'>;

export function real(description: string, value: number, bounds: Bounds = {}): Parameter<number> {
  return { type: 'number', description, default: value, ...bounds };
}

export function count(
  description: string,
  value: number,
  atLeast: number = 1,
  atMost: number = limits.dimension,
): Parameter<number> {
  return { type: 'integer', description, default: value, atLeast, atMost };
}

export function choice<Value extends string>(
  description: string,
  choices: readonly Value[],
  value: Value,
): Parameter<Value> {
  return { type: 'choice', description, choices, default: value };
}

export function order(value: number, atLeast: number = 1): Parameter<number> {
  return count('The number of unknowns.', value, atLeast);
}

export function fixedOrder(n: number): Parameter<number> {
  return count('The number of unknowns, which is fixed.', n, n, n);
}

export function side(value: number = 20): Parameter<number> {
  return count('Grid points along each side.', value);
}

export function seed(value: number = 12345): Parameter<number> {
  return count('The seed of the random data.', value, 1, 2 ** 31 - 2);
}
