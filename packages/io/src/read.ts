import type { Complex } from '@orthant/core';
import { toDense } from '@orthant/linalg';
import { readDelimited } from './delimited/read';
import { isBracketed, readBracketed } from './formats/bracketed';
import { isMatrixMarket, readMatrixMarket } from './formats/matrix-market';
import { isNpy, readNpy } from './formats/npy';
import { isOctaveText, readOctaveText } from './formats/octave';
import { matrixFromJson } from './json/fields';
import { parseJson } from './json/parse';
import { Source, type AnyMatrix, type FileContent, type TableOptions } from './source';
import { decode, toBytes } from './text/decode';
import { fromParts } from './text/entries';
import { Lines } from './text/lines';

function read(content: FileContent, source: Source, options: TableOptions, wantsVector: boolean): AnyMatrix {
  if (typeof content !== 'string' && isNpy(toBytes(content))) return readNpy(toBytes(content), source);
  const text = decode(content, source);
  if (isMatrixMarket(text)) return readMatrixMarket(text, source);
  if (isOctaveText(text)) return readOctaveText(text, source);
  const first = new Lines(text).nextContent() ?? '';
  if (/^\s*\{\s*("|'|\}|\/\/|$)/.test(first)) {
    const { value } = parseJson(text, source);
    return source.checking(() => matrixFromJson(value, 'matrix'));
  }
  if (isBracketed(text)) return readBracketed(text, source, wantsVector);
  return readDelimited(text, source, options, wantsVector);
}

/**
 * Reads a matrix from Matrix Market, delimited text, NumPy .npy, JSON, Octave text or bracketed text, telling the
 * format from the content. Formats that list positions give a `SparseMatrix`, the others a `DenseMatrix`, and complex
 * data gives `{ re, im }`. A damaged or ambiguous file throws an `InputError` with the file, the line and the cause.
 */
export function readMatrix(content: FileContent, options: TableOptions = {}): AnyMatrix {
  return read(content, new Source(options), options, false);
}

/** Reads one row or one column, from any format that `readMatrix` takes. Entries may be infinite. */
export function readVector(content: FileContent, options: TableOptions = {}): Float64Array | Complex<Float64Array> {
  const source = new Source(options);
  const matrix = read(content, source, options, true);
  const [re, im] = 're' in matrix ? [matrix.re, matrix.im] : [matrix];
  if (Math.min(re.rows, re.cols) > 1) {
    throw source.error(`A vector must be one row or one column, but the file holds a ${re.rows} by ${re.cols} matrix.`);
  }
  return fromParts(re, im, (part) => toDense(part).data);
}
