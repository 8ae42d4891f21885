import { InputError } from '@orthant/core';
import { allocateNew, isArrayLike, show, toEvaluator, type Allocate } from '@orthant/core/internal';
import { forEachEntry, fromTriplets } from './assemble';
import { DenseMatrix } from './dense-matrix';
import { checkDimensions, checkEntryCount } from './shape';
import { SparseMatrix } from './sparse-matrix';
import type { Triplets } from './triplets';
import type { LinearOperator, Matrix, MatrixInput, MlMatrixLike, Operator } from './types';

function badEntry(name: string, i: number, j: number, value: unknown): InputError {
  return new InputError(`${name}[${i}][${j}] must be a finite number, but is ${show(value)}.`);
}

/** Copies up to the first bad entry, and returns how far it came. */
function copyRow(line: ArrayLike<unknown>, data: Float64Array, start: number, finite: boolean): number {
  const { length } = line;
  for (let j = 0; j < length; j++) {
    const value = line[j];
    if (!Number.isFinite(value) && (finite || typeof value !== 'number')) return j;
    data[start + j] = value as number;
  }
  return length;
}

function fromRows(lines: ArrayLike<unknown>, name: string, finite: boolean, allocate: Allocate): DenseMatrix {
  const rows = lines.length;
  const cols = isArrayLike(lines[0]) ? lines[0].length : 0;
  checkEntryCount(rows * cols, name);
  const A = new DenseMatrix(rows, cols, allocate(rows * cols));
  const { data } = A;
  for (let i = 0; i < rows; i++) {
    const line = lines[i];
    if (!isArrayLike(line))
      throw new InputError(`${name} must be an array of rows, but ${name}[${i}] is ${show(line)}.`);
    if (line.length !== cols) {
      throw new InputError(`${name} is ragged: row ${i} has length ${line.length}, but row 0 has length ${cols}.`);
    }
    const j = copyRow(line, data, i * cols, finite);
    if (j < cols) throw badEntry(name, i, j, line[j]);
  }
  return A;
}

function fromMlMatrix(source: MlMatrixLike, name: string): DenseMatrix {
  checkDimensions(source.rows, source.columns, name);
  checkEntryCount(source.rows * source.columns, name);
  const A = new DenseMatrix(source.rows, source.columns);
  for (let i = 0, p = 0; i < A.rows; i++) for (let j = 0; j < A.cols; j++) A.data[p++] = source.get(i, j);
  return A;
}

export function checkIndices(indices: ArrayLike<unknown>, size: number, name: string): void {
  for (let k = 0; k < indices.length; k++) {
    const index = indices[k];
    if (typeof index === 'number' && index >>> 0 === index && index < size) continue;
    throw new InputError(`${name}[${k}] must be a whole number from 0 to ${size - 1}, but is ${show(index)}.`);
  }
}

function checkTriplets({ rows, cols, row, col, value }: Triplets, name: string): void {
  checkDimensions(rows, cols, name);
  if (!isArrayLike(row) || !isArrayLike(col) || !isArrayLike(value)) {
    throw new InputError(`${name} is given as triplets, so its row, col and value must all be arrays.`);
  }
  if (row.length !== value.length || col.length !== value.length) {
    throw new InputError(
      `${name} has ${row.length} row indices, ${col.length} column indices and ${value.length} values.`,
    );
  }
  checkEntryCount(value.length, name);
  checkIndices(row, rows, `${name}.row`);
  checkIndices(col, cols, `${name}.col`);
  if (value instanceof Float64Array) return;
  for (let k = 0; k < value.length; k++)
    if (typeof value[k] !== 'number') throw badEntry(name, row[k], col[k], value[k]);
}

function checkCompressedRows({ rows, cols, rowStart, col }: SparseMatrix, name: string): void {
  for (let i = 0, p = 0; i < rows; i++) {
    let valid = rowStart[i] === p && rowStart[i + 1] >= p;
    for (let previous = -1; valid && p < rowStart[i + 1]; previous = col[p++])
      valid = col[p] > previous && col[p] < cols;
    if (!valid)
      throw new InputError(`Row ${i} of ${name} is malformed: its columns must increase and be below ${cols}.`);
  }
}

/** The stored numbers of either class. */
export function valuesOf(A: Matrix): Float64Array {
  return A instanceof SparseMatrix ? A.value : A.data;
}

export function allFinite(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (values[k] - values[k] !== 0) return false;
  return true;
}

export function isMatrix(input: unknown): input is Matrix {
  return input instanceof DenseMatrix || input instanceof SparseMatrix;
}

export function isOperator(input: unknown): input is LinearOperator {
  const given = input as Partial<LinearOperator & MlMatrixLike> | null | undefined;
  return typeof given === 'object' && typeof given?.apply === 'function' && !given.get;
}

/** Converts an input, checking its form but not that its entries are finite. The two classes pass unchecked. */
export function asMatrix(input: MatrixInput, name: string = 'A'): Matrix {
  if (isMatrix(input)) return input;
  if (isArrayLike(input)) return fromRows(input, name, false, allocateNew);
  const given = (input ?? {}) as object;
  if (typeof given !== 'object') throw new InputError(`${name} must be a matrix, but is ${show(input)}.`);
  if ('columns' in given && 'get' in given) return fromMlMatrix(given as MlMatrixLike, name);
  if ('row' in given || 'col' in given || 'value' in given || 'data' in given) return fromFields(given, name);
  if (isOperator(input)) throw new InputError(`${name} is an operator, but its entries are needed here.`);
  if ('re' in given) throw new InputError(`${name} is complex, but must be real here.`);
  throw new InputError(
    `${name} must be an array of rows, triplets { rows, cols, row, col, value } or a matrix object, but is ${show(input)}.`,
  );
}

/** Triplets, or one of the classes after a structured clone has stripped its methods. */
function fromFields(given: object, name: string): Matrix {
  const { data } = given as Partial<DenseMatrix>;
  const { rows, cols, rowStart, col, value } = given as SparseMatrix;
  if (data instanceof Float64Array) return new DenseMatrix(rows, cols, data);
  if (rowStart instanceof Int32Array) return new SparseMatrix(rows, cols, rowStart, col, value);
  checkTriplets(given as Triplets, name);
  return fromTriplets(given as Triplets);
}

/**
 * Checks any matrix input and converts it: triplets to a `SparseMatrix`, rows and ml-matrix to a `DenseMatrix`.
 * One of the two classes is returned as it is. `name` is what an `InputError` calls the matrix.
 */
export function toMatrix(input: MatrixInput, name: string = 'A'): Matrix {
  if (isArrayLike(input)) return fromRows(input, name, true, allocateNew);
  const A = asMatrix(input, name);
  if (A instanceof SparseMatrix && A.rowStart === (input as SparseMatrix).rowStart) checkCompressedRows(A, name);
  if (allFinite(valuesOf(A))) return A;
  forEachEntry(A, (i, j, value) => {
    if (!Number.isFinite(value)) throw badEntry(name, i, j, value);
  });
  return A;
}

/** A checked matrix, or a caller's operator made safe to use. `isMatrix` tells which. */
export function toOperator(
  input: MatrixInput | LinearOperator,
  name: string,
  allocate: Allocate = allocateNew,
): Matrix | Operator {
  if (isArrayLike(input)) return fromRows(input, name, true, allocate);
  if (!isOperator(input)) return toMatrix(input, name);
  const { rows, cols, apply, applyTransposed } = input;
  checkDimensions(rows, cols, name);
  return {
    rows,
    cols,
    apply: toEvaluator(apply.bind(input), `${name}.apply`, rows),
    applyTransposed: applyTransposed
      ? toEvaluator(applyTransposed.bind(input), `${name}.applyTransposed`, cols)
      : undefined,
  };
}

/** Aᵀ as an operator. `user` names who needs it, in case the caller gave none. */
export function transposedOperator(A: Operator, user: string): Operator {
  if (!A.applyTransposed)
    throw new InputError(`${user} needs products with the transpose: give the operator applyTransposed.`);
  return { rows: A.cols, cols: A.rows, apply: A.applyTransposed.bind(A), applyTransposed: A.apply.bind(A) };
}
