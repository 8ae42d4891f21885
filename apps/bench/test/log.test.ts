import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test, vi } from 'vitest';
import { openLog, readLog } from '../src/campaign/log';
import { reportOn } from '../src/report/assemble';
import { forms } from '../src/report/forms';

/** Written by the first release. It must never be regenerated. */
const stored = fileURLToPath(new URL('fixtures/format-1.jsonl', import.meta.url));
const [text, entries] = [readFileSync(stored, 'utf8'), readLog(stored)];
const folder = mkdtempSync(join(tmpdir(), 'orthant-log-'));
afterAll(() => rmSync(folder, { recursive: true }));
vi.spyOn(console, 'error').mockImplementation(() => {});

function saved(content: string | Buffer) {
  writeFileSync(join(folder, 'log'), content);
  return join(folder, 'log');
}

test.each([
  ['reproduce', /shang-2014,1,.*,4\.425e-7,match/],
  ['compare', /murty:n=3,lemke,1e-8,solved/],
  ['sweep', /sor:omega=1\.1,1e-8,solved/],
  ['peers', /dense-lu-small,ml-matrix,solved/],
  ['scale', /murty:n=20,solved,20/],
])('a log of %s in format 1 opens', (command, row) => {
  const report = reportOn(entries.filter(({ task }) => task.command === command));
  expect(forms.csv(report)).toMatch(row);
  expect(forms.html(report)).not.toMatch(/undefined|NaN/);
});

test('a log cut anywhere keeps its whole lines, and takes new ones', () => {
  const second = text.indexOf('\n') + 1;
  for (const cut of [3, 40, second + 1, second + 10, second + 200]) {
    const path = saved(text.slice(0, cut));
    openLog(path).append(entries[2]);
    expect(readLog(path)).toEqual(cut < second ? [entries[2]] : [entries[0], entries[2]]);
  }
  expect(readLog(saved(text.slice(0, 40) + text))).toEqual(entries);
});

test('a log reads the same as Windows saves it', () => {
  const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  for (const content of [windows, Buffer.from(windows, 'utf16le')]) expect(readLog(saved(content))).toEqual(entries);
});

test('bytes that are not UTF-8 get a note', () => {
  readLog(saved(Buffer.from(text.replace('murty:n=3', 'modèle'), 'latin1')));
  expect(console.error).toHaveBeenLastCalledWith(expect.stringContaining('line 1 is not all UTF-8'));
});

test.each([
  ['my notes', /not a benchmark result/],
  ['{\n"format": 1}', /not a benchmark result/],
  ['{"format":1,"kind":"lcp"}', /not a benchmark result/],
  ['{"format":1,"kind":"lcp",\n"q":[1]}', /not a benchmark result/],
  ['{"format":2}', /later release/],
  [Buffer.from(text, 'utf16le'), /UTF-16/],
])('a file that cannot be added to is left as it is (%#)', (content, message) => {
  const path = saved(content);
  expect(() => openLog(path)).toThrow(message);
  expect(readFileSync(path)).toEqual(Buffer.from(content));
});
