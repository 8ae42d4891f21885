import { InputError } from '@orthant/core';
import { quoted } from './text';

export type Setting = number | boolean | string;

/** A number or a boolean if the text is one, and otherwise the text. */
export function parseValue(text: string): Setting {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|Infinity)$/i.test(text) && !Number.isNaN(Number(text))
    ? Number(text)
    : text;
}

/** Reads a list of `name=value`. Whoever takes the values checks the names. */
export function parseSettings(pairs: readonly string[]): Record<string, Setting> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S.*?)\s*$/.exec(pair) ?? [];
      if (name === undefined) throw new InputError(`A setting must read name=value, but is ${quoted(pair)}.`);
      return [name, parseValue(value)];
    }),
  );
}
