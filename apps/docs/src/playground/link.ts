import { InputError } from '@orthant/core';
import { kindTable, lookUp, toKind } from '@orthant/kit';
import {
  choose,
  dataKinds,
  defaultSettings,
  filled,
  kindOf,
  MOST_METHODS,
  readingOptions,
  sharedOptions,
  testProblems,
  type Settings,
  type Texts,
} from './settings';

/**
 * The settings as a URL's fragment, which no server sees: `problem=five-point&set.m=30&method=gaor&1.omega=0.9`.
 * Files are left out.
 */
export function toFragment(settings: Settings): string {
  const { source, problem, parameters, kind, texts, files, problemFile, reading, methods, options } = settings;
  const group = (prefix: string, values: Texts): string[][] =>
    filled(values).map(([name, text]) => [`${prefix}.${name}`, text]);
  const inUse = Object.entries(texts).filter(
    ([name]) => name in kindTable[kind].dataFields && !files[name] && !problemFile,
  );
  return new URLSearchParams([
    ...(source === 'test'
      ? [['problem', problem], ...group('set', parameters)]
      : [['kind', kind], ...group('data', Object.fromEntries(inUse)), ...group('read', reading)]),
    ...methods.flatMap(({ method, parameters }, k) => [['method', method], ...group(String(k + 1), parameters)]),
    ...group('option', options),
  ]).toString();
}

/** Every name is checked against a table, and every value stays text. */
export function fromFragment(fragment: string): Settings {
  const pairs = new URLSearchParams(fragment);
  const settings = defaultSettings();
  const group = (prefix: string, known: object, what: string): Texts => {
    const entries = [...pairs].flatMap(([key, text]) =>
      key.startsWith(`${prefix}.`) ? [[key.slice(prefix.length + 1), text]] : [],
    );
    const stray = entries.find(([name]) => !Object.hasOwn(known, name));
    if (stray) throw new InputError(`There is no ${what} named ${JSON.stringify(stray[0].slice(0, 40))}.`);
    return Object.fromEntries(entries);
  };
  const kind = pairs.get('kind');
  if (kind === null) {
    settings.problem = pairs.get('problem') ?? settings.problem;
    settings.parameters = group('set', lookUp(testProblems, settings.problem, 'problem').parameters, 'parameter');
  } else {
    settings.source = 'own';
    settings.kind = toKind(kind);
    if (!dataKinds.includes(settings.kind)) throw new InputError(`The kind ${kind} needs a function, not only data.`);
    settings.texts = group('data', kindTable[settings.kind].dataFields, 'field');
    settings.reading = group('read', readingOptions, 'reading option');
  }
  const ids = pairs.has('method') ? pairs.getAll('method') : ['auto'];
  if (ids.length > MOST_METHODS) throw new InputError(`At most ${MOST_METHODS} methods can be compared.`);
  settings.methods = ids.map((id, k) => ({
    ...choose(id),
    parameters: group(
      String(k + 1),
      lookUp(kindTable[kindOf(settings)].methods, id, 'method').parameters,
      `parameter of ${id}`,
    ),
  }));
  settings.options = group('option', sharedOptions, 'option');
  return settings;
}
