import { checkOptions, InputError, type ProblemKind } from '@orthant/core';
import { readMatrix, readProblem, readVector, type TableOptions } from '@orthant/io';
import { kindTable, parseValue } from '@orthant/kit';
import { generate, type Picture } from '@orthant/testproblems';
import { filled, testProblems, type ParameterTable, type Settings, type Texts } from './settings';

/** The part of the form that a message belongs beside. */
export type Place = 'link' | 'problem' | 'options' | `field ${string}` | `method ${number}`;

export class PlacedError extends Error {
  constructor(
    readonly place: Place,
    cause: unknown,
  ) {
    super(cause instanceof Error ? cause.message : String(cause));
  }
}

export interface Input {
  readonly kind: ProblemKind;
  readonly problem: object;
  readonly picture?: Picture;
}

const namedDelimiters: ReadonlyMap<unknown, string> = new Map(Object.entries({ tab: '\t', space: ' ' }));

function at<Value>(place: Place, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new PlacedError(place, error);
  }
}

/** Without a last line end, the readers would warn of a cut file. */
function complete(text: string): string {
  return `${text}\n`;
}

function valuesOf(texts: Texts, table: ParameterTable = {}): Record<string, unknown> {
  return Object.fromEntries(
    filled(texts).map(([name, text]) => {
      const value = parseValue(text.trim());
      const type = table[name]?.type;
      if (type === 'vector') return [name, readVector(complete(text), { name })];
      return [name, type === 'matrix' && typeof value !== 'number' ? readMatrix(complete(text), { name }) : value];
    }),
  );
}

function readField(name: string, type: string, content: string | ArrayBuffer, options: TableOptions): unknown {
  if (type === 'matrix') return readMatrix(content, options);
  if (type === 'sense') return (typeof content === 'string' ? content : new TextDecoder().decode(content)).trim();
  const vector = readVector(content, options);
  if ((name === 'lower' || name === 'upper') && !('re' in vector) && vector.length === 1) return vector[0];
  if (type !== 'number') return vector;
  if ('re' in vector || vector.length !== 1) throw new InputError(`${name} must be one real number.`);
  return vector[0];
}

/** Builds the test problem, or reads the user's. `onNote` hears of whatever the readers skip. */
export async function problemOf(settings: Settings, onNote: (note: string) => void): Promise<Input> {
  const { source, problem: id, parameters, kind, texts, files, problemFile, reading } = settings;
  if (source === 'test') return at('problem', () => generate(id, valuesOf(parameters, testProblems[id].parameters)));
  if (problemFile) {
    const stored = await problemFile.arrayBuffer();
    return at('problem', () => readProblem(stored, { name: problemFile.name, onNote }));
  }
  const problem: Record<string, unknown> = {};
  const options = valuesOf(reading);
  options.delimiter = namedDelimiters.get(options.delimiter) ?? options.delimiter;
  for (const [name, type] of Object.entries(kindTable[kind].dataFields)) {
    const file = files[name];
    const content = file ? await file.arrayBuffer() : texts[name]?.trim() && complete(texts[name]);
    if (content)
      problem[name] = at(`field ${name}`, () =>
        readField(name, type, content, { ...options, name: file?.name ?? name, onNote }),
      );
    else if (name in kindTable[kind].required)
      throw new PlacedError(`field ${name}`, `${name} is missing. Paste it, or drop a file here.`);
  }
  return { kind, problem };
}

/** The checked options of one of the chosen methods. */
export function optionsOf(settings: Settings, index: number, kind: ProblemKind): Record<string, unknown> {
  const { methods } = kindTable[kind];
  const { method, parameters } = settings.methods[index];
  const shared = valuesOf(settings.options);
  at('options', () => checkOptions(methods, shared));
  return at(`method ${index}`, () => {
    const options = { ...shared, method, ...valuesOf(parameters, methods[method]?.parameters) };
    checkOptions(methods, options);
    return options;
  });
}

/** A solver's complaint starts with the argument at fault, if it is about one. */
export function placeOf(error: unknown, settings: Settings, index: number): PlacedError {
  if (error instanceof PlacedError) return error;
  const name = error instanceof InputError ? /^\w*/.exec(error.message)?.[0] : undefined;
  const isField = name && settings.source === 'own' && Object.hasOwn(kindTable[settings.kind].dataFields, name);
  if (!isField) return new PlacedError(`method ${index}`, error);
  return new PlacedError(settings.problemFile ? 'problem' : `field ${name}`, error);
}
