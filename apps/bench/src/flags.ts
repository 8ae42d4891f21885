import { InvalidArgumentError, Option, type Command } from 'commander';
import type { RunFlags } from './campaign/run';
import { measures, type Measure } from './compare/trial';
import { forms } from './report/forms';
import { DEFAULT_TOLERANCE } from './verify/verify';

/** Timers overflow at about 25 days. */
const MAX_SECONDS = 2e6;

function numberThat(holds: (value: number) => boolean, requirement: string): (text: string) => number {
  return (text) => {
    if (text.trim() === '' || !holds(Number(text))) throw new InvalidArgumentError(`It must be ${requirement}.`);
    return Number(text);
  };
}

function wholeNumber(least: number): (text: string) => number {
  return numberThat((value) => Number.isSafeInteger(value) && value >= least, `a whole number, at least ${least}`);
}

function parseShard(text: string): RunFlags['shard'] {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError('It must read i/n, with i from 1 to n.');
  return { index, count };
}

export function repeatable(flags: string, description: string): Option {
  return new Option(flags, `${description}; may be repeated`).argParser((value, earlier: string[] = []) => [
    ...earlier,
    value,
  ]);
}

export function measureOption(standard?: Measure): Option {
  return new Option('--measure <cost>', 'what profiles and maps compare').choices(measures).default(standard);
}

export function repeatsOption(standard?: number): Option {
  return new Option('--repeats <n>', 'the most timed runs after the warm-up')
    .argParser(wholeNumber(0))
    .default(standard);
}

export function pythonOption(): Option {
  return new Option('--python <path>', 'the interpreter of the native peers (default: python3, then /usr/bin/python3)');
}

export function withTrialFlags(command: Command, measure: Measure): Command {
  const tolerance = numberThat((value) => value > 0 && value < Infinity, 'a positive number');
  return command
    .addOption(measureOption(measure))
    .option('--tolerance <t>', 'of every method, and of the check', tolerance, DEFAULT_TOLERANCE)
    .option('--max-iterations <n>', 'of every method (default: each method’s own)', wholeNumber(1))
    .addOption(repeatsOption());
}

export function withLogFlags(command: Command, timeLimit: number): Command {
  const seconds = numberThat((value) => value > 0 && value <= MAX_SECONDS, `above 0 and at most ${MAX_SECONDS}`);
  return command
    .optionsGroup('Running:')
    .option('--time-limit <seconds>', 'for each run, with its repeats', seconds, timeLimit)
    .option('--log <file.jsonl>', 'add each result to this file, and skip the runs that it holds');
}

export function withRunFlags(command: Command, timeLimit: number): Command {
  return withLogFlags(command, timeLimit)
    .option('--workers <n>', 'runs at a time (default: 1 when timing, and otherwise one per core)', wholeNumber(1))
    .option('--shard <i/n>', 'run only the i-th of n parts; `report` merges their logs', parseShard);
}

export function withOutputFlags(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .addOption(new Option('--format <form>', 'the form that is printed').choices(Object.keys(forms)).default('txt'))
    .addOption(repeatable('--out <file>', 'also write the form that the extension names'))
    .option('--plots <folder>', 'write each plot as an SVG file')
    .option('--force', 'replace output files that exist');
}
