import type { Complex } from '@orthant/core';
import { kindTable, type AnyResult } from '@orthant/kit';
import { DenseMatrix, SparseMatrix } from '@orthant/linalg';
import type { Loaded } from './load-problem';
import { aligned, shortNumber } from './terminal';

const SHOWN_ENTRIES = 8;
/** The field of a problem that names the entries of each vector of its result. */
const namesOf: Readonly<Record<string, string>> = {
  x: 'names',
  boundMultipliers: 'names',
  y: 'equalityNames',
  z: 'inequalityNames',
};

function lengthOf(x: Float64Array | Complex<Float64Array>): number {
  return ('re' in x ? x.re : x).length;
}

function preview(x: Float64Array | Complex<Float64Array>): string {
  const entry = (i: number): string =>
    're' in x ? `${shortNumber(x.re[i])}${x.im[i] < 0 ? '' : '+'}${shortNumber(x.im[i])}i` : shortNumber(x[i]);
  const shown = Array.from({ length: Math.min(lengthOf(x), SHOWN_ENTRIES) }, (_, i) => entry(i)).join('  ');
  return lengthOf(x) > SHOWN_ENTRIES ? `${shown}  … (${lengthOf(x)} entries)` : shown;
}

/** One row for each entry, under its name. A long vector shows its first entries that are not zero. */
function namedRows(label: string, values: Float64Array, names: readonly string[]): string[][] {
  const all = [...values.keys()];
  const listed = values.length > SHOWN_ENTRIES ? all.filter((i) => values[i] !== 0) : all;
  const shown = listed.slice(0, SHOWN_ENTRIES).map((i) => [names[i].replace(/\p{Cc}/gu, ' '), shortNumber(values[i])]);
  const lines = shown.length > 0 ? aligned(shown).split('\n') : [];
  if (shown.length < values.length) lines.push(`… (${values.length} entries, ${listed.length} not zero)`);
  return lines.map((line, k) => [k === 0 ? label : '', line]);
}

function vectorRows(label: string, values: AnyResult['x'], names: unknown): string[][] {
  const isNamed =
    Array.isArray(names) && names.length === lengthOf(values) && names.every((name) => typeof name === 'string');
  return isNamed && !('re' in values) ? namedRows(label, values, names) : [[label, preview(values)]];
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A result in a few lines. */
export function summaryOf({ kind, problem }: Loaded, result: AnyResult): string {
  const { x, status, method, iterations, residual, stats, objective } = result;
  const { statement, headline } = kindTable[kind];
  const others = stats.tried.filter((id) => id !== method);
  const work = [
    counted(iterations, 'iteration'),
    counted(stats.evaluations, 'evaluation'),
    counted(stats.factorizations, 'factorization'),
    `${Math.ceil(stats.milliseconds)} ms`,
  ];
  // The multipliers of a nonlinear program come as one vector for each kind of constraint.
  const grouped = kind === 'minimize' ? Object.entries(result.multipliers ?? {}) : [];
  const multipliers = grouped.map(([name, value]): [string, unknown] => [`multipliers of ${name}`, value]);
  const vectors = [...Object.entries(result), ...multipliers].filter(
    ([name, value]) => value instanceof Float64Array && value.length > 0 && name !== 'x',
  );
  // Beside a headline, a matrix is the form in which x is read.
  const matrices = headline
    ? Object.entries(result).filter(([, value]) => value instanceof DenseMatrix || value instanceof SparseMatrix)
    : [];
  const rows = [
    [
      'problem',
      `${problem.sense === 'max' ? statement.replace('minimize', 'maximize') : statement}; ${counted(lengthOf(x), 'unknown')}`,
    ],
    ['status', status],
    ['method', others.length > 0 ? `${method} (also tried: ${others.join(', ')})` : method],
    ['residual', residual.toExponential(2)],
    ['work', work.join(', ')],
    ...(typeof objective === 'number' ? [['objective', String(Number(objective.toPrecision(10)))]] : []),
    ...(result.converged && typeof result.root === 'number' ? [['root', String(result.root)]] : []),
    ...(headline ? [] : vectorRows(result.converged ? 'x' : 'best x', x, problem[namesOf.x])),
    ...vectors.flatMap(([name, value]) => vectorRows(name, value as Float64Array, problem[namesOf[name]])),
    ...matrices.map(([name]) => [name, 'shown by --json']),
  ];
  return `${aligned(rows)}${result.converged ? '' : `\n\n${result.message}`}`;
}
