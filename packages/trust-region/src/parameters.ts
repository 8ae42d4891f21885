import type { ParameterInfo } from '@orthant/core';

type Parameter<Value> = ParameterInfo & { readonly default: Value };

export function positive(value: number, description: string): Parameter<number> {
  return { type: 'number', above: 0, default: value, description };
}

export function nonnegative(value: number, description: string): Parameter<number> {
  return { type: 'number', atLeast: 0, default: value, description };
}

export function fraction(value: number, description: string): Parameter<number> {
  return { ...positive(value, description), below: 1 };
}

export function count(value: number, description: string): Parameter<number> {
  return { type: 'integer', atLeast: 1, default: value, description };
}

export function flag(value: boolean, description: string): Parameter<boolean> {
  return { type: 'boolean', default: value, description };
}

/** The first choice is the default. */
export function choice<Value extends string>(choices: readonly Value[], description: string): Parameter<Value> {
  return { type: 'choice', choices, default: choices[0], description };
}

export const armijo: Parameter<number> = fraction(
  1e-4,
  'The share of the first-order decrease that a step must achieve.',
);
