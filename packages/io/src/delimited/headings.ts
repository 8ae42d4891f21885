import { show } from '@orthant/core/internal';
import type { Source, TableOptions } from '../source';
import { isMissing, parseComplex, parseReal } from '../text/numbers';
import type { Row } from './rows';

export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseReal(cell.replace(',', '.'))) || parseComplex(cell) !== undefined;
}

/** Text that is neither a number, nor a missing value, nor a number with a slip in it. */
export function isName(cell: string): boolean {
  if (cell === '' || isNumber(cell) || isMissing(cell)) return false;
  if (/^\[\d*,\d*\]$/.test(cell)) return true;
  if (/^[^\p{L}]*\d|^[lIO][.,]\d/u.test(cell)) return /\p{L}{3}/u.test(cell) && /\s|^\D/.test(cell);
  return /\p{L}|^[-=_*#]{3,}$|^#$/u.test(cell);
}

/** Whether a line above the numbers is a title or a header, as against a damaged row of a table `width` wide. */
export function isHeading({ cells }: Row, width: number, atBlanks: boolean): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const names = filled.filter(isName).length;
  if (names === filled.length) return true;
  if (!isName(filled[0])) return false;
  if (!filled.some((cell) => isNumber(cell) || isMissing(cell))) return true;
  if (atBlanks)
    return cells.length === width
      ? 2 * names > width
      : 2 * names >= cells.length || names > 1 || /[:=]$/.test(cells[1]);
  return cells.length !== width && (2 * names >= filled.length || filled[0].length > 3);
}

export function countsFrom(cells: readonly string[], start: number): boolean {
  return cells.every((cell, k) => cell === String(start + k));
}

/** What was seen of a table whose first row and first column may turn out to be labels. */
export interface Survey {
  readonly heading: Row | undefined;
  readonly first: Row;
  readonly rows: number;
  readonly cols: number;
  /** 0 or 1 if the first column counts up from there. */
  readonly countStart: number | undefined;
  /** Whether any cell outside the first row and column is a bare integer; and whether any is written like 4.0. */
  readonly hasIntegers: boolean;
  readonly hasPointZero: boolean;
  readonly atBlanks: boolean;
}

/** Whether the first row is the 0, 1, 2, … that pandas writes for unnamed columns. */
export function hasNumberedHeader(survey: Survey, source: Source, options: TableOptions): boolean {
  const { heading, first, rows, cols, hasIntegers, hasPointZero, atBlanks } = survey;
  if (options.header !== undefined || heading?.cells.length === cols || rows === 1) return false;
  if (!countsFrom(first.cells, 0) || (atBlanks && cols > 1 && hasIntegers)) return false;
  // pandas writes a whole float as 4.0, so among such numbers bare integers are labels.
  const standsOut = hasPointZero && !hasIntegers;
  if (standsOut && cols > 1 && rows !== cols) return true;
  if (standsOut || (cols > 1 && rows !== cols)) {
    const cause = `The first row, ${show(first.text)}, may be data or the column numbers that pandas writes.`;
    throw source.error(`${cause} Delete it, write its 0 as 0.0 if it is data, or set the option header.`, first.line);
  }
  if (cols > 2 || !hasIntegers)
    source.note('Read the first row as data, though it could be column numbers.', first.line);
  return false;
}

/** Whether a first column of numbers only numbers the rows. */
export function hasNumberedIndex(survey: Survey, source: Source, options: TableOptions, wantsVector: boolean): boolean {
  const { heading, first, rows, cols, countStart, hasIntegers } = survey;
  if (options.index !== undefined || cols === 1) return false;
  const names = heading?.cells ?? [];
  // R quotes its row names and nothing else.
  if (/^\s*"\d+"[^"]+$/.test(first.text) && (countStart === 1 || names.length === cols - 1)) return true;
  if (names.length === cols && /^(unnamed: 0|index|idx|id|row\.?(names)?)$/i.test(names[0])) return true;
  if (countStart === undefined) return false;
  if (names.length === cols && (/^(i|#|n[or]\.?)$/i.test(names[0]) || (wantsVector && cols === 2 && rows > 1)))
    return true;
  const isShort = names.length === cols - 1;
  if (isShort && names.every((name, k) => name === `V${k + 1}` || name === `X${k + 1}`)) return true;
  if (rows === 1) return false;
  const isLikely =
    countStart === 0 ? cols === rows + 1 || (!hasIntegers && rows > 2) : rows > 2 && cols === rows + 1 && !hasIntegers;
  if (rows !== cols && ((isShort && cols > 2) || (isLikely && (countStart === 0 || heading)))) {
    const cause = `The first column counts up from ${countStart}, and may be data or row numbers.`;
    throw source.error(
      `${cause} Delete it, write its first entry as ${countStart}.0 if it is data, or set the option index.`,
      first.line,
    );
  }
  if (rows > 2) source.note('Read the first column as data, though it could be row numbers.', first.line);
  return false;
}
