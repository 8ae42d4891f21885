import Papa from 'papaparse';
import type { Source } from '../source';
import { Lines, words } from '../text/lines';
import { DECLARATION, stripRemark, type Delimiter } from './dialect';

export interface Row {
  /** Trimmed and unquoted, without the empty ones at the end. */
  readonly cells: string[];
  /** Cells, counting the empty ones at the end. */
  readonly span: number;
  readonly text: string;
  readonly line: number;
}

/** Lines that one quoted header cell may run over. */
const MAX_CELL_LINES: number = 20;

/** Splits delimited text into rows, passing over comments and blank lines. */
export class Rows {
  private readonly lines: Lines;
  private readonly parser: Papa.Parser;

  constructor(
    text: string,
    private readonly delimiter: Delimiter,
    private readonly source: Source,
  ) {
    this.lines = new Lines(text);
    this.parser = new Papa.Parser({ delimiter, newline: '\n' });
    if (DECLARATION.test(text)) this.lines.next();
  }

  next(): Row | undefined {
    const content = this.lines.nextContent();
    if (content === undefined) return undefined;
    const text = stripRemark(content);
    const line = this.lines.number;
    const cells = this.delimiter === ' ' ? this.splitAtBlanks(text, line) : this.splitAtDelimiter(text, line);
    const span = cells.length;
    while (cells.length > 0 && cells[cells.length - 1] === '') cells.pop();
    return { cells, span, text, line };
  }

  private splitAtBlanks(text: string, line: number): string[] {
    // A no-break space before three digits, or any one space in "1 234,5", may group thousands.
    if (/^\s*-?\d{1,3}( \d{3})+,\d+\s*$|\d[\u00a0\u202f]\d{3}(?!\d)/.test(text)) {
      throw this.source.error(
        'A space here may be a thousands separator. Remove it, or use semicolons between columns.',
        line,
      );
    }
    const bare = text.endsWith(';') ? text.slice(0, -1) : text;
    if (!bare.includes('"')) return words(bare);
    return (bare.match(/"[^"]*"(?!\S)|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1').trim());
  }

  private splitAtDelimiter(first: string, line: number): string[] {
    const hasQuotes = first.includes('"');
    let text = hasQuotes ? first.replace(/(^|[,;|\t]) +"/g, '$1"').trimEnd() : first;
    for (let joined = 0; ; joined++) {
      const { data, errors } = this.parser.parse(text, 0, false) as Papa.ParseResult<string[]>;
      if (errors.length === 0) {
        const cells = data[0];
        for (let j = 0; j < cells.length; j++) cells[j] = cells[j].trim();
        return cells;
      }
      const more = errors[0].code === 'MissingQuotes' && joined < MAX_CELL_LINES ? this.lines.next() : undefined;
      if (more === undefined) throw this.source.error('A quotation mark is misplaced or never closed.', line);
      text += `\n${more}`;
    }
  }
}
