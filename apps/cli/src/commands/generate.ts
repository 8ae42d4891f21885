import { InputError } from '@orthant/core';
import { writeMatrixMarket, writeMps, writeProblem, type Writable } from '@orthant/io';
import { parseSettings } from '@orthant/kit';
import type { Command } from 'commander';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Files } from '../files';
import { examples, remark } from '../terminal';
import { collect } from './solve';

interface GenerateFlags {
  readonly set?: string[];
  readonly out?: string;
  readonly force?: boolean;
}

/** It imports nothing, so it can be solved from any folder. */
function moduleFor(spec: object, kind: string): string {
  return `// \`orthant solve\` builds this test problem from its id and parameters.\nexport const kind = ${JSON.stringify(kind)};\nexport const testProblem = ${JSON.stringify(spec)};\n`;
}

async function generateProblem(id: string, { set = [], out, force }: GenerateFlags): Promise<void> {
  const { generate } = await import('@orthant/testproblems');
  const { kind, problem, parameters } = generate(id, parseSettings(set));
  const files = new Files(force);
  if (Object.values(problem).some((field) => typeof field === 'function')) {
    if (out !== undefined && !/\.mjs$/i.test(out))
      throw new InputError(`${id} is given by functions, so --out must name a .mjs file.`);
    const text = moduleFor({ id, ...parameters }, kind);
    return void (out === undefined ? process.stdout.write(text) : files.reserve(out)(text));
  }
  if (out === undefined) return void process.stdout.write(writeProblem({ name: id, ...problem }, { kind }));
  if (/\.json$/i.test(out)) return files.reserve(out)(writeProblem({ name: id, ...problem }, { kind }));
  if (/\.[mq]ps$/i.test(out) && kind === 'socp') return files.reserve(out)(writeMps({ name: id, ...problem }));
  if (/\.\w+$/.test(out))
    throw new InputError(`--out must name a .json file, or a folder for Matrix Market files, but is ${out}.`);
  mkdirSync(out, { recursive: true });
  const fields = Object.entries(problem).map(([name, value]) => {
    // On some file systems B.mtx and b.mtx would be one file.
    const path = join(out, `${name === 'B' ? 'B-matrix' : name}.mtx`);
    return { name, path, value: value as Writable, write: files.reserve(path) };
  });
  for (const { value, write } of fields) write(writeMatrixMarket(value));
  remark(
    `Solve it with: orthant solve ${kind} ${fields.map(({ name, path }) => `--${name} ${/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`}`).join(' ')}`,
  );
}

export function addGenerate(program: Command): void {
  program
    .command('generate')
    .description('write one of the test problems that `orthant problems` lists')
    .argument('<id>')
    .option('--set <name=value>', "one of the problem's parameters; may be repeated", collect)
    .option(
      '--out <path>',
      'a .json file, an .mps file for a linear program, a folder for Matrix Market files, or a .mjs file if the problem has functions (default: stdout)',
    )
    .option('--force', 'replace files that exist')
    .addHelpText(
      'after',
      examples(
        'generate obstacle --set m=100 --out obstacle.json',
        'generate five-point --set m=30 --out grid',
        'generate rosenbrock --out rosenbrock.mjs',
      ),
    )
    .action(generateProblem);
}
