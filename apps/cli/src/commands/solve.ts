import { checkOptions, InputError, type HistoryEntry } from '@orthant/core';
import { writeDelimited, writeMatrixMarket, writeResult } from '@orthant/io';
import { allKinds, kindTable, parseSettings, parseValue, type AnyResult, type Setting } from '@orthant/kit';
import type { Command } from 'commander';
import { extname } from 'node:path';
import { Files } from '../files';
import { loadProblem, readField, usageOf, withProblemFlags, type Loaded, type ProblemFlags } from '../load-problem';
import type { Fields } from '../module-problem';
import { summaryOf } from '../summary';
import { aligned, examples, NOT_SOLVED, print, progressLine } from '../terminal';

interface SolveFlags extends ProblemFlags {
  readonly method?: string;
  readonly set?: string[];
  readonly tolerance?: Setting;
  readonly maxIterations?: Setting;
  readonly timeLimit?: number;
  readonly out?: string;
  readonly plot?: string;
  readonly json?: boolean;
  readonly force?: boolean;
}

const writers: Readonly<Record<string, (result: AnyResult) => string>> = {
  '.json': writeResult,
  '.mtx': ({ x }) => writeMatrixMarket(x),
  '.csv': ({ x }) => writeDelimited(x),
  '.tsv': ({ x }) => writeDelimited(x),
  '.txt': ({ x }) => writeDelimited(x),
  '.dat': ({ x }) => writeDelimited(x),
  '': ({ x }) => writeDelimited(x),
};

const unitsOfTime: Readonly<Record<string, number>> = { '': 1, ms: 1, s: 1000, min: 60_000, h: 3_600_000 };

function milliseconds(text: string): number {
  const [, amount = '', unit = ''] = /^(.*?)\s*(ms|s|min|h)?$/.exec(text) ?? [];
  const value = parseValue(amount);
  if (typeof value !== 'number' || value < 0)
    throw new InputError(`--time-limit must be a time such as 500ms, 30s or 2min, but is "${text}".`);
  return value * unitsOfTime[unit];
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The solver's options: a module's own, then --set, then the named flags. A matrix or vector parameter names a file. */
function optionsOf({ kind, options: exported }: Loaded, flags: SolveFlags, files: Files): Fields {
  const { method, tolerance, maxIterations, timeLimit } = flags;
  const named = Object.entries({ method, tolerance, maxIterations, timeLimit }).filter(
    ([, value]) => value !== undefined,
  );
  const options: Fields = { ...exported, ...parseSettings(flags.set ?? []), ...Object.fromEntries(named) };
  const { methods } = kindTable[kind];
  for (const [name, { type }] of Object.entries(
    methods[checkOptions(methods, { method: options.method }).method].parameters,
  )) {
    const value = options[name];
    if (typeof value === 'string' && (type === 'matrix' || type === 'vector'))
      options[name] = readField(name, type, value, flags, files);
  }
  return options;
}

/** The first Ctrl-C ends the solve with its best point. A second one ends the process, as usual. */
async function solveInterruptibly({ kind, problem }: Loaded, options: Fields): Promise<AnyResult> {
  const controller = new AbortController();
  const progress = progressLine();
  const stop = (): void => controller.abort();
  process.once('SIGINT', stop);
  try {
    return await kindTable[kind].solveAsync(problem, {
      onIteration: progress.onIteration,
      ...options,
      signal: controller.signal,
    });
  } finally {
    process.off('SIGINT', stop);
    progress.clear();
  }
}

async function plotOf(history: readonly HistoryEntry[], title: string): Promise<string> {
  const { convergenceChart, renderSvg } = await import('@orthant/kit/plots');
  const methods = [...new Set(history.map(({ method }) => method))];
  return renderSvg(
    convergenceChart(
      methods.map((name) => ({ name, history: history.filter(({ method }) => method === name) })),
      title,
    ),
  );
}

async function solve(target: string, flags: SolveFlags): Promise<void> {
  const files = new Files(flags.force);
  const format = flags.out && extname(flags.out).toLowerCase();
  if (format && !(format in writers))
    throw new InputError(
      `--out cannot write ${format} files. Use .json for the whole result, or .csv, .txt or .mtx for x.`,
    );
  const loaded = await loadProblem(target, flags, files);
  const options = optionsOf(loaded, flags, files);
  const [writeOut, writePlot] = [flags.out, flags.plot].map((path) =>
    path === undefined ? undefined : files.reserve(path),
  );
  const result = await solveInterruptibly(loaded, writePlot ? { ...options, history: true } : options);
  const { history = [] } = result;
  if (!options.history) delete result.history;
  // The result is shown first, so that a failed write loses nothing.
  if (flags.json) process.stdout.write(writeResult(result));
  else print(summaryOf(loaded, result));
  writeOut?.(writers[format ?? ''](result));
  writePlot?.(await plotOf(history, `${target}: ${result.status}`));
  if (!result.converged) process.exitCode = NOT_SOLVED;
}

export function addSolve(program: Command): void {
  const kinds = allKinds.map((kind) => [kind.id, usageOf(kind)]);
  const command = program
    .command('solve')
    .description('solve a problem given by files, by a JSON or MPS file, or by a JavaScript module')
    .argument('<problem>', 'a kind of problem, a .json, .mps or .qps file (also .gz), or a .mjs module')
    .optionsGroup('Solving:')
    .option('--method <id>', 'a method from `orthant methods KIND` (default: auto)')
    .option('--set <name=value>', "one of the method's parameters; may be repeated", collect)
    .option('--tolerance <number>', 'the residual that counts as solved (default: 1e-8)', parseValue)
    .option('--max-iterations <count>', 'the most iterations', parseValue)
    .option('--time-limit <time>', 'such as 30s or 2min; a bare number is milliseconds', milliseconds)
    .optionsGroup('Writing:')
    .option('--json', 'print the whole result as JSON')
    .option('--out <file>', 'write the whole result (.json), or x alone (.csv, .txt, .mtx)')
    .option('--plot <file>', 'write an SVG of the convergence')
    .option('--force', 'replace output files that exist');
  withProblemFlags(command)
    .addHelpText(
      'after',
      `\nEach field is a flag that names a file (Matrix Market, delimited text or .npy). A vector may also be a list, as in\n--cones 1,1,3, --lower and --upper may be one number for all, --sense is min or max, and --x0 may name an earlier result.\n\n${aligned(kinds, '  ')}\n` +
        examples(
          'solve ave --A a.mtx --b b.mtx',
          'solve ave --A a.mtx --b b.mtx --method gaor --set omega=0.9 --plot gaor.svg',
          'solve lcp --M m.csv --q q.txt --out x.csv',
          'solve problem.json --time-limit 30s --json',
          'solve afiro.mps',
          'solve socp --c 3,5 --G g.csv --h 18 --lower 0 --upper 4,6 --sense max',
          'solve system.mjs',
          'solve system.mjs --kind nonlinear --lower 0',
          'solve equation.mjs --lower 0 --upper 2',
        ),
    )
    .action(solve);
}
