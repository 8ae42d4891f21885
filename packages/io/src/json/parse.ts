import { show } from '@orthant/core/internal';
import type { Source } from '../source';
import { lineAt } from '../text/lines';
import { parseReal } from '../text/numbers';

export type JsonObject = Record<string, unknown>;

export interface ParsedJson {
  readonly value: unknown;
  /** The line of a key of the outermost object. */
  lineOf(key: string): number | undefined;
}

export const MAX_DEPTH: number = 100;

/** Strings that stand for numbers, unless they are written with an escape. */
export const NON_FINITE: readonly string[] = ['Infinity', '-Infinity', 'NaN'];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/**
 * JSON with bare Infinity and NaN, comments and trailing commas. `JSON.parse` takes none of these, keeps the last of
 * two equal keys in silence, and does not always say where an error is.
 */
class Parser {
  readonly keyOffsets: Map<string, number> = new Map();
  private offset: number = 0;
  private readonly word: RegExp = /[^\s,:[\]{}"/]+/y;

  constructor(
    private readonly text: string,
    private readonly source: Source,
  ) {}

  document(): unknown {
    const value = this.value(0);
    if (this.peek() !== undefined) throw this.unexpected('the end of the file');
    return value;
  }

  private error(cause: string): Error {
    return this.source.error(cause, lineAt(this.text, Math.min(this.offset, this.text.trimEnd().length)));
  }

  private unexpected(expected: string): Error {
    const found = this.text.slice(this.offset, this.offset + 20).split('\n')[0];
    if (found === '') return this.error(`The JSON ends where ${expected} should follow. Is the file cut short?`);
    const hint = /^['“”‘]/.test(found) ? ' JSON takes straight double quotes only.' : '';
    return this.error(`Invalid JSON: expected ${expected}, but found ${show(found)}.${hint}`);
  }

  /** The next character that is not in a blank or a comment. */
  private peek(): string | undefined {
    for (const { text } = this; ; this.offset++) {
      const code = text.charCodeAt(this.offset);
      if (code <= 32 || code === 160) continue;
      const closer = code !== 47 ? undefined : { '/': '\n', '*': '*/' }[text[this.offset + 1]];
      if (!closer) return text[this.offset];
      const end = text.indexOf(closer, this.offset + 2);
      this.offset = end < 0 ? text.length - 1 : end + closer.length - 1;
    }
  }

  private items(closer: string, readItem: () => void): void {
    for (this.offset++; this.peek() !== closer;) {
      readItem();
      const next = this.peek();
      if (next === ',') this.offset++;
      else if (next !== closer) throw this.unexpected(`a comma or ${closer}`);
    }
    this.offset++;
  }

  private string(): string {
    const { text, offset } = this;
    let end = offset + 1;
    while (end < text.length && text[end] !== '"' && text[end] !== '\n') end += text[end] === '\\' ? 2 : 1;
    try {
      const value = JSON.parse(text.slice(offset, end + 1)) as string;
      this.offset = end + 1;
      return value;
    } catch {
      throw this.error('Invalid JSON: a string is not closed, or has a tab or a stray backslash in it.');
    }
  }

  private object(depth: number): JsonObject {
    const members = new Map<string, unknown>();
    this.items('}', () => {
      if (this.peek() !== '"') throw this.unexpected('a key in double quotes');
      const key = this.string();
      if (members.has(key)) throw this.error(`The key ${show(key)} appears twice.`);
      if (depth === 0) this.keyOffsets.set(key, this.offset);
      if (this.peek() !== ':') throw this.unexpected('a colon');
      this.offset++;
      members.set(key, this.value(depth + 1));
    });
    return Object.fromEntries(members);
  }

  private value(depth: number): unknown {
    if (depth > MAX_DEPTH) throw this.error(`The JSON is nested more than ${MAX_DEPTH} deep.`);
    const first = this.peek();
    const start = this.offset;
    if (first === '{') return this.object(depth);
    if (first === '[') {
      const list: unknown[] = [];
      this.items(']', () => list.push(this.value(depth + 1)));
      return list;
    }
    if (first === '"') {
      const value = this.string();
      return NON_FINITE.includes(value) && this.offset - start === value.length + 2 ? Number(value) : value;
    }
    this.word.lastIndex = start;
    const word = this.word.exec(this.text)?.[0] ?? '';
    // 1e999 is a customary spelling of infinity in JSON.
    const number = Math.abs(+word) === Infinity ? +word : parseReal(word);
    const isLiteral = Number.isNaN(number);
    if (isLiteral && !['true', 'false', 'null', 'NaN'].includes(word)) throw this.unexpected('a value');
    if (/^0\d/.test(word)) throw this.unexpected('a number without a leading zero or a thousands separator');
    this.offset += word.length;
    return isLiteral && word !== 'NaN' ? JSON.parse(word) : number;
  }
}

export function parseJson(text: string, source: Source): ParsedJson {
  const parser = new Parser(text, source);
  const value = parser.document();
  const { keyOffsets } = parser;
  return { value, lineOf: (key) => (keyOffsets.has(key) ? lineAt(text, keyOffsets.get(key) ?? 0) : undefined) };
}
