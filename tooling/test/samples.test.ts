import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test, vi } from 'vitest';
import { root } from '../scripts/workspace';

const pages = execFileSync('git', ['ls-files', '--cached', '--others', '--exclude-standard', '*.md'], {
  cwd: root,
  encoding: 'utf8',
}).split('\n');
const folder = join(root, 'tooling/test/.samples');
mkdirSync(folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

const samples = pages
  .filter((page) => page && existsSync(join(root, page)))
  .flatMap((page) =>
    [...readFileSync(join(root, page), 'utf8').matchAll(/^```(ts|js)\b.*\n([^]*?)^```/gm)].map(
      ([, language, code], k) => {
        const file = join(folder, `${page.replace(/\W/g, '-')}-${k + 1}.${language}`);
        writeFileSync(file, `${code}\nexport {};\n`);
        return { name: `${page}, sample ${k + 1}`, file };
      },
    ),
  );

test('every code sample of the docs type-checks', () => {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile).config,
    ts.sys,
    root,
  );
  const program = ts.createProgram(
    samples.map(({ file }) => file),
    { ...options, noUnusedLocals: false, allowJs: true },
  );
  const errors = samples.flatMap(({ name, file }) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(file))
      .map(({ messageText }) => `${name}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`),
  );
  expect([samples.length > 10, errors]).toEqual([true, []]);
});

test.each(samples)('$name runs', async ({ file }) => {
  vi.spyOn(console, 'log').mockImplementation(() => undefined);
  await expect(import(file)).resolves.toBeDefined();
});
