import { DenseMatrix } from '@orthant/linalg';
import type { AnyMatrix, Source } from '../source';
import { parseComplex, parseReal, whyNotNumber } from './numbers';

function doubled(values: Float64Array): Float64Array {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}

/** Builds the real part and, if there is one, the imaginary part in the same way. */
export function fromParts<Part, Built>(
  re: Part,
  im: Part | undefined,
  build: (part: Part, isImaginary: boolean) => Built,
): Built | { re: Built; im: Built } {
  return im === undefined ? build(re, false) : { re: build(re, false), im: build(im, true) };
}

/** A growing list of numbers, which turns complex at the first complex one. */
export class Entries {
  length: number = 0;
  re: Float64Array = new Float64Array(64);
  im: Float64Array | undefined;

  constructor(private readonly source: Source) {}

  /** Appends the number that `text` spells. A message quotes `written`, the text as the file has it. */
  add(text: string, line: number, column: number, written: string = text): void {
    if (this.length === this.re.length) {
      this.source.checkSize(0, 0, this.length, line);
      this.re = doubled(this.re);
      this.im &&= doubled(this.im);
    }
    let value = parseReal(text);
    if (Number.isNaN(value)) {
      const parts = parseComplex(text);
      if (!parts) throw this.source.error(`Column ${column} ${whyNotNumber(written)}`, line);
      value = parts[0];
      (this.im ??= new Float64Array(this.re.length))[this.length] = parts[1];
    }
    this.re[this.length++] = value;
  }

  /** The matrix whose rows were added in turn, less its first `top` rows and `left` columns. */
  toMatrix(rows: number, cols: number, top: number = 0, left: number = 0): AnyMatrix {
    this.source.checkSize(rows - top, cols - left, (rows - top) * (cols - left));
    return fromParts(this.re, this.im, (values) => {
      const A = new DenseMatrix(rows - top, cols - left);
      for (let i = top, p = 0; i < rows; i++) for (let j = left; j < cols; j++) A.data[p++] = values[i * cols + j];
      return A;
    });
  }
}
