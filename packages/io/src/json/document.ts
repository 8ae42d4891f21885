import { InputError } from '@orthant/core';
import { show } from '@orthant/core/internal';
import { DenseMatrix } from '@orthant/linalg';
import { asMatrix, isMatrix } from '@orthant/linalg/internal';
import type { Source } from '../source';
import { formatReal } from '../text/numbers';
import { unbox } from './fields';
import { isObject, MAX_DEPTH, NON_FINITE, parseJson, type JsonObject, type ParsedJson } from './parse';

/** The version of problem and result files that is written, and the newest that is read. */
const FORMAT: number = 1;

/** The fields of a problem or result file, once its `format` has been checked and removed. */
export function readDocument(
  text: string,
  source: Source,
  what: string,
): Pick<ParsedJson, 'lineOf'> & { fields: JsonObject } {
  const { value, lineOf } = parseJson(text, source);
  if (!isObject(value)) throw source.error(`A ${what} file must hold a JSON object, but this holds ${show(value)}.`);
  const { format: given, ...fields } = value;
  const format = unbox(given) ?? FORMAT;
  if (format === FORMAT || format === String(FORMAT)) return { fields, lineOf };
  const cause =
    Number.isInteger(format) && (format as number) > FORMAT
      ? `The file has format ${show(format)}, but this release reads only format ${FORMAT}. Update Orthant to open it.`
      : `format must be ${FORMAT}, but is ${show(format)}.`;
  throw source.error(cause, lineOf('format'));
}

/** Told the place and the type of each typed array and matrix that is written. */
export type TypeListener = (path: readonly string[], type: string) => void;

function numberToJson(value: number): string {
  return Number.isFinite(value) ? formatReal(value) : `"${value}"`;
}

function toJson(value: unknown, path: string[], onType?: TypeListener): string {
  if (typeof value === 'number') return numberToJson(value);
  if (typeof value === 'string' && NON_FINITE.includes(value)) {
    return `"\\u00${value.charCodeAt(0).toString(16)}${value.slice(1)}"`;
  }
  if (['function', 'symbol', 'bigint'].includes(typeof value) || value instanceof Map || value instanceof Set) {
    throw new InputError(`${path.join('.')} is ${show(value)} that a JSON file cannot hold.`);
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  if (path.length >= MAX_DEPTH) throw new InputError(`${path[0]} contains itself, or is nested too deeply.`);
  if (ArrayBuffer.isView(value)) {
    onType?.(path, (value as Float64Array)[Symbol.toStringTag]);
    return `[${Array.from(value as Float64Array, (entry) => numberToJson(Number(entry))).join(', ')}]`;
  }
  if (isMatrix(value) || ('columns' in value && 'get' in value)) {
    const A = asMatrix(value as DenseMatrix);
    onType?.(path, A instanceof DenseMatrix ? 'DenseMatrix' : 'SparseMatrix');
    return toJson(A instanceof DenseMatrix && A.rows > 0 ? A.toArray() : A.toTriplets(), path);
  }
  if ('toJSON' in value && typeof value.toJSON === 'function') return toJson(value.toJSON(), path, onType);
  const child = (item: unknown, key: string | number): string =>
    typeof item === 'number' ? numberToJson(item) : toJson(item, [...path, String(key)], onType);
  const indent = '  '.repeat(path.length);
  const block = (items: string[]): string => `\n${indent}  ${items.join(`,\n${indent}  `)}\n${indent}`;
  if (Array.isArray(value)) {
    const items = Array.from(value, child);
    return typeof value[0] === 'object' ? `[${block(items)}]` : `[${items.join(', ')}]`;
  }
  const members = Object.entries(value).filter(([, item]) => item !== undefined);
  return members.length === 0
    ? '{}'
    : `{${block(members.map(([key, item]) => `${JSON.stringify(key)}: ${child(item, key)}`))}}`;
}

/** Strict JSON: infinities and NaN are written as strings. Fields are written in their order, after `format`. */
export function writeDocument(fields: JsonObject, onType?: TypeListener): string {
  if (fields.format !== undefined && fields.format !== FORMAT) {
    throw new InputError("The field format is kept for the file's version. Give yours another name.");
  }
  return `${toJson({ format: FORMAT, ...fields }, [], onType)}\n`;
}
