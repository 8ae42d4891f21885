import { papers, type PaperKey } from '@orthant/testproblems/published';
import { Command, CommanderError } from 'commander';
import { latest, readLog } from './campaign/log';
import { runCampaign, type Campaign, type RunFlags } from './campaign/run';
import { planComparison, planSweep, type TrialFlags } from './compare/plan';
import type { Measure } from './compare/trial';
import {
  measureOption,
  pythonOption,
  repeatable,
  repeatsOption,
  withLogFlags,
  withOutputFlags,
  withRunFlags,
  withTrialFlags,
} from './flags';
import { planPeers } from './peers/run';
import { workloads } from './peers/workloads';
import { record, type RecordFlags } from './record';
import { reportOn } from './report/assemble';
import { forms } from './report/forms';
import { reserveOutputs, type OutputFlags } from './report/outputs';
import type { Report } from './report/types';
import { planReproduction } from './reproduce/plan';
import { paperSection } from './reproduce/report';
import { planScale, studies } from './scale/plan';
import { causeOf, note } from './terminal';

type Flags<Own = object> = Own & RunFlags & OutputFlags & { readonly measure?: Measure; readonly method?: string[] };

const FAULTY = 1;
const BAD_INPUT = 2;
const REPEATS = 9;

function conclude(report: Report): Report {
  if (report.faulty) process.exitCode = FAULTY;
  return report;
}

async function perform(campaign: Campaign, flags: Flags): Promise<void> {
  const write = reserveOutputs(flags, flags.log === undefined ? [] : [flags.log]);
  const entries = await runCampaign(campaign, flags);
  if (entries.length === 0) note('There is nothing to run.');
  else write(conclude(reportOn(entries, flags.measure)));
}

const program: Command = new Command('bench')
  .description('Reruns the published tables, compares methods, and times the solvers.')
  .exitOverride()
  .showHelpAfterError('Add --help for the options.')
  .addHelpText('after', '\nExit status: 0 done, 1 a false success or an unexplained miss, 2 bad input.');

function define(usage: string, description: string, example: string): Command {
  return program.command(usage).description(description).addHelpText('after', `\nExample:\n  pnpm bench ${example}`);
}

function finishDefinition(command: Command, timeLimit: number): Command {
  return withOutputFlags(withRunFlags(command, timeLimit));
}

finishDefinition(
  define('reproduce', 'rerun the tables of the papers', 'reproduce li-2022 --out li.html')
    .argument('[papers...]', `any of ${Object.keys(papers).join(', ')} (default: all)`)
    .option('--quick', 'only the smallest size of each table'),
  300,
).action(async (keys: PaperKey[], flags: Flags<{ quick?: boolean }>) => {
  const campaign = planReproduction(keys, flags.quick ?? false);
  for (const { title, notes = [] } of keys
    .filter((key) => papers[key].cells.length === 0)
    .map((key) => paperSection(papers[key])))
    note([title, ...notes].join('\n'));
  await perform(campaign, flags);
});

const PROBLEMS = 'test problems as id:name=values, kinds such as lcp, minpack, problem files, or folders of them';

finishDefinition(
  withTrialFlags(
    define(
      'compare',
      'run methods on problems',
      'compare obstacle:m=20,40 contact --method auto --method lemke --out lcp.html',
    )
      .argument('<problems...>', PROBLEMS)
      .addOption(repeatable('--method <id:name=values>', 'a method and its parameters (default: every method)')),
    'time',
  ),
  60,
).action((names: string[], flags: Flags<TrialFlags>) =>
  perform(planComparison(names, flags.method ?? [], flags), flags),
);

finishDefinition(
  withTrialFlags(
    define(
      'sweep',
      'run one method over a grid of its parameters',
      'sweep five-point aor:omega=0.6..1.4/0.1:r=0..1/0.25',
    )
      .argument('<problem>', PROBLEMS)
      .argument('<method>', 'id:name=values, where values are a list a,b,c or a range from..to/step'),
    'iterations',
  ),
  60,
).action((name: string, method: string, flags: Flags<TrialFlags>) => perform(planSweep(name, method, flags), flags));

finishDefinition(
  define('peers', 'time the defaults beside native libraries and packages from npm', 'peers dense-lu lcp-small')
    .argument('[workloads...]', `any of ${Object.keys(workloads).join(', ')} (default: all)`)
    .addOption(repeatsOption(REPEATS))
    .addOption(pythonOption()),
  120,
).action((names: string[], flags: Flags<RecordFlags>) => perform(planPeers(names, flags.repeats, flags.python), flags));

finishDefinition(
  define('scale', 'measure time and peak memory against size', 'scale obstacle:m=32,100,316 --method auto')
    .argument('[series...]', `any of ${Object.keys(studies).join(', ')} (default: all), or a problem at several sizes`)
    .addOption(repeatable('--method <id:name=values>', 'for the problems that you name (default: auto)'))
    .addOption(repeatsOption(REPEATS)),
  120,
).action((names: string[], flags: Flags<RecordFlags>) =>
  perform(planScale(names, flags.method ?? ['auto'], flags.repeats), flags),
);

withOutputFlags(
  define(
    'report',
    'write the report of one or more logs, without running anything',
    'report part-*.jsonl --out all.html',
  )
    .argument('<logs...>')
    .option('--command <name>', 'only the results of this command')
    .addOption(measureOption()),
).action((logs: string[], flags: OutputFlags & { command?: string; measure?: Measure }) => {
  const write = reserveOutputs(flags, logs);
  const entries = latest(logs.flatMap(readLog)).filter(({ task }) => task.command === (flags.command ?? task.command));
  write(conclude(reportOn(entries, flags.measure ?? (entries[0]?.task.command === 'sweep' ? 'iterations' : 'time'))));
});

withLogFlags(
  define('record', 'rerun peers and scale, and rewrite the figures and plots of the manual', 'record')
    .addOption(repeatsOption(REPEATS))
    .addOption(pythonOption()),
  120,
).action(async (flags: RecordFlags) => {
  for (const report of await record(flags)) console.log(forms.txt(conclude(report)));
});

await program.parseAsync().catch((error: unknown) => {
  const explained = error instanceof CommanderError;
  if (!explained) note(`bench: ${causeOf(error)}`);
  if (!explained || error.exitCode !== 0) process.exitCode = BAD_INPUT;
});
