import { InputError } from '@orthant/core';
import { show } from '@orthant/core/internal';
import { toDense } from '@orthant/linalg';
import { Source } from '../source';
import { formatReal } from '../text/numbers';
import { partsOf, type Writable } from '../writable';
import { DELIMITERS, type Delimiter } from './dialect';

export interface WriteDelimitedOptions {
  /** @defaultValue ',' */
  readonly delimiter?: Delimiter;
}

/** Delimited text, with no header, that reads back to the same bits. Complex entries are written as `1+2i`. */
export function writeDelimited(data: Writable, { delimiter = ',' }: WriteDelimitedOptions = {}): string {
  if (!DELIMITERS.includes(delimiter)) {
    throw new InputError(`delimiter must be one of ${DELIMITERS.map(show).join(', ')}, but is ${show(delimiter)}.`);
  }
  const parts = partsOf(data);
  const { rows, cols } = parts[0];
  if (rows * cols === 0) throw new InputError('Delimited text cannot hold an empty matrix. Use writeMatrixMarket.');
  new Source({ name: 'data' }).checkSize(rows, cols, rows * cols);
  const [re, im] = parts.map((A) => toDense(A).data);
  const cell = (p: number): string => {
    const real = formatReal(re[p]);
    if (im) return `${real}${formatReal(im[p]).replace(/^(?!-)/, '+')}i`;
    // A bare 0 in the corner could start pandas' column numbers, and 1.234 between semicolons could be thousands.
    if (p === 0 && real === '0') return '0.0';
    return delimiter === ';' && /\.\d{3}$/.test(real) ? `${real}0` : real;
  };
  const row = (i: number): string => Array.from({ length: cols }, (_, j) => cell(i * cols + j)).join(delimiter);
  return `${Array.from({ length: rows }, (_, i) => row(i)).join('\n')}\n`;
}
