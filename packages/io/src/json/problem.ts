import { InputError, type FieldType, type ProblemKind } from '@orthant/core';
import { checkFields, fieldsOf, show } from '@orthant/core/internal';
import { transpose } from '@orthant/linalg';
import type { Source } from '../source';
import { fromParts } from '../text/entries';
import { readDocument, writeDocument } from './document';
import { isComplexJson, matrixFromJson, numberFromJson, unbox, vectorFromJson, type EntryRules } from './fields';
import { fieldTypes, storedKind } from '../kinds';
import { isObject, type JsonObject } from './parse';

export interface ProblemFile {
  readonly kind: ProblemKind;
  /** The argument of that kind's solver: matrix classes, `Float64Array`s, and the extra fields as they were. */
  readonly problem: Record<string, unknown>;
}

/** The vector with one entry for each row of a matrix that need not be square. */
const rowPartners: Readonly<Record<string, string>> = { A: 'b', G: 'h', utilities: 'budgets' };

/** NaN passes, so that the solver names it; the file itself is sound. */
const ENTRIES: EntryRules = { allowsNaN: true };

function convertField(key: string, type: FieldType, fields: JsonObject, onNull: (bound: number) => void): unknown {
  const value = fields[key];
  if (type === 'names') return value;
  // jsonlite writes NULL as {}.
  if (value === null || (isObject(value) && Object.keys(value).length === 0)) return null;
  if (type === 'function')
    throw new InputError(
      `${key} must be a function, which JSON cannot hold. Write the problem as a JavaScript module.`,
    );
  if (type === 'sense') return Array.isArray(value) && value.length === 0 ? null : unbox(value);
  if (type === 'number')
    return Array.isArray(value) && value.length === 0 ? null : numberFromJson(unbox(value), key, ENTRIES);
  if (type === 'vector') return vectorFromJson(value, key, ENTRIES);
  if (type === 'bounds') {
    const bound = key === 'lower' ? -Infinity : Infinity;
    let hasNull = false;
    const vector = vectorFromJson(value, key, { ...ENTRIES, forNull: () => ((hasNull = true), bound) });
    if (hasNull) onNull(bound);
    // One number bounds all the unknowns.
    const unknowns = fields.c ?? fields.q;
    const isForAll = key !== 'h' && Array.isArray(unknowns) && unknowns.flat().length > 1;
    return isForAll && !('re' in vector) && vector.length === 1 ? vector[0] : vector;
  }
  const matrix = matrixFromJson(value, key, ENTRIES);
  // jsonencode writes both a row and a column as a plain list. The right-hand side tells which it was.
  const [given, partner] = [value, fields[rowPartners[key]]].map((item) => (isComplexJson(item) ? item.re : item));
  const isList = Array.isArray(given) && given.length > 1 && !Array.isArray(given[0]);
  if (!isList || partner == null || typeof unbox(partner) === 'object') return matrix;
  return 're' in matrix ? fromParts(matrix.re, matrix.im, (part) => transpose(part)) : transpose(matrix);
}

/** The problem in a JSON text. Its kind is `chosen`, the file's `kind`, or else told from the keys. */
export function problemFromJson(text: string, source: Source, chosen?: ProblemKind): ProblemFile {
  const { fields, lineOf } = readDocument(text, source, 'problem');
  const { kind: stated, ...problem } = fields;
  if ('converged' in fields && 'x' in fields && 'status' in fields)
    throw source.error('This is a result file, not a problem.');
  const kind = source.checking(() => storedKind(chosen ?? unbox(stated), problem), chosen ? undefined : lineOf('kind'));
  for (const [key, type] of Object.entries(fieldTypes(kind))) {
    if (!(key in fields)) continue;
    const line = lineOf(key);
    const notes: string[] = [];
    const onNull = (bound: number): number => notes.push(`Read null in ${key} as ${bound}.`);
    problem[key] = source.checking(() => convertField(key, type, fields, onNull), line);
    for (const note of notes) source.note(note, line);
  }
  source.checking(() => checkFields(problem, fieldsOf(kind)));
  return { kind, problem };
}

/** A problem as JSON that reads back to the same bits. Without `kind`, it is told from the keys. */
export function writeProblem(problem: object, options: { readonly kind?: ProblemKind } = {}): string {
  if (!isObject(problem)) throw new InputError(`The problem must be an object, but is ${show(problem)}.`);
  const { kind: stated, ...fields } = problem;
  const kind = storedKind(options.kind ?? stated, fields);
  checkFields(fields, fieldsOf(kind));
  return writeDocument({ kind, ...fields });
}
