import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'orthant-bench-'));
afterAll(() => rmSync(folder, { recursive: true }));

function bench(words: string) {
  return spawnSync(process.execPath, [main, ...words.split(' ')], { cwd: folder, encoding: 'utf8' });
}

test('a campaign resumes from its shards, and runs an edited file again', () => {
  mkdirSync(join(folder, 'own'));
  const save = (q: number) => writeFileSync(join(folder, 'own', 'a.json'), JSON.stringify({ M: [[2]], q: [q] }));
  const campaign = 'compare own murty:n=3 --method auto --method lemke --repeats 0 --log runs.jsonl --format csv';
  save(-1);
  expect(bench(`${campaign} --shard 2/2`).stdout.match(/,\w+,1e-8,solved/g)).toEqual(
    Array(2).fill(',lemke,1e-8,solved'),
  );
  save(-2);
  const { stdout, stderr, status } = bench(`${campaign} --out all.html`);
  expect(stderr).toContain('1 results come from runs.jsonl; 3 are left');
  expect([status, stdout.match(/solved/g)?.length]).toEqual([0, 4]);
  expect(readFileSync(join(folder, 'all.html'), 'utf8').match(/<svg/g)).toHaveLength(3);
});

test('an output that exists is refused before anything runs', () => {
  writeFileSync(join(folder, 'mine.md'), 'mine');
  const { status, stderr } = bench('compare murty --out mine.md --log new.jsonl');
  expect([status, stderr]).toEqual([2, 'bench: mine.md exists. Add --force to replace it.\n']);
  expect([readFileSync(join(folder, 'mine.md'), 'utf8'), existsSync(join(folder, 'new.jsonl'))]).toEqual([
    'mine',
    false,
  ]);
});

test('a native peer that is not installed is skipped with a note', () => {
  const { status, stdout } = bench('peers dense-lu --shard 2/3 --python ./absent');
  expect([status, stdout]).toEqual([0, expect.stringContaining('LAPACK: Skipped: there is no ./absent.')]);
});

test.skipIf(process.platform === 'win32')("the peers' interpreter is looked up on the caller's PATH", () => {
  writeFileSync(join(folder, 'own-python'), '#!/bin/sh\necho numpy >&2\nexit 3\n', { mode: 0o755 });
  const words = 'peers ave-dense --repeats 1 --python own-python'.split(' ');
  const env = { ...process.env, PATH: folder };
  const { stdout } = spawnSync(process.execPath, [main, ...words], { cwd: folder, encoding: 'utf8', env });
  expect(stdout).toContain('own-python lacks numpy');
});
