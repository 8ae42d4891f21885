import { nearestName, show } from '@orthant/core/internal';
import { DenseMatrix } from '@orthant/linalg';
import { SparseBuilder } from '@orthant/linalg/internal';
import { count, type AnyMatrix, type Source } from '../source';
import { fromParts } from '../text/entries';
import { checkEnding, lineAt, Lines, words } from '../text/lines';
import { parseReal, whyNotNumber } from '../text/numbers';

const BANNER: RegExp = /^[ \t"]*(?:%{1,2}[ \t]*Matrix[ \t]?Market[ \t,;]+(?=matrix|vector)|%%MatrixMarket)(.*)$/im;

/** Numbers in one value of each field. */
const fields: Readonly<Record<string, number>> = {
  real: 1,
  double: 1,
  integer: 1,
  'unsigned-integer': 1,
  complex: 2,
  pattern: 0,
};

/** The factors that take the real and imaginary parts of an entry to those of its mirror image. */
const mirrors: Readonly<Record<string, readonly number[] | undefined>> = {
  general: undefined,
  symmetric: [1, 1],
  'skew-symmetric': [-1, -1],
  hermitian: [1, -1],
};

interface Header {
  readonly isSparse: boolean;
  readonly field: string;
  readonly symmetry: string;
  readonly rows: number;
  readonly cols: number;
  /** Lines of data that follow. */
  readonly entries: number;
}

function findBanner(text: string): RegExpExecArray | null {
  return BANNER.exec(text.slice(0, 65_536));
}

export function isMatrixMarket(text: string): boolean {
  return findBanner(text) !== null;
}

function readBanner(text: string, lines: Lines, source: Source): string[] {
  const banner = findBanner(text) as RegExpExecArray;
  const line = lineAt(text, banner.index);
  while (lines.number < line - 1) {
    if (lines.next()?.trim()) source.note('Skipped a line above the banner.', lines.number);
  }
  lines.next();
  const given = words(banner[1].toLowerCase().replace(/[,;"]/g, ' '));
  const choices = [['matrix'], ['coordinate', 'array'], Object.keys(fields), Object.keys(mirrors)];
  choices.forEach((names, k) => {
    if (names.includes(given[k])) return;
    const cause = given[k] ? `has ${show(given[k])} (is it '${nearestName(given[k], names)}'?)` : 'ends';
    throw source.error(`The Matrix Market banner ${cause} where it needs ${names.join(' or ')}.`, line);
  });
  if (given[1] === 'array' && given[2] === 'pattern') throw source.error('An array cannot be a pattern.', line);
  return given;
}

function readHeader(text: string, lines: Lines, source: Source): Header {
  const [, format, field, symmetry] = readBanner(text, lines, source);
  const isSparse = format === 'coordinate';
  const sizeLine = lines.nextContent();
  if (sizeLine === undefined) throw source.error('The file ends before its size line.', lines.number);
  const sizes = words(sizeLine.replace(/%.*/, ''));
  if (sizes.length !== (isSparse ? 3 : 2) || !sizes.every((size) => /^\+?\d+$/.test(size))) {
    const expected = isSparse ? 'rows, columns and entries' : 'rows and columns';
    throw source.error(`The size line must give ${expected} as whole numbers, but is ${show(sizeLine)}.`, lines.number);
  }
  const [rows, cols, listed] = sizes.map(Number);
  source.checkSize(rows, cols, listed ?? rows * cols, lines.number);
  if (mirrors[symmetry] && rows !== cols) {
    throw source.error(`A ${symmetry} matrix must be square, but this is ${rows} by ${cols}.`, lines.number);
  }
  const triangle = (rows * (symmetry === 'skew-symmetric' ? rows - 1 : rows + 1)) / 2;
  const entries = listed ?? (mirrors[symmetry] ? triangle : rows * cols);
  // Each number takes at least a digit and a separator.
  if (2 * entries * (fields[field] + (isSparse ? 2 : 0)) > lines.remaining + 1) {
    const cause = `The header announces ${count(entries, 'entry', 'entries')}, more than the file holds. Is it cut short?`;
    throw source.error(cause, lines.number);
  }
  return { isSparse, field, symmetry, rows, cols, entries };
}

/** The 0-based index that a 1-based `text` gives. */
export function readIndex(text: string, size: number, what: string, source: Source, line: number): number {
  const index = parseReal(text);
  if (Number.isInteger(index) && index >= 1 && index <= size) return index - 1;
  const hint = index === 0 ? ' Indices count from 1 in this format.' : '';
  throw source.error(`The ${what} index must be a whole number from 1 to ${size}, but is ${show(text)}.${hint}`, line);
}

type Store = (part: number, i: number, j: number, value: number) => void;

function readEntries(header: Header, lines: Lines, source: Source, store: Store): void {
  const { isSparse, field, symmetry, rows, cols, entries } = header;
  const mirror = mirrors[symmetry];
  const first = isSparse ? 2 : 0;
  const width = first + fields[field];
  const parts = Math.max(1, fields[field]);
  const topOf = (j: number): number => (!mirror ? 0 : symmetry === 'skew-symmetric' ? j + 1 : j);
  const seen = new Int32Array(mirror && isSparse ? 3 * entries : 0);
  let filled = 0;
  for (let k = 0, i = topOf(0) - 1, j = 0; k < entries; k++) {
    const line = lines.nextContent();
    if (line === undefined) {
      throw source.error(`The file ends after ${k} of its ${entries} entries. Is it cut short?`, lines.number);
    }
    let cells = words(line);
    if (cells.length !== width) cells = words(line.replace(/\s[%#].*/, ''));
    if (cells.length !== width) {
      const cause = `An entry of this ${field} matrix takes ${count(width, 'number')}, but the line has ${cells.length}.`;
      throw source.error(
        lines.remaining === 0 && cells.length < width ? `${cause} Is the file cut short?` : cause,
        lines.number,
      );
    }
    if (isSparse) {
      i = readIndex(cells[0], rows, 'row', source, lines.number);
      j = readIndex(cells[1], cols, 'column', source, lines.number);
      if (mirror && i !== j) {
        seen[filled++] = i;
        seen[filled++] = j;
        seen[filled++] = lines.number;
      }
    } else if (++i === rows) i = topOf(++j);
    for (let part = 0; part < parts; part++) {
      const cell = field === 'pattern' ? '1' : cells[first + part];
      const value = parseReal(cell);
      if (Number.isNaN(value)) throw source.error(`The value ${whyNotNumber(cell)}`, lines.number);
      if (mirror && i === j && mirror[part] < 0 && value !== 0) {
        const must = part === 1 && symmetry === 'hermitian' ? 'real' : 'zero';
        throw source.error(`The diagonal of a ${symmetry} matrix must be ${must}, but has ${cell}.`, lines.number);
      }
      store(part, i, j, value);
      if (mirror && i !== j) store(part, j, i, value === 0 && mirror[part] < 0 ? 0 : mirror[part] * value);
    }
  }
  if (lines.nextContent() !== undefined) {
    throw source.error(
      `The file goes on after the ${count(entries, 'entry', 'entries')} that its header announces.`,
      lines.number,
    );
  }
  checkOneTriangle(seen.subarray(0, filled), header, source);
}

/** Either triangle may hold an entry, but not both: mirroring would double it. `seen` lists row, column and line. */
function checkOneTriangle(seen: Int32Array, { rows, symmetry }: Header, source: Source): void {
  let below = 0;
  for (let p = 0; p < seen.length; p += 3) if (seen[p] > seen[p + 1]) below += 3;
  if (below === 0 || below === seen.length) return;
  const lower = new Float64Array(below / 3);
  for (let p = 0, k = 0; p < seen.length; p += 3) if (seen[p] > seen[p + 1]) lower[k++] = seen[p] * rows + seen[p + 1];
  lower.sort();
  for (let p = 0; p < seen.length; p += 3) {
    const image = seen[p + 1] * rows + seen[p];
    let low = 0;
    for (let high = lower.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (lower[middle] < image) low = middle + 1;
      else high = middle;
    }
    if (lower[low] !== image) continue;
    const i = seen[p] + 1;
    const j = seen[p + 1] + 1;
    const cause = `Both (${i}, ${j}) and (${j}, ${i}) are listed, but a ${symmetry} file holds one triangle.`;
    throw source.error(`${cause} If it holds the whole matrix, write "general" in the banner.`, seen[p + 2]);
  }
}

export function readMatrixMarket(text: string, source: Source): AnyMatrix {
  const lines = new Lines(text);
  const header = readHeader(text, lines, source);
  const { rows, cols, entries } = header;
  const names = header.field === 'complex' ? ['re', 'im'] : ['re'];
  let matrix: AnyMatrix;
  if (header.isSparse) {
    const parts = names.map(() => new SparseBuilder(rows, cols, mirrors[header.symmetry] ? 2 * entries : entries));
    readEntries(header, lines, source, (part, i, j, value) => parts[part].add(i, j, value));
    matrix = fromParts(parts[0], parts.at(1), (part) => part.build());
  } else {
    const parts = names.map(() => new DenseMatrix(rows, cols));
    readEntries(header, lines, source, (part, i, j, value) => (parts[part].data[i * cols + j] = value));
    matrix = fromParts(parts[0], parts.at(1), (part) => part);
  }
  checkEnding(text, source);
  return matrix;
}
