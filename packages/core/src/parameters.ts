import { InputError, show } from './errors';
import type { ParameterInfo } from './types';

/** A required key of `Parameters` has a fixed default; an optional key is found automatically. */
export type ParameterTable<Parameters> = {
  readonly [Name in keyof Parameters]-?: ParameterInfo &
    (undefined extends Parameters[Name] ? { readonly automatic: string } : { readonly default: Parameters[Name] });
};

export type NoParameters = Record<never, never>;

/** A method's parameters at their defaults. */
export function defaultsOf<Parameters>(method: { readonly parameters: ParameterTable<Parameters> }): Parameters {
  const specs: Readonly<Record<string, ParameterInfo>> = method.parameters;
  const values: Record<string, unknown> = {};
  for (const name in specs) values[name] = specs[name].default;
  return values as Parameters;
}

export type Parameter<Value> = ParameterInfo & { readonly default: Value };

export function positive(value: number, description: string): Parameter<number> {
  return { type: 'number', above: 0, default: value, description };
}

export function nonnegative(value: number, description: string): Parameter<number> {
  return { type: 'number', atLeast: 0, default: value, description };
}

export function fraction(value: number, description: string): Parameter<number> {
  return { ...positive(value, description), below: 1 };
}

export function positiveCount(value: number, description: string): Parameter<number> {
  return { type: 'integer', atLeast: 1, default: value, description };
}

export function flag(value: boolean, description: string): Parameter<boolean> {
  return { type: 'boolean', default: value, description };
}

/** The first choice is the default. */
export function choice<Value extends string>(choices: readonly Value[], description: string): Parameter<Value> {
  return { type: 'choice', choices, default: choices[0], description };
}

/** A factor of over- or underrelaxation, for which no iteration converges outside (0, 2). */
export function relaxationFactor(description: string): Parameter<number> {
  return { ...positive(1, description), below: 2 };
}

export function nonnegativeCount(value: number, description: string): Parameter<number> {
  return { ...positiveCount(value, description), atLeast: 0 };
}

export type Range = Omit<ParameterInfo, 'description'>;

/** The values that a parameter may take, in words. */
export function describeRange({ type, choices, orOperator, atLeast, above, atMost, below }: Range): string {
  if (type === 'choice')
    return `one of ${choices?.map((choice) => `'${choice}'`).join(', ')}${orOperator ? ', or an operator' : ''}`;
  if (type === 'boolean') return 'true or false';
  const bounds = Object.entries({ 'at least': atLeast, above, 'at most': atMost, below })
    .filter(([, bound]) => bound !== undefined)
    .map(([words, bound]) => ` ${words} ${bound}`);
  return `${type === 'integer' ? 'an' : 'a'} ${type}${bounds.join(' and')}`;
}

function inRange(value: unknown, range: Range): boolean {
  if (range.orOperator && typeof value === 'object') return true;
  if (range.type === 'choice') return range.choices?.includes(value as string) ?? false;
  if (range.type === 'boolean') return typeof value === 'boolean';
  // The method converts these, since only it knows their size.
  if (range.type === 'matrix' || range.type === 'vector') return typeof value === 'object' || Number.isFinite(value);
  if (typeof value !== 'number' || !Number.isFinite(value)) return false;
  const { atLeast = -Infinity, above = -Infinity, atMost = Infinity, below = Infinity } = range;
  const whole = range.type === 'number' || Number.isInteger(value);
  return whole && value >= atLeast && value > above && value <= atMost && value < below;
}

/** Throws unless `value` lies in the range. */
export function checkParameter(name: string, value: unknown, range: Range): void {
  if (!inRange(value, range)) throw new InputError(`${name} must be ${describeRange(range)}, but is ${show(value)}.`);
}
