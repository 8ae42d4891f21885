import { InputError, limits } from '@orthant/core';
import { show, toVector } from '@orthant/core/internal';

export interface Shape {
  readonly rows: number;
  readonly cols: number;
}

export function checkDimensions(rows: unknown, cols: unknown, name: string): void {
  for (const size of [rows, cols]) {
    if (Number.isInteger(size) && (size as number) >= 0 && (size as number) <= limits.dimension) continue;
    throw new InputError(
      `${name} is ${show(rows)} by ${show(cols)}: rows and cols must be whole numbers from 0 to ${limits.dimension}.`,
    );
  }
}

export function checkEntryCount(entries: number, name: string): void {
  if (entries > limits.entries) throw new InputError(`${name} has ${entries} entries; the limit is ${limits.entries}.`);
}

export function checkShape(A: Shape, name: string, rows: number, cols: number): void {
  if (A.rows === rows && A.cols === cols) return;
  throw new InputError(`${name} must be ${rows} by ${cols}, but is ${A.rows} by ${A.cols}.`);
}

export function checkSquare(A: Shape, name: string): void {
  if (A.rows !== A.cols) throw new InputError(`${name} must be square, but is ${A.rows} by ${A.cols}.`);
}

export function checkPosition({ rows, cols }: Shape, i: number, j: number): void {
  if (Number.isInteger(i) && Number.isInteger(j) && i >= 0 && j >= 0 && i < rows && j < cols) return;
  throw new InputError(`Position (${i}, ${j}) lies outside the ${rows} by ${cols} matrix.`);
}

/** The vector in a product: used as it is if it has the right type and length, and is not also the output. */
export function operand(x: ArrayLike<number>, length: number, out: Float64Array, outLength: number): Float64Array {
  if (out.length !== outLength) throw new InputError(`out must have ${outLength} entries, but has ${out.length}.`);
  if (!(x instanceof Float64Array) || x.length !== length) return toVector(x, 'x', length);
  return x === out ? x.slice() : x;
}
