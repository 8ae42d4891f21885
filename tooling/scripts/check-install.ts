// Packs the built packages and uses them as a user would, in empty folders outside the checkout.
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { publishedPackages, root } from './workspace';

const scratch: string = mkdtempSync(join(tmpdir(), 'orthant-install-'));
const PNPM = 'npx --yes pnpm@10';

/** Runs a fixed command line. Paths reach it through `variables`, and so are never read as shell syntax. */
async function run(command: string, cwd: string, variables: Record<string, string> = {}): Promise<string> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local_prefix|package|lifecycle)/.test(name),
  );
  return (
    await promisify(exec)(command, { cwd, env: { ...Object.fromEntries(inherited), ...variables }, maxBuffer: 2 ** 26 })
  ).stdout;
}

function emptyProject(name: string): string {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  cpSync(join(root, 'examples'), join(folder, 'examples'), { recursive: true });
  return folder;
}

const SOLVE =
  'const { x } = solveAve({ A: toSparse([[4, 1], [1, 3]]), b: [1, -7] }); console.log(x.map(Math.round).join());';

/** Solves by `import`, by `require`, with a matrix from the other copy, through a bundler, and with the command. */
async function use(folder: string, solvers: string, linalg: string): Promise<void> {
  const first = `import { solveAve } from '${solvers}';`;
  const second = `import { toSparse } from '${linalg}';`;
  const required = `const { toSparse } = require('${linalg}');`;
  writeFileSync(join(folder, 'import.mjs'), first + second + SOLVE);
  writeFileSync(
    join(folder, 'typed.mts'),
    `${first}${second}${SOLVE}\n// @ts-expect-error picard has no omega\nsolveAve({ A: [[2]], b: [1] }, { method: 'picard', omega: 1 });`,
  );
  writeFileSync(join(folder, 'require.cjs'), `const { solveAve } = require('${solvers}');${required}${SOLVE}`);
  writeFileSync(
    join(folder, 'mixed.mjs'),
    `${first}const require = (await import('node:module')).createRequire(import.meta.url);${required}${SOLVE}`,
  );
  buildSync({
    absWorkingDir: folder,
    entryPoints: ['import.mjs'],
    outfile: 'bundled.cjs',
    bundle: true,
    minify: true,
    platform: 'browser',
  });
  for (const script of ['import.mjs', 'require.cjs', 'mixed.mjs', 'bundled.cjs'])
    assert.equal(await run(`node ${script}`, folder), '1,-2\n', script);
  await run('node "$TSC" --noEmit --strict --module nodenext --target es2022 typed.mts', folder, {
    TSC: join(root, 'node_modules/typescript/bin/tsc'),
  });
  const output = await run(
    'node_modules/.bin/orthant solve ave --A examples/ave/A.mtx --b examples/ave/b.mtx --plot plot.svg',
    folder,
  );
  assert.match(output, /status +converged/);
  assert.match(readFileSync(join(folder, 'plot.svg'), 'utf8'), /^<svg/);
}

async function checkTarballs(): Promise<void> {
  const folder = emptyProject('tarballs');
  await run(`${PNPM} --recursive --filter './packages/*' --filter @orthant/cli pack --pack-destination "$TO"`, root, {
    TO: folder,
  });
  for (const { name, entries } of publishedPackages()) {
    const variables = {
      TARBALL: join(
        folder,
        readdirSync(folder).find((file) => file.startsWith(`${name.slice(1).replace('/', '-')}-`)) ?? name,
      ),
    };
    assert.match(
      await run('tar -tzf "$TARBALL" | sort', root, variables),
      /package\/LICENSE[^]*package\/README\.md/,
      `${name} lacks its licence or its README`,
    );
    await run('node_modules/.bin/publint run "$TARBALL" --strict', root, variables);
    if (entries.length > 0)
      await run('node_modules/.bin/attw "$TARBALL" --profile node16 --no-definitely-typed', root, variables);
  }
  await run('npm install --no-audit --no-fund ./*.tgz', folder);
  await use(folder, '@orthant/ave-solvers', '@orthant/linalg');
}

async function checkGitUrl(): Promise<void> {
  const folder = emptyProject('git');
  await run('npm install --no-audit --no-fund "$URL"', folder, { URL: `git+${pathToFileURL(root).href}` });
  await use(folder, 'orthant', 'orthant');
}

/** Versions a clone from its changesets, and publishes it as a dry run. */
async function checkRelease(): Promise<void> {
  const clone = join(scratch, 'release');
  await run('git clone --quiet "$FROM" release', scratch, { FROM: root });
  await run(
    `${PNPM} install --frozen-lockfile --prefer-offline --ignore-scripts --filter '!@orthant/docs' --filter '!@orthant/bench'`,
    clone,
  );
  const pending = readdirSync(join(clone, '.changeset')).some((file) => file.endsWith('.md'));
  await run('node_modules/.bin/changeset version', clone);
  const report = await run(`${PNPM} --recursive publish --dry-run --force --no-git-checks`, clone);
  for (const { folder, name } of publishedPackages()) {
    assert.ok(
      !pending || existsSync(join(clone, folder.slice(root.length), 'CHANGELOG.md')),
      `${name} got no changelog`,
    );
    assert.ok(report.includes(`+ ${name}@`), `${name} would not be published`);
  }
}

try {
  const checks = [checkGitUrl(), checkTarballs().then(checkRelease)];
  await Promise.allSettled(checks);
  await Promise.all(checks);
  console.log('The tarballs, the git URL and a dry-run release all work.');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
