#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../package.json';
import { addAnalyze } from './commands/analyze';
import { addGenerate } from './commands/generate';
import { addListings } from './commands/listings';
import { addSolve } from './commands/solve';
import { BAD_INPUT, examples, messageOf, remark } from './terminal';

const program: Command = new Command('orthant')
  .description('Solves absolute value equations, complementarity problems, nonlinear systems, fits and cone programs.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help for the options and examples.')
  .addHelpText(
    'after',
    `${examples('solve ave --A a.mtx --b b.mtx', 'solve lcp --M m.csv --q q.txt --out x.csv', 'solve problem.json --json', 'solve system.mjs', 'methods lcp', 'generate obstacle --set m=100 --out obstacle.json')}

Exit status: 0 solved, 1 not solved, 2 bad input.`,
  );
for (const add of [addSolve, addAnalyze, addListings, addGenerate]) add(program);

// A reader such as `head` may close the pipe early, which is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  remark(`orthant: Cannot write the output: ${error.message}`);
  process.exitCode = BAD_INPUT;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) remark(`orthant: ${messageOf(error)}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
}
