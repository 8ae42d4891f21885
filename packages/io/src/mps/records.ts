// The lines of an MPS file: comments, the headings of sections, and records in free or fixed format.
import { show } from '@orthant/core/internal';
import type { InputError } from '@orthant/core';
import type { Source } from '../source';
import { Lines, words } from '../text/lines';
import { parseReal, whyNotNumber } from '../text/numbers';

/** Far above two names of the 255 characters that other programs allow. */
const MAX_LINE_LENGTH: number = 10_000;
/** HiGHS and CPLEX take a limit of this size to mean that there is none. */
export const NO_LIMIT: number = 1e20;
/** The six fields of the fixed format. What stands between them must be blank, and what follows is a remark. */
const FIXED_FIELDS: RegExp = /^ (.{2}) (.{8}) {2}(.{8}) {2}(.{12}) {3}(.{8}) {2}(.{12}) /;
const FIXED_WIDTH: number = 62;

/** Whether the text opens as an MPS file does. */
export function isMps(text: string): boolean {
  const lines = new Lines(text);
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (/^\s*[^\s*]/.test(line)) return /^\s*(NAME|OBJSENSE|OBJNAME|ROWS)(\s|$)/i.test(line);
  }
  return false;
}

/** A place in an MPS file. */
export class Records {
  readonly notes: [remark: string, line?: number][] = [];
  /** The line last read, and its words. */
  text: string = '';
  words: string[] = [];
  private readonly lines: Lines;

  constructor(
    text: string,
    readonly source: Source,
    private readonly isFixed: boolean,
  ) {
    this.lines = new Lines(text);
  }

  get line(): number {
    return this.lines.number;
  }

  get isAtEnd(): boolean {
    return this.lines.remaining === 0;
  }

  /** Moves to the next line that is neither blank nor a comment, if there is one. */
  advance(): boolean {
    for (let text = this.lines.next(); text !== undefined; text = this.lines.next()) {
      if (text[0] === '*') continue;
      if (text.length > MAX_LINE_LENGTH)
        throw this.error(`The line has ${text.length} characters; the limit is ${MAX_LINE_LENGTH}.`);
      this.text = text;
      this.words = words(text);
      if (this.words.length > 0 && this.words[0] !== '*') return true;
    }
    return false;
  }

  /** The fields of the record that are not blank. Only in fixed format may one hold a blank. */
  fields(): string[] {
    if (!this.isFixed) return this.words;
    const match = FIXED_FIELDS.exec(this.text.padEnd(FIXED_WIDTH));
    if (!match) throw this.error('The fields must start in columns 2, 5, 15, 25, 40 and 50, as in the lines above.');
    return match
      .slice(1)
      .map((field) => field.trim())
      .filter(Boolean);
  }

  /** A bound, a right-hand side or a range, which may be infinite. */
  limit(field: string): number {
    const value = parseReal(field);
    if (Number.isNaN(value)) throw this.error(`The value ${whyNotNumber(field)}`);
    return Math.abs(value) >= NO_LIMIT ? value * Infinity : value;
  }

  coefficient(field: string): number {
    const value = parseReal(field);
    if (Number.isFinite(value)) return value;
    throw this.error(`The value ${Number.isNaN(value) ? whyNotNumber(field) : `must be finite, but is ${field}.`}`);
  }

  error(cause: string): InputError {
    return this.source.error(cause, this.line);
  }

  /** The complaint about a record with too few or too many fields. */
  expected(shape: string): InputError {
    const cut = this.isAtEnd ? ' The file seems cut short.' : '';
    return this.error(`Expected ${shape}, but found ${show(this.words.join(' '))}.${cut}`);
  }

  /** Notes wait until the file has been read, since the other format may have to be tried. */
  note(remark: string): void {
    this.notes.push([remark, this.line]);
  }
}
