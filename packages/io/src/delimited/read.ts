import { show } from '@orthant/core/internal';
import { count, type AnyMatrix, type Source, type TableOptions } from '../source';
import { Entries } from '../text/entries';
import { checkEnding } from '../text/lines';
import { whyNotNumber } from '../text/numbers';
import { DecimalMarks } from './decimals';
import { detectDelimiter } from './dialect';
import { countsFrom, hasNumberedHeader, hasNumberedIndex, isHeading, isName, isNumber, type Survey } from './headings';
import { Rows, type Row } from './rows';

/** Rows looked at to find where the numbers start; titles and headers must fit in them. */
const LOOKAHEAD: number = 100;

/** Where the numbers are. */
interface Layout {
  /** Position of the first row of numbers among the rows looked at. */
  readonly top: number;
  /** Empty columns at the left. */
  readonly margin: number;
  /** Whether the column after the margin names the rows. */
  readonly isLabelled: boolean;
}

function firstFilled({ cells }: Row): number {
  return cells.findIndex((cell) => cell !== '');
}

function findLayout(head: Row[], atBlanks: boolean, source: Source, options: TableOptions): Layout {
  const margin = Math.min(...head.slice(-3).map(firstFilled));
  const body = head.filter(({ cells }) => isNumber(cells[cells.length - 1]) || isNumber(cells[margin + 1] ?? ''));
  const model = body.slice(-2);
  const width = model[0]?.cells.length ?? 1;
  const hasNames = model.length === 2 && width > margin + 1 && model.every(({ cells }) => isName(cells[margin] ?? ''));
  const isData = ({ cells }: Row): boolean =>
    hasNames && cells.length === width && isName(cells[margin]) && cells.slice(margin + 1).some(isNumber);

  let top = 0;
  if (options.header !== false) {
    while (top < head.length && !isData(head[top]) && isHeading(head[top], width, atBlanks)) top++;
  }
  if (options.header && (top === 0 || head[top - 1].cells.length < width - 1)) top++;
  if (top >= head.length)
    throw source.error(`No rows of numbers were found; the text starts ${show(head[0].text)}.`, head[0].line);

  // An empty corner above a full row marks an index column. Over numbered columns it could be a hole, unless the
  // rows are named or numbered too.
  const { cells } = head[top];
  const labels = head.slice(top + 1).map((row) => row.cells[margin] ?? '');
  const isNumbered = (start: number): boolean =>
    countsFrom(cells.slice(margin + 1), start) && (hasNames || (countsFrom(labels, start) && labels.length > 1));
  if (options.header === undefined && cells[margin] === '' && (isNumbered(0) || isNumbered(1))) top++;
  const above = head[top - 1];
  const hasCorner = above?.cells[margin] === '' && above.cells.length === width && firstFilled(above) === margin + 1;
  return { top, margin, isLabelled: options.index ?? (hasCorner || hasNames) };
}

function checkWidth(row: Row, first: Row, source: Source): void {
  const found = row.cells.length;
  const expected = first.cells.length;
  if (found === expected) return;
  const [short, long] = found < expected ? [row, first] : [first, row];
  if (short.span >= long.cells.length)
    throw source.error(`Column ${short.cells.length + 1} ${whyNotNumber('')}`, short.line);
  const hint = /^[-\d]+,\d+$/.test(long.text) ? ' If its commas are decimal commas, set the option decimal.' : '';
  const cause = `The row has ${count(found, 'entry', 'entries')}, but the row on line ${first.line} has ${expected}.`;
  throw source.error(`${cause} Is an entry missing, or the file cut short?${hint}`, row.line);
}

/** Reads a table of numbers, with whatever titles, header and index column surround it. */
export function readDelimited(text: string, source: Source, options: TableOptions, wantsVector: boolean): AnyMatrix {
  const delimiter = detectDelimiter(text, source, options, wantsVector);
  const atBlanks = delimiter === ' ';
  const reader = new Rows(text, delimiter, source);
  const nextFilled = (): Row | undefined => {
    let row = reader.next();
    for (; row?.cells.length === 0; row = reader.next()) {
      if (row.text.trim() === '""') throw source.error(`Column 1 ${whyNotNumber('')}`, row.line);
      source.note('Skipped a row of empty cells.', row.line);
    }
    return row;
  };
  const head: Row[] = [];
  for (let row; head.length < LOOKAHEAD && (row = nextFilled());) head.push(row);
  if (head.length === 0) throw source.error('The file holds no numbers.');

  const { top, margin, isLabelled } = findLayout(head, atBlanks, source, options);
  const heading = top > 0 ? head[top - 1] : undefined;
  const first = head[top];
  const left = margin + (isLabelled ? 1 : 0);
  const width = first.cells.length;
  if (heading && heading.cells.length > width && heading.cells.length <= first.span) checkWidth(heading, first, source);
  if (/^\s*[\d.e+-]+ +\*\s*$/.test(first.text)) {
    throw source.error(
      "This is MATLAB's rounded display, with a common factor. Export the matrix with writematrix.",
      first.line,
    );
  }

  const entries = new Entries(source);
  const marks = new DecimalMarks(source, delimiter, options);
  let countStart = ['0', '1'].includes(first.cells[left]) ? Number(first.cells[left]) : undefined;
  let rows = 0;
  let hasIntegers = false;
  let hasPointZero = false;
  let previousLine = first.line;
  for (let row: Row | undefined = first; row; row = head[top + ++rows] ?? nextFilled()) {
    const { cells, line } = row;
    if (width === 1 && line > previousLine + 1)
      source.note('Skipped a blank or comment line within the column.', line - 1);
    previousLine = line;
    for (let j = 0; j < margin; j++) {
      if (cells[j]) throw source.error(`Column ${j + 1} is filled here, but empty in other rows.`, line);
    }
    for (let j = left; j < cells.length; j++) {
      const cell = cells[j];
      entries.add(marks.normalize(cell, line, j + 1), line, j + 1, cell);
      if (hasIntegers || rows === 0 || (j === left && countStart !== undefined && width > left + 1)) continue;
      hasIntegers = /^-?\d+$/.test(cell);
      hasPointZero ||= /[.,]0$/.test(cell);
    }
    checkWidth(row, first, source);
    if (countStart !== undefined && cells[left] !== String(countStart + rows)) countStart = undefined;
    // Names in one row and a number in another mean damage, unless an empty corner marks the column as an index.
    if (isLabelled && heading?.cells[margin] !== '' && !options.index && !isName(cells[margin])) {
      throw source.error(`Column ${margin + 1} is ${show(cells[margin])} here, but holds text in other rows.`, line);
    }
  }
  marks.check();
  checkEnding(text, source);

  const cols = width - left;
  if (cols < 1) throw source.error('The rows hold no numbers beside their labels.', first.line);
  const survey: Survey = { heading, first, rows, cols, countStart, hasIntegers, hasPointZero, atBlanks };
  const dropsRow = !isLabelled && hasNumberedHeader(survey, source, options);
  const dropsColumn = !isLabelled && !dropsRow && hasNumberedIndex(survey, source, options, wantsVector);
  for (const row of head.slice(0, dropsRow ? top + 1 : top)) {
    source.note(`Skipped ${show(row.text.trim())} as a title or header.`, row.line);
  }
  if (first.span > width) source.note(`Skipped the empty cells after column ${width}.`, first.line);
  if (margin > 0) source.note(`Skipped ${count(margin, 'empty column')} at the left.`, first.line);
  if (isLabelled || dropsColumn) source.note('Skipped the first column as an index of the rows.', first.line);
  return entries.toMatrix(rows, cols, dropsRow ? 1 : 0, dropsColumn ? 1 : 0);
}
