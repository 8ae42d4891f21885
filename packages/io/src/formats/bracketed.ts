import { show } from '@orthant/core/internal';
import { count, type AnyMatrix, type Source } from '../source';
import { Entries } from '../text/entries';
import { isComment, lineAt, Lines, words } from '../text/lines';

/** An optional `A =` and `array(`, then a bracket that opens numbers rather than a title or R's `[1,]`. */
const OPENING: RegExp =
  /^\s*(?:[\w.]+\s*=\s*)?(?:[\w.]+\()?(?=\[(?!\d+,\])(?:\s*\[)*\s*(?:[-+\u2212.\d\]%#]|\/\/|$|"?(?:-|inf|nan|null)))/i;

/** NumPy wraps a long vector at 75 characters, so a wrapped line is at least this long. */
const WRAPPED_LENGTH: number = 50;

/** The text with its comment lines emptied, so that lines keep their numbers. */
function uncommented(text: string): string {
  return text.replace(/^[ \t]*[#%/].*/gm, (line) => (isComment(line) ? '' : line));
}

export function isBracketed(text: string): boolean {
  return OPENING.test(uncommented(text.slice(0, 65_536)));
}

/** R prints a vector with the position of each line's first entry in brackets. */
function readRVector(text: string, source: Source): AnyMatrix {
  const lines = new Lines(text);
  const entries = new Entries(source);
  for (let line = lines.nextContent(); line !== undefined; line = lines.nextContent()) {
    const [label, ...cells] = words(line);
    if (label !== `[${entries.length + 1}]`) {
      throw source.error(
        `The line should start with [${entries.length + 1}], but starts with ${show(label)}.`,
        lines.number,
      );
    }
    cells.forEach((cell, j) => entries.add(cell, lines.number, j + 1));
  }
  return entries.toMatrix(entries.length, 1);
}

/** Reads JSON arrays, NumPy's printed arrays, and MATLAB's `[1 2; 3 4]`. A plain list becomes a column. */
export function readBracketed(original: string, source: Source, wantsVector: boolean): AnyMatrix {
  const text = uncommented(original);
  if (/^\s*\[1\] +[^\s;]/.test(text)) return readRVector(text, source);
  const start = OPENING.exec(text)?.[0].length ?? 0;
  const isNested = /^\[\s*\[/.test(text.slice(start));
  const isWrapped = wantsVector && !text.includes(';') && text.indexOf('\n', start) - start >= WRAPPED_LENGTH;
  const tokens = /[[\],;\n]|\s[%#] .*|\/\/.*|[^\s[\],;]+/g;
  tokens.lastIndex = start;
  const entries = new Entries(source);
  let line = lineAt(text, start);
  let depth = 0;
  let rows = 0;
  let cols = 0;
  let filled = 0;
  let previous = '';
  const endRow = (): void => {
    if (rows++ === 0) cols = filled;
    if (filled !== cols) {
      throw source.error(`Row ${rows} has ${count(filled, 'entry', 'entries')}, but the first row has ${cols}.`, line);
    }
    filled = 0;
  };
  do {
    const token = tokens.exec(text)?.[0];
    if (token === undefined)
      throw source.error(
        'The file ends before the closing bracket. Is it cut short?',
        lineAt(text, text.trimEnd().length),
      );
    if (token === '\n') {
      if (!isNested && !isWrapped && filled > 0 && previous !== ',') endRow();
      line++;
      continue;
    }
    if (/^(\s|\/\/)/.test(token)) continue;
    if (token === '[') {
      if (++depth > (isNested ? 2 : 1)) throw source.error('The brackets are nested too deeply for a matrix.', line);
    } else if (token === ']' || token === ';') {
      if (isNested ? depth === 2 : filled > 0) endRow();
      if (token === ']') depth--;
    } else if (token === ',') {
      if (previous === ',' || previous === '[') entries.add('', line, filled + 1);
    } else {
      if (isNested && depth === 1) throw source.error(`${show(token)} stands outside the brackets of a row.`, line);
      entries.add(token[0] === '"' ? token.replace(/^"(.*)"$/, '$1') : token, line, ++filled);
    }
    previous = token;
  } while (depth > 0);

  const rest = text.slice(tokens.lastIndex).trim();
  if (!/^(?:(?:,\s*dtype=[\w.'"<>]+)?\))?;?$/.test(rest))
    throw source.error(`${show(rest)} follows the closing bracket.`, line);
  // NumPy pads "1. +2.j" with a blank, which would split one entry in two.
  if (entries.im && /[\d.]\s+[-+][^\s,;[\]+-]*(e[-+]\d+)?j/.test(text)) {
    throw source.error('A complex entry has a blank inside it. Write it as 1+2j, or save the array as .npy.');
  }
  const isList = !isNested && rows === 1 && !/^\s*[\w.]+\s*=\s*\[/.test(text);
  return isList ? entries.toMatrix(cols, 1) : entries.toMatrix(rows, cols);
}
