import { show } from '@orthant/core/internal';
import { DenseMatrix, transpose } from '@orthant/linalg';
import { fromTriplets } from '@orthant/linalg/internal';
import { count, type AnyMatrix, type Source } from '../source';
import { Entries, fromParts } from '../text/entries';
import { checkEnding, lineAt, Lines, words } from '../text/lines';
import { readIndex } from './matrix-market';

const NUMERIC_TYPE: RegExp =
  /^(?:global )?(?:float |u?int\d+ )?(sparse )?(?:complex |bool )?(diagonal )?(?:matrix|scalar|bool)$/;

export function isOctaveText(text: string): boolean {
  return /^ *[#%] name: .*\n+ *[#%] type: /m.test(text.slice(0, 4096));
}

/** Reads the one variable of a file written by `save -text`. */
export function readOctaveText(text: string, source: Source): AnyMatrix {
  const keyword = (key: string): string | undefined => new RegExp(`^ *[#%] ${key}: *(.*)`, 'm').exec(text)?.[1].trim();
  const type = keyword('type') ?? '';
  const form = NUMERIC_TYPE.exec(type);
  if (!form)
    throw source.error(`The Octave variable has the type ${show(type)}. Save a matrix, such as full(x(:, :)).`);
  const names = [...text.matchAll(/^ *[#%] name: *(.*)/gm)];
  if (names.length > 1) {
    const cause = `The file holds ${names.length} variables, starting with ${names[0][1]} and ${names[1][1]}.`;
    throw source.error(`${cause} Save each to a file of its own.`, lineAt(text, names[1].index));
  }
  const lines = new Lines(text);
  const isSparse = !!form[1];
  const isDiagonal = !!form[2];
  const byColumns = keyword('ndims') !== undefined;
  const listed = byColumns ? words(lines.nextContent() ?? '') : [keyword('rows'), keyword('columns')];
  const sizes = type.endsWith('matrix') ? [...listed, isSparse ? keyword('nnz') : '0'] : ['1', '1', '0'];
  if (sizes.length !== 3 || !sizes.every((size) => /^\d+$/.test(size ?? ''))) {
    throw source.error('The Octave header must give the size of a matrix with two dimensions.');
  }
  const [rows, cols, stored] = sizes.map(Number);
  const total = isSparse ? stored : isDiagonal ? Math.min(rows, cols) : rows * cols;
  source.checkSize(rows, cols, total);

  const width = isSparse ? 3 : isDiagonal || byColumns ? 1 : cols;
  const entries = new Entries(source);
  const row: number[] = [];
  const col: number[] = [];
  for (let line = lines.nextContent(); line !== undefined; line = lines.nextContent()) {
    const cells = words(line);
    if (cells.length !== width) {
      throw source.error(`The line has ${count(cells.length, 'number')}, but should have ${width}.`, lines.number);
    }
    if (isSparse || isDiagonal) {
      col.push(isSparse ? readIndex(cells[1], cols, 'column', source, lines.number) : row.length);
      row.push(isSparse ? readIndex(cells[0], rows, 'row', source, lines.number) : row.length);
    }
    for (let j = isSparse ? 2 : 0; j < width; j++) entries.add(cells[j], lines.number, j + 1);
  }
  if (entries.length !== total) {
    throw source.error(`The header announces ${total} entries, but the file holds ${entries.length}.`, lines.number);
  }
  checkEnding(text, source);
  return fromParts(entries.re.slice(0, total), entries.im?.slice(0, total), (value) => {
    if (isSparse || isDiagonal) return fromTriplets({ rows, cols, row, col, value });
    return byColumns ? transpose(new DenseMatrix(cols, rows, value)) : new DenseMatrix(rows, cols, value);
  });
}
