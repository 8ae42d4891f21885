import { InputError, type ProblemKind } from '@orthant/core';
import { problemKinds, show, type FieldType } from '@orthant/core/internal';
import { readMatrix, readProblem, readResult, readVector, type TableOptions } from '@orthant/io';
import { fieldTypes, parseValue, toKind } from '@orthant/kit';
import { isComplex } from '@orthant/linalg/internal';
import { Option, type Command } from 'commander';
import { statusOf, type Files } from './files';
import { importProblem, kindOfFields, type Fields } from './module-problem';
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
const kinds: ProblemKind[] = Object.keys(problemKinds) as ProblemKind[];
/** The field of a result file that restarts each starting vector. */
const restarts: Readonly<Record<string, string>> = { x0: 'x', y0: 'y', z0: 'z', multipliers0: 'multipliers' };

function dataFields(kind: ProblemKind): string[] {
  return Object.entries(fieldTypes(kind)).flatMap(([name, type]) => (type === 'function' ? [] : [name]));
}

const allFields: string[] = [...new Set(kinds.flatMap(dataFields))];

/** The flags of a kind, as the help shows them. */
export function usageOf(kind: ProblemKind): string {
  const { required } = problemKinds[kind];
  if (Object.values(required).includes('function')) return `a module that exports ${Object.keys(required).join(', ')}`;
  return dataFields(kind)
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

/** The value of a flag: a file, or for a vector also a list such as 1,1,3. */
export function readField(name: string, type: FieldType, text: string, flags: ProblemFlags, files: Files): unknown {
  const items = text.split(',').map((item) => parseValue(item.trim().replace(/inf$/i, 'Infinity')));
  if (type === 'number' && (items.length > 1 || typeof items[0] !== 'number'))
    throw new InputError(`--${name} must be a number, but is ${show(text)}.`);
  if (type === 'number') return items[0];
  if (type !== 'matrix' && !statusOf(text) && items.every((item) => typeof item === 'number')) return items;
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

async function loadBase(target: string, flags: ProblemFlags, files: Files): Promise<Loaded> {
  const stated = flags.kind === undefined ? undefined : toKind(flags.kind);
  const isFile = target === '-' || /[./\\]/.test(target) || (statusOf(target) && !Object.hasOwn(problemKinds, target));
  if (!isFile) return { kind: toKind(target), problem: {}, options: {} };
  const content = files.read(target);
  if (/\.(mtx|csv|tsv|npy)$/i.test(target))
    throw new InputError(
      `${target} holds one matrix, not a problem. Name the kind and each field, as in: solve ave --A a.mtx --b b.mtx`,
    );
  if (!/\.[mc]?js$/i.test(target))
    return { ...readProblem(content, { name: target, onNote: remark, kind: stated }), options: {} };
  const {
    fields: { kind, ...problem },
    options,
  } = await importProblem(target);
  return {
    kind:
      stated ??
      (kind == null
        ? kindOfFields(
            { ...problem, x0: problem.x0 ?? (flags.x0 && readField('x0', 'vector', String(flags.x0), flags, files)) },
            target,
          )
        : toKind(String(kind))),
    problem,
    options,
  };
}

/** The problem that a kind, a JSON file or a module stands for, with the fields that flags add or replace. */
export async function loadProblem(target: string, flags: ProblemFlags, files: Files): Promise<Loaded> {
  const { kind, problem, options } = await loadBase(target, flags, files);
  const types = fieldTypes(kind);
  const given = allFields.filter((name) => flags[name] !== undefined);
  const stray = given.find((name) => !(name in types));
  const missing = Object.keys(problemKinds[kind].required).find(
    (name) => problem[name] == null && !given.includes(name),
  );
  if (stray || missing)
    throw new InputError(
      `${stray ? `--${stray} is no field of ${kind}` : `${missing} is missing`}. The kind ${kind} takes ${usageOf(kind)}.`,
    );
  for (const name of given) problem[name] = readField(name, types[name], String(flags[name]), flags, files);
  return { kind: kind === 'ave' && Object.values(problem).some(isComplex) ? 'complex-ave' : kind, problem, options };
}
