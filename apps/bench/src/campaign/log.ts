import { InputError } from '@orthant/core';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { causeOf, note } from '../terminal';
import type { Entry, Task } from './types';

export const FORMAT: number = 1;

/** How every line starts. A line that starts so but does not parse was cut short. */
const OPENING: string = '{"format":';

/** A task as text that does not depend on the order of its fields. */
export function keyOf(task: Task): string {
  return JSON.stringify(task, (_, value: unknown) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

function bytesOf(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read the log ${path}: ${causeOf(error)}.`);
  }
}

/** PowerShell writes UTF-16 when it joins files. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

function parseLine(line: string, place: string): Entry[] {
  let entry: Partial<Entry> | null = null;
  try {
    entry = JSON.parse(line) as Partial<Entry> | null;
  } catch {
    if (OPENING.startsWith(line.slice(0, OPENING.length))) {
      note(`${place} is cut short or damaged, and is left out.`);
      // Joining a cut log to another puts a whole entry on the same line.
      const next = line.indexOf(OPENING, 1);
      return next < 0 ? [] : parseLine(line.slice(next), place);
    }
  }
  if (typeof entry?.format === 'number' && entry.format > FORMAT)
    throw new InputError(`${place} has format ${entry.format}, which needs a later release of Orthant.`);
  if (entry?.format !== FORMAT || typeof entry.task?.command !== 'string' || !(entry.outcome ?? entry.failure))
    throw new InputError(`${place} is not a benchmark result. A log holds one result per line, as --log writes it.`);
  if (line.includes('\uFFFD')) note(`${place} is not all UTF-8, so a name in it may be garbled.`);
  return [entry as Entry];
}

export function readLog(path: string): Entry[] {
  const bytes = bytesOf(path);
  const lines = new TextDecoder(encodingOf(bytes)).decode(bytes).split(/\r\n?|\n/);
  return lines.flatMap((line, k) => (line.trim() ? parseLine(line.trim(), `${path}, line ${k + 1}`) : []));
}

/** The last entry of each task, in the order of the campaign. */
export function latest(entries: readonly Entry[]): Entry[] {
  const byTask = new Map(entries.map((entry) => [keyOf(entry.task), entry]));
  return [...byTask.values()].sort((a, b) => a.position - b.position);
}

export interface Log {
  readonly entries: readonly Entry[];
  append(entry: Entry): void;
}

/** Opens or creates a log. It only ever grows, and a file that is not a log is refused untouched. */
export function openLog(path: string): Log {
  const [entries, bytes] = existsSync(path) ? [readLog(path), bytesOf(path)] : [[], Buffer.alloc(0)];
  if (encodingOf(bytes) !== 'utf-8') throw new InputError(`${path} is in UTF-16. Save it as UTF-8 to add to it.`);
  const write = (text: string): void => {
    try {
      appendFileSync(path, text);
    } catch (error) {
      throw new InputError(`Cannot write the log ${path}: ${causeOf(error)}.`);
    }
  };
  write(bytes.length === 0 || bytes.at(-1) === 0x0a ? '' : '\n');
  return { entries, append: (entry) => write(`${JSON.stringify(entry)}\n`) };
}
