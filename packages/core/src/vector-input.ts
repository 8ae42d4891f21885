import { InputError, show } from './errors';
import { limits } from './limits';
import { allocateNew, type Allocate } from './scratch';

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === 'object' && value !== null && Number.isInteger((value as ArrayLike<unknown>).length);
}

interface AnyMatrix {
  readonly rows?: number;
  readonly cols?: number;
  readonly columns?: number;
  toArray?(): number[][];
  to1DArray?(): number[];
}

/** The entries of a matrix object with one row or one column, which is how files and ml-matrix hold vectors. */
function entriesOfLine(input: unknown, name: string): ArrayLike<unknown> {
  const matrix = (input ?? {}) as AnyMatrix;
  if (!matrix.toArray && !matrix.to1DArray) {
    throw new InputError(`${name} must be an array of numbers, but is ${show(input)}.`);
  }
  const cols = matrix.cols ?? matrix.columns;
  if (matrix.rows !== 1 && cols !== 1) {
    throw new InputError(`${name} must be a vector, but is a ${matrix.rows} by ${cols} matrix.`);
  }
  return matrix.to1DArray?.() ?? matrix.toArray?.().flat() ?? [];
}

/** A checked copy of a vector input. Entries must be finite, or with `infinite` set, anything but NaN. */
export function toVector(
  input: unknown,
  name: string,
  length?: number,
  infinite: boolean = false,
  allocate: Allocate = allocateNew,
): Float64Array {
  const source = isArrayLike(input) ? input : entriesOfLine(input, name);
  const count = source.length;
  if (length !== undefined && count !== length) {
    throw new InputError(`${name} must have ${length} ${length === 1 ? 'entry' : 'entries'}, but has ${count}.`);
  }
  if (count < 0 || count > limits.dimension) {
    throw new InputError(`${name} has ${count} entries; the limit is ${limits.dimension}.`);
  }
  const vector = allocate(count);
  for (let i = 0; i < count; i++) {
    const value = source[i];
    if (typeof value !== 'number' || (value - value !== 0 && !(infinite && value === value))) {
      throw new InputError(`${name}[${i}] must be a ${infinite ? '' : 'finite '}number, but is ${show(value)}.`);
    }
    vector[i] = value;
  }
  return vector;
}

/** Whether an optional field is left out: missing, null, or without rows. */
export function isAbsent(input: unknown): boolean {
  return input == null || (input as ArrayLike<unknown>).length === 0 || (input as AnyMatrix).rows === 0;
}

/** An optional vector of known length, with every entry `fill` when it is left out. */
export function toVectorOr(
  input: unknown,
  name: string,
  length: number,
  fill: number,
  allocate: Allocate = allocateNew,
): Float64Array {
  if (!isAbsent(input)) return toVector(input, name, length, !Number.isFinite(fill), allocate);
  return fill === 0 ? allocate(length) : allocate(length).fill(fill);
}
