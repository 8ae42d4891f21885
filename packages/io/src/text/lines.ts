import { show } from '@orthant/core/internal';
import type { Source } from '../source';

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let p = text.indexOf('\n'); p >= 0 && p < offset; p = text.indexOf('\n', p + 1)) line++;
  return line;
}

/** A comment starts with #, % or //. A spreadsheet's error value, such as #N/A, is no comment. */
export function isComment(line: string): boolean {
  return /^\s*(?:%|\/\/|"# |#(?!N\/A|NV\b|NAME\?|[A-Z/0]+!|#+[,;\t]\s*[-\d]))/.test(line);
}

/** Walks through a text without holding all its lines at once. */
export class Lines {
  /** The number of the line last returned. */
  number: number = 0;
  private offset: number = 0;

  constructor(private readonly text: string) {}

  /** Characters not yet read. */
  get remaining(): number {
    return Math.max(0, this.text.length - this.offset);
  }

  next(): string | undefined {
    const { text, offset } = this;
    if (offset >= text.length) return undefined;
    const found = text.indexOf('\n', offset);
    const end = found < 0 ? text.length : found;
    this.offset = end + 1;
    this.number++;
    return text.slice(offset, end);
  }

  /** The next line that is neither blank nor a comment. */
  nextContent(): string | undefined {
    for (let line = this.next(); line !== undefined; line = this.next()) {
      const first = line.charCodeAt(0);
      if ((first >= 48 && first <= 57) || first === 45 || (/\S/.test(line) && !isComment(line))) return line;
    }
    return undefined;
  }
}

/** The runs of characters between blanks. */
export function words(line: string): string[] {
  const found: string[] = [];
  for (let p = 0, start = 0; p <= line.length; p++) {
    const code = p < line.length ? line.charCodeAt(p) : 32;
    if (code > 32 && code !== 160) continue;
    if (p > start) found.push(line.slice(start, p));
    start = p + 1;
  }
  return found;
}

/**
 * A file cut inside its last number still parses. The cut shows if the numbers before it share a fixed format;
 * otherwise the missing line end is the only sign, and is reported.
 */
export function checkEnding(text: string, source: Source): void {
  if (!/[\d.]/.test(text[text.length - 1]) || !text.includes('\n')) return;
  const line = lineAt(text, text.length);
  const ends = text.slice(-20_000).split('\n').slice(1).slice(-9);
  const [last, ...earlier] = ends
    .map(
      (end) =>
        end
          .trim()
          .split(/[\s,;]+/)
          .at(-1) ?? '',
    )
    .reverse();
  const tail = (number: string): string => (/\.\d+(e[-+]\d+)?$/i.exec(number)?.[0] ?? '').replace(/[\d+-]/g, '0');
  const format = tail(earlier[0] ?? '');
  const isFixed = earlier.length >= (/e/i.test(format) ? 2 : 8) && format.length > 4 && format.length !== 17;
  const isPadded = earlier.some((number) => /0(e|$)/i.test(number));
  if (isFixed && isPadded && earlier.every((number) => tail(number) === format) && tail(last).length < format.length) {
    throw source.error(`The file seems cut short: it ends in ${show(last)}, shorter than the numbers above.`, line);
  }
  source.note('The last line has no line end. If the file was cut short, its last number may be incomplete.', line);
}
