// Compiles linalg's AssemblyScript kernels and writes them as a TypeScript module, so that bundles carry them inline.
import asc from 'assemblyscript/asc';
import { readFileSync, writeFileSync } from 'node:fs';

const linalg: URL = new URL('../../packages/linalg/', import.meta.url);
const source: string = ['kernels', 'moves', 'sweeps']
  .map((name) => readFileSync(new URL(`assembly/${name}.ts`, linalg), 'utf8'))
  .join('\n');
const multigrid: string = readFileSync(new URL('multigrid-assembly/rows.ts', linalg), 'utf8');
// AssemblyScript has no macros, so a marked do-while loop is written out four times here.
const unrolled: string = (source + multigrid).replace(
  /\/\/ The build unrolls this loop.*\n\s*do (\{[^}]*\}) while (\(.*\));/g,
  (_, body: string, condition: string) => `while (true) { ${`${body} if (!${condition}) break;`.repeat(4)} }`,
);
const { error, stderr, binary } = await asc.compileString(unrolled, {
  optimizeLevel: 3,
  shrinkLevel: 0,
  runtime: 'stub',
  noAssert: true,
  enable: ['simd'],
});
if (error || !binary) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);

const base64: string = Buffer.from(binary).toString('base64');
writeFileSync(new URL('src/kernels/module.generated.ts', linalg), `export const moduleBase64: string = '${base64}';\n`);
