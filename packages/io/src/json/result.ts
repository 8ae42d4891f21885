import { InputError, type Complex, type Result } from '@orthant/core';
import { show } from '@orthant/core/internal';
import { toDense } from '@orthant/linalg';
import { Source, type FileContent, type ReadOptions } from '../source';
import { decode } from '../text/decode';
import { readDocument, writeDocument } from './document';
import { realMatrixFromJson, vectorFromJson, type EntryRules } from './fields';
import { isObject, type JsonObject } from './parse';

/** A solver's result, with whatever fields that solver adds. */
export type StoredResult = Omit<Result, 'x'> & { x: Float64Array | Complex<Float64Array> } & Record<string, unknown>;

/** The field that lists, as [type, ...path], the values that were typed arrays and matrices. */
const TYPES: string = '$types';

/** A failed solve may hold NaN, which other writers turn into null. */
const ENTRIES: EntryRules = { allowsNaN: true, forNull: () => NaN };

const arrayTypes: readonly { readonly name: string; from(values: ArrayLike<number>): unknown }[] = [
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
];

const requiredTypes: Readonly<Record<string, string>> = {
  converged: 'boolean',
  status: 'string',
  message: 'string',
  method: 'string',
  iterations: 'number',
  residual: 'number',
  stats: 'object',
};

function checkResult(result: unknown): asserts result is JsonObject {
  if (!isObject(result) || result.x == null) throw new InputError('A result must be an object with the field x.');
  for (const [key, type] of Object.entries(requiredTypes)) {
    if (typeof result[key] === type && result[key] !== null) continue;
    throw new InputError(`The field ${key} of a result must be of type ${type}, but is ${show(result[key])}.`);
  }
}

function restore(result: JsonObject, entry: unknown): void {
  const [type, ...path] = Array.isArray(entry) ? entry.map(String) : [];
  const name = path.join('.');
  let owner: unknown = undefined;
  let value: unknown = result;
  for (const key of path) {
    // A field that was deleted from the file needs no restoring.
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return;
    owner = value;
    value = (value as JsonObject)[key];
  }
  if (owner === undefined) throw new InputError(`Each entry of ${TYPES} must list a type and a path.`);
  const arrayType = arrayTypes.find((candidate) => candidate.name === type);
  if (!arrayType && type !== 'DenseMatrix' && type !== 'SparseMatrix') return;
  const A = realMatrixFromJson(value, name, ENTRIES);
  (owner as JsonObject)[path[path.length - 1]] =
    arrayType?.from(toDense(A).data) ?? (type === 'DenseMatrix' ? toDense(A) : A);
}

/** A solver's result as JSON, with `x` and every other vector as a plain array. */
export function writeResult(
  result: Omit<Result, 'x'> & { readonly x: ArrayLike<number> | Complex<ArrayLike<number>> },
): string {
  const fields: unknown = result;
  checkResult(fields);
  const types: string[][] = [];
  // The list is the last field, so it is complete by the time it is written.
  return writeDocument({ ...fields, [TYPES]: types }, (path, type) => {
    if (path[0] !== 'x') types.push([type, ...path]);
  });
}

/** Reads what `writeResult` wrote, with its typed arrays and matrices restored. */
export function readResult(content: FileContent, options: ReadOptions = {}): StoredResult {
  const source = new Source(options);
  const { fields, lineOf } = readDocument(decode(content, source), source, 'result');
  const { [TYPES]: types, ...result } = fields;
  if (result.residual === null) result.residual = NaN;
  source.checking(() => checkResult(result));
  result.x = source.checking(() => vectorFromJson(result.x, 'x', ENTRIES), lineOf('x'));
  for (const entry of Array.isArray(types) ? types : []) source.checking(() => restore(result, entry));
  return result as StoredResult;
}
