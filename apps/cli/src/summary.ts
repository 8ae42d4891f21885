import type { Complex, ProblemKind } from '@orthant/core';
import { kindTable, type AnyResult } from '@orthant/kit';
import { DenseMatrix, SparseMatrix } from '@orthant/linalg';
import { aligned, shortNumber } from './terminal';

const SHOWN_ENTRIES = 8;

function lengthOf(x: Float64Array | Complex<Float64Array>): number {
  return ('re' in x ? x.re : x).length;
}

function preview(x: Float64Array | Complex<Float64Array>): string {
  const entry = (i: number): string =>
    're' in x ? `${shortNumber(x.re[i])}${x.im[i] < 0 ? '' : '+'}${shortNumber(x.im[i])}i` : shortNumber(x[i]);
  const shown = Array.from({ length: Math.min(lengthOf(x), SHOWN_ENTRIES) }, (_, i) => entry(i)).join('  ');
  return lengthOf(x) > SHOWN_ENTRIES ? `${shown}  … (${lengthOf(x)} entries)` : shown;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A result in a few lines. */
export function summaryOf(kind: ProblemKind, result: AnyResult): string {
  const { x, status, method, iterations, residual, stats, objective } = result;
  const { statement, headline } = kindTable[kind];
  const others = stats.tried.filter((id) => id !== method);
  const work = [
    counted(iterations, 'iteration'),
    counted(stats.evaluations, 'evaluation'),
    counted(stats.factorizations, 'factorization'),
    `${Math.ceil(stats.milliseconds)} ms`,
  ];
  const vectors = Object.entries(result).filter(
    ([name, value]) => value instanceof Float64Array && value.length > 0 && name !== 'x',
  );
  // Beside a headline, a matrix is the form in which x is read.
  const matrices = headline
    ? Object.entries(result).filter(([, value]) => value instanceof DenseMatrix || value instanceof SparseMatrix)
    : [];
  const rows = [
    ['problem', `${statement}; ${counted(lengthOf(x), 'unknown')}`],
    ['status', status],
    ['method', others.length > 0 ? `${method} (also tried: ${others.join(', ')})` : method],
    ['residual', residual.toExponential(2)],
    ['work', work.join(', ')],
    ...(typeof objective === 'number' ? [['objective', String(Number(objective.toPrecision(10)))]] : []),
    ...(headline ? [] : [[result.converged ? 'x' : 'best x', preview(x)]]),
    ...vectors.map(([name, value]) => [name, preview(value as Float64Array)]),
    ...matrices.map(([name]) => [name, 'shown by --json']),
  ];
  return `${aligned(rows)}${result.converged ? '' : `\n\n${result.message}`}`;
}
