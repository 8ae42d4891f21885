import { InputError, type FieldType, type ProblemKind } from '@orthant/core';
import { guessKind, readMatrix, readProblem, readResult, readVector, type TableOptions } from '@orthant/io';
import { allKinds, isKind, kindTable, parseValue, quoted, toKind, type Kind } from '@orthant/kit';
import { Option, type Command } from 'commander';
import { isComplex } from './complex';
import { statusOf, type Files } from './files';
import { importProblem, type Fields } from './module-problem';
import { remark } from './terminal';

/** The flags that describe a problem. Each field has one of its own name besides. */
export interface ProblemFlags extends Pick<TableOptions, 'decimal' | 'header' | 'index'>, Fields {
  readonly kind?: string;
  readonly delimiter?: keyof typeof delimiters;
}

export interface Loaded {
  readonly kind: ProblemKind;
  readonly problem: Fields;
  /** Solver options that a module exports. */
  readonly options: Fields;
}

const delimiters = { ',': ',', ';': ';', '|': '|', tab: '\t', space: ' ' } as const;
/** The field of a result file that restarts each starting vector. */
const restarts: Readonly<Record<string, string>> = { x0: 'x', y0: 'y', z0: 'z', multipliers0: 'multipliers' };

const allFields: string[] = [...new Set(allKinds.flatMap(({ dataFields }) => Object.keys(dataFields)))];

/** The flags of a kind, as the help shows them. */
export function usageOf({ required, dataFields, needsFunction }: Kind): string {
  if (needsFunction) return `a module that exports ${Object.keys(required).join(', ')}`;
  return Object.keys(dataFields)
    .map((name) => (name in required ? `--${name}` : `[--${name}]`))
    .join(' ');
}

export function withProblemFlags(command: Command): Command {
  for (const name of allFields) command.addOption(new Option(`--${name} <file>`).hideHelp());
  return command
    .optionsGroup('Reading:')
    .option('--kind <kind>', 'the kind of a JSON or module problem, where its fields do not tell')
    .addOption(
      new Option('--delimiter <mark>', 'what separates the columns of text files').choices(Object.keys(delimiters)),
    )
    .addOption(new Option('--decimal <mark>', 'their decimal mark').choices(['.', ',']))
    .option('--header', 'their first row names the columns')
    .option('--no-header', 'their first row is data')
    .option('--index', 'their first column names the rows')
    .option('--no-index', 'their first column is data');
}

/** The value of a flag: a file, or for a vector also a list such as 1,1,3, and for a bound one number for all. */
export function readField(name: string, type: FieldType, text: string, flags: ProblemFlags, files: Files): unknown {
  if (type === 'sense') return text;
  const items = text.split(',').map((item) => parseValue(item.trim().replace(/inf$/i, 'Infinity')));
  if (type === 'number' && (items.length > 1 || typeof items[0] !== 'number'))
    throw new InputError(`--${name} must be a number, but is ${quoted(text)}.`);
  if (type === 'number') return items[0];
  if (type !== 'matrix' && !statusOf(text) && items.every((item) => typeof item === 'number'))
    return items.length === 1 && (name === 'lower' || name === 'upper') ? items[0] : items;
  const { decimal, header, index } = flags;
  const options: TableOptions = {
    name: text === '-' ? 'stdin' : text,
    onNote: remark,
    delimiter: flags.delimiter && delimiters[flags.delimiter],
    decimal,
    header,
    index,
  };
  const content = files.read(text);
  if (name in restarts && /\.json$/i.test(text) && Buffer.from(content).includes('"converged"'))
    return readResult(content, options)[restarts[name]];
  return type === 'matrix' ? readMatrix(content, options) : readVector(content, options);
}

function guessModuleKind(path: string, problem: Fields, flags: ProblemFlags, files: Files): ProblemKind {
  const x0 = problem.x0 ?? (flags.x0 && readField('x0', 'vector', String(flags.x0), flags, files));
  // Without a start, bounds are a bracket.
  const bound = (name: string): unknown =>
    flags[name] === undefined ? problem[name] : readField(name, 'bounds', String(flags[name]), flags, files);
  const given = x0 == null ? { lower: bound('lower'), upper: bound('upper') } : { x0 };
  try {
    return guessKind({ ...problem, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value != null)) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot tell the kind of ${path}, which --kind would settle. ${error.message}`);
  }
}

async function loadBase(target: string, flags: ProblemFlags, files: Files): Promise<Loaded> {
  const stated = flags.kind === undefined ? undefined : toKind(flags.kind);
  const isFile = target === '-' || /[./\\]/.test(target) || (statusOf(target) && !isKind(target));
  if (!isFile) return { kind: toKind(target), problem: {}, options: {} };
  const content = files.read(target);
  if (/\.(mtx|csv|tsv|npy)$/i.test(target))
    throw new InputError(
      `${target} holds one matrix, not a problem. Name the kind and each field, as in: solve ave --A a.mtx --b b.mtx`,
    );
  if (!/\.[mc]?js$/i.test(target))
    return { ...readProblem(content, { name: target, onNote: remark, kind: stated }), options: {} };
  const { fields, options } = await importProblem(target);
  const { kind: exported, ...problem } = fields;
  const named = stated ?? (exported == null ? undefined : toKind(String(exported)));
  return { kind: named ?? guessModuleKind(target, problem, flags, files), problem, options };
}

/** The problem that a kind, a problem file or a module stands for, with the fields that flags add or replace. */
export async function loadProblem(target: string, flags: ProblemFlags, files: Files): Promise<Loaded> {
  const { kind, problem, options } = await loadBase(target, flags, files);
  const { dataFields, required, ifComplex } = kindTable[kind];
  const given = allFields.filter((name) => flags[name] !== undefined);
  const stray = given.find((name) => !(name in dataFields));
  const missing = Object.keys(required).find((name) => problem[name] == null && !given.includes(name));
  if (stray || missing)
    throw new InputError(
      `${stray ? `--${stray} is no field of ${kind}` : `${missing} is missing`}. The kind ${kind} takes ${usageOf(kindTable[kind])}.`,
    );
  for (const name of given) problem[name] = readField(name, dataFields[name], String(flags[name]), flags, files);
  return { kind: ifComplex && Object.values(problem).some(isComplex) ? ifComplex : kind, problem, options };
}
