import {
  describeRange,
  InputError,
  nearestName,
  problemKinds,
  type ParameterInfo,
  type ProblemKind,
} from '@orthant/core';
import { quoted } from './text';

/** The entry of a table, or an error that names the nearest key. */
export function lookUp<Entry>(table: Readonly<Record<string, Entry>>, key: string, what: string): Entry {
  if (Object.hasOwn(table, key)) return table[key];
  throw new InputError(`Unknown ${what} ${quoted(key)}. Did you mean '${nearestName(key, Object.keys(table))}'?`);
}

export function toKind(text: string): ProblemKind {
  lookUp(problemKinds, text, 'kind of problem');
  return text as ProblemKind;
}

export function isKind(text: string): text is ProblemKind {
  return Object.hasOwn(problemKinds, text);
}

/** A parameter's range and default, in words. */
export function describeParameter(info: ParameterInfo): { range: string; standard: string } {
  const value =
    typeof info.default === 'number' && !Number.isInteger(info.default)
      ? Number(info.default.toPrecision(4))
      : info.default;
  return { range: describeRange(info), standard: String(value ?? info.automatic) };
}
