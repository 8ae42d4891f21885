import { InputError, type VectorInput } from '@orthant/core';
import { checkParameter, clampEntry, nearestName, show, toBounds, toVector, type Bounds } from '@orthant/core/internal';
import { allFinite } from '@orthant/linalg/internal';

/** Limits that no evaluation crosses. Entries may be infinite. */
export interface BoundOptions {
  readonly lower?: VectorInput | number | null;
  readonly upper?: VectorInput | number | null;
}

/** Checks a point against its options, which may hold the bounds and the `others`. */
export function toPoint(
  input: VectorInput,
  options: (BoundOptions & { readonly scheme?: string }) | undefined,
  others: readonly string[],
): { readonly x: Float64Array; readonly bounds: Bounds } {
  if (typeof (options ?? {}) !== 'object') throw new InputError(`options must be an object, but is ${show(options)}.`);
  const names = ['lower', 'upper', ...others];
  const unknown = Object.keys(options ?? {}).find((name) => !names.includes(name));
  if (unknown) throw new InputError(`Unknown option ${show(unknown)}. Did you mean '${nearestName(unknown, names)}'?`);
  checkParameter('scheme', options?.scheme ?? 'central', { type: 'choice', choices: ['forward', 'central'] });
  const x = toVector(input, 'x');
  if (x.length === 0) throw new InputError('x must have at least one entry.');
  const bounds = toBounds(options ?? {}, x.length);
  const outside = x.findIndex((value, j) => value !== clampEntry(value, j, bounds));
  if (outside >= 0) throw new InputError(`x[${outside}] = ${x[outside]} lies outside its bounds.`);
  return { x, bounds };
}

/** Throws unless the values at x are finite, since no derivative exists otherwise. */
export function checkFinite(fx: Float64Array, name: string = 'f'): Float64Array {
  if (allFinite(fx)) return fx;
  const i = fx.findIndex((value) => !Number.isFinite(value));
  throw new InputError(`${name} must be finite at x, but ${fx.length > 1 ? `entry ${i} ` : ''}is ${fx[i]}.`);
}
