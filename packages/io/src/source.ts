import { InputError, limits, type Complex } from '@orthant/core';
import type { Matrix } from '@orthant/linalg';

/** What a file holds: its text or, better, its bytes, from which the encoding can be told. */
export type FileContent = string | ArrayBuffer | ArrayBufferView;

export interface ReadOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** Told of whatever was skipped or settled: a title, a header, an index column, a decimal comma. */
  readonly onNote?: (note: string) => void;
}

/** Settles what delimited text leaves open. Each is detected when left out; other formats ignore them. */
export interface TableOptions extends ReadOptions {
  /** A space stands for any run of blanks. */
  readonly delimiter?: ',' | ';' | '\t' | '|' | ' ';
  readonly decimal?: '.' | ',';
  /** Whether the first row names the columns. */
  readonly header?: boolean;
  /** Whether the first column names the rows. */
  readonly index?: boolean;
}

export type AnyMatrix = Matrix | Complex<Matrix>;

/** The file being read, as messages name it. */
export class Source {
  constructor(private readonly options: ReadOptions) {}

  error(cause: string, line?: number): InputError {
    return new InputError(this.locate(cause, line));
  }

  note(remark: string, line?: number): void {
    this.options.onNote?.(this.locate(remark, line));
  }

  /** Runs a check from another package, and puts the file's name on its complaint. */
  checking<Value>(check: () => Value, line?: number): Value {
    try {
      return check();
    } catch (error) {
      throw error instanceof InputError ? this.error(error.message, line) : error;
    }
  }

  checkSize(rows: number, cols: number, entries: number, line?: number): void {
    if (Math.max(rows, cols) > limits.dimension) {
      throw this.error(`The matrix is ${rows} by ${cols}; the limit is ${limits.dimension} rows or columns.`, line);
    }
    if (entries > limits.entries) {
      throw this.error(`The matrix has ${entries} entries; the limit is ${limits.entries}.`, line);
    }
  }

  private locate(message: string, line?: number): string {
    return `${this.options.name ?? 'input'}${line === undefined ? '' : `, line ${line}`}: ${message}`;
  }
}

export function count(number: number, one: string, many: string = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}
