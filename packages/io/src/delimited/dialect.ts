import { show } from '@orthant/core/internal';
import type { Source, TableOptions } from '../source';
import { Lines } from '../text/lines';

export type Delimiter = NonNullable<TableOptions['delimiter']>;

export const DELIMITERS: readonly Delimiter[] = [',', ';', '\t', '|', ' '];

/** Excel's way to declare the delimiter. */
export const DECLARATION: RegExp = /^"?sep=([,;\t|])"?[ ,;]*\n/i;

/** A line that is one number with a decimal comma just as well as two numbers. */
const PAIR: RegExp = /^\s*([-+\u2212]?\d+)(?:,(\d+)(?:e[-+]?\d+)?)?\s*$/i;

const SAMPLE_LINES: number = 20;

export function stripRemark(line: string): string {
  return line.includes('#') || line.includes('%') ? line.replace(/(?<=[\d.])\s+[#%] [^"]*$/, '') : line;
}

/** The last lines that have a digit, last first. Titles and headers are at the other end. */
function lastLines(text: string): string[] {
  const found: string[] = [];
  for (let end = text.length; end > 0 && found.length < SAMPLE_LINES;) {
    const start = text.lastIndexOf('\n', end - 1) + 1;
    const line = new Lines(text.slice(start, end)).nextContent();
    if (line !== undefined && /\d|inf|∞/i.test(line)) found.push(stripRemark(line));
    end = start - 1;
  }
  return found;
}

function delimiterOf(line: string): Delimiter {
  const bare = line.replace(/"[^"]*"|\[\d*,\d*\]/g, '0').replace(/(?<=\d) +([-+]) +(?=[\d.])/g, '$1');
  // Blanks between numbers; three digits after one blank may be a group of thousands instead.
  const hasGap = /[\d.](?: {2,}| (?!\d{3}(?!\d)))[-+\u2212]?\.?\d/.test(bare);
  const isLabelled = /^\s*[^\s\d+.\u2212-]/.test(bare);
  if (/;\s*\S/.test(bare)) return ';';
  if (bare.includes('|')) return '|';
  if (/,[ \t]|[ \t],/.test(bare) && !/\d,\d/.test(bare)) return ',';
  if (/\S *\t\s*\S/.test(bare)) return hasGap && !isLabelled ? ' ' : '\t';
  if (bare.includes(';') && !hasGap && !/,.*,/.test(bare)) return ';';
  if (!bare.includes(',')) return ' ';
  const isSpaced = /\d +[-+\u2212]?\d/.test(bare) && !/,\S*,|,\s|\d\.\d/.test(bare) && !isLabelled;
  return isSpaced || /^\s*"[^"]*" +[-\d]/.test(line) ? ' ' : ',';
}

/** Whether a file whose every line is like `1,5` is one column with decimal commas. */
function isDecimalColumn(text: string, source: Source, options: TableOptions, wantsVector: boolean): boolean {
  const lines = new Lines(text);
  let rows = 0;
  let pairs = 0;
  let firstLine = 0;
  let start = 0;
  let counts = true;
  let isPadded = false;
  for (let line = lines.nextContent(); line !== undefined; line = lines.nextContent()) {
    const match = PAIR.exec(stripRemark(line));
    if (!match) {
      if (rows > 0 ? !/^\s*(-?inf\w*)?\s*$/i.test(line) : /,(?! )/.test(line)) return false;
      continue;
    }
    if (rows === 0) [firstLine, start] = [lines.number, Number(match[1])];
    counts &&= Number(match[1]) === start + rows && (start === 0 || start === 1) && match[2] !== undefined;
    isPadded ||= /^0\d/.test(match[2] ?? '');
    rows++;
    if (match[2]) pairs++;
  }
  if (pairs === 0 || options.decimal === '.' || options.index) return false;
  if (options.decimal === ',' || isPadded) return true;
  const fix = 'Use decimal points, or set the option decimal.';
  if (wantsVector && rows > 1) {
    if (!counts) return true;
    throw source.error(
      `Each line may be a number with a decimal comma, or a row number and a value. ${fix}`,
      firstLine,
    );
  }
  if (pairs === rows)
    source.note('Read the comma as a delimiter between two columns, not as a decimal comma.', firstLine);
  return false;
}

export function detectDelimiter(text: string, source: Source, options: TableOptions, wantsVector: boolean): Delimiter {
  const declared = options.delimiter ?? (DECLARATION.exec(text)?.[1] as Delimiter | undefined);
  if (declared !== undefined) {
    if (DELIMITERS.includes(declared)) return declared;
    throw source.error(`The option delimiter must be one of ${DELIMITERS.map(show).join(', ')}.`);
  }
  const sample = lastLines(text).map((line) => line.slice(0, 2000));
  const numeric = sample.filter((line) => !/\p{L}{3}/u.test(line.replace(/inf(inity)?/gi, '')));
  const votes = (numeric.length > 0 ? numeric : sample).filter((line) => /\S[\s,;|]+\S/.test(line)).map(delimiterOf);
  const support = (delimiter: Delimiter): number => votes.filter((vote) => vote === delimiter).length;
  const winner = votes.reduce((best, vote) => (support(vote) > support(best) ? vote : best), votes[0]);
  // One column: only a trailing or leading delimiter can show.
  if (winner === undefined) return DELIMITERS.find((mark) => mark !== ' ' && sample[0]?.includes(mark)) ?? ' ';
  return winner === ',' && isDecimalColumn(text, source, options, wantsVector) ? ';' : winner;
}
