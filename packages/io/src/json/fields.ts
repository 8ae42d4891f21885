import { InputError, type Complex } from '@orthant/core';
import { show } from '@orthant/core/internal';
import { DenseMatrix, toDense, type Matrix, type MatrixInput } from '@orthant/linalg';
import { asMatrix, checkShape } from '@orthant/linalg/internal';
import type { AnyMatrix } from '../source';
import { parseReal } from '../text/numbers';
import { isObject } from './parse';

/** R's jsonlite writes a scalar as an array of one entry. */
export function unbox(value: unknown): unknown {
  return Array.isArray(value) && value.length === 1 ? value[0] : value;
}

export function isComplexJson(value: unknown): value is Complex<unknown> {
  return isObject(value) && 're' in value && 'im' in value;
}

/** How a field's entries are read. */
export interface EntryRules {
  /** What `null` stands for; it is refused otherwise. */
  readonly forNull?: () => number;
  readonly allowsNaN?: boolean;
}

export function numberFromJson(value: unknown, name: string, rules: EntryRules = {}, index?: number): number {
  if (value === null && rules.forNull) return rules.forNull();
  const number = typeof value === 'string' ? parseReal(value) : value;
  if (typeof number === 'number' && (!Number.isNaN(number) || (rules.allowsNaN && Number.isNaN(value)))) return number;
  const hint = value === null ? ' MATLAB and JavaScript write null for NaN and for infinities.' : '';
  throw new InputError(
    `${name}${index === undefined ? '' : `[${index}]`} must be a number, but is ${show(value)}.${hint}`,
  );
}

/** MATLAB's jsonencode writes an array of one entry as a scalar. */
function listFromJson(value: unknown, name: string, rules?: EntryRules): Float64Array {
  if (!Array.isArray(value)) return Float64Array.of(numberFromJson(value, name, rules));
  const list = new Float64Array(value.length);
  for (let k = 0; k < list.length; k++) list[k] = numberFromJson(value[k], name, rules, k);
  return list;
}

/** Rows, triplets, a scalar, or a plain list, which becomes a column. */
export function realMatrixFromJson(value: unknown, name: string, rules?: EntryRules): Matrix {
  if (isObject(value)) {
    const missing = ['rows', 'cols', 'row', 'col', 'value'].filter((key) => !(key in value));
    if (missing.length > 0) {
      const keys = Object.keys(value).slice(0, 8).join(', ');
      throw new InputError(
        `${name} must be an array or triplets { rows, cols, row, col, value }, but lacks ${missing.join(', ')} (it has: ${keys}).`,
      );
    }
    const [rows, cols] = ['rows', 'cols'].map((key) => numberFromJson(unbox(value[key]), `${name}.${key}`));
    const [row, col, entries] = ['row', 'col', 'value'].map((key) =>
      listFromJson(value[key], `${name}.${key}`, key === 'value' ? rules : {}),
    );
    return asMatrix({ rows, cols, row, col, value: entries }, name);
  }
  if (Array.isArray(value) && Array.isArray(value[0])) {
    return asMatrix(value.map((row, i) => listFromJson(row, `${name}[${i}]`, rules)) as MatrixInput, name);
  }
  const list = listFromJson(value, name, rules);
  return new DenseMatrix(list.length, list.length === 0 ? 0 : 1, list);
}

export function matrixFromJson(value: unknown, name: string, rules?: EntryRules): AnyMatrix {
  if (!isComplexJson(value)) return realMatrixFromJson(value, name, rules);
  const re = realMatrixFromJson(value.re, `${name}.re`, rules);
  const im = realMatrixFromJson(value.im, `${name}.im`, rules);
  checkShape(im, `${name}.im`, re.rows, re.cols);
  return { re, im };
}

export function vectorFromJson(value: unknown, name: string, rules?: EntryRules): Float64Array | Complex<Float64Array> {
  const flatten = (A: Matrix): Float64Array => {
    if (Math.min(A.rows, A.cols) <= 1) return toDense(A).data;
    throw new InputError(`${name} must be a vector, but is a ${A.rows} by ${A.cols} matrix.`);
  };
  const matrix = matrixFromJson(value, name, rules);
  return 're' in matrix ? { re: flatten(matrix.re), im: flatten(matrix.im) } : flatten(matrix);
}
