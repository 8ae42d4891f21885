import { cpus, platform, totalmem } from 'node:os';
import { Tinypool } from 'tinypool';
import { causeOf, note } from '../terminal';
import { FORMAT, keyOf, openLog } from './log';
import { progressBar } from './progress';
import type { Entry, Reply, Task } from './types';

export interface Campaign<Asked extends Task = Task> {
  readonly tasks: readonly Asked[];
  label(task: Asked): string;
  /** The tasks are timed, so by default they run one at a time. */
  readonly timed: boolean;
  /** Each task gets a new process, free of the compiled code and the memory of the others. */
  readonly isolated?: boolean;
}

export interface RunFlags {
  readonly workers?: number;
  /** Seconds for each task. */
  readonly timeLimit: number;
  readonly log?: string;
  /** Part `index` of `count`, from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
}

/** A solver stops itself at the limit. A worker that has not answered this many seconds later is killed. */
const GRACE = 5;

function describeMachine(): string {
  const processors = cpus();
  const gibibytes = Math.round(totalmem() / 2 ** 30);
  const model = processors[0]?.model.trim() ?? process.arch;
  return `${model}, ${processors.length} cores, ${gibibytes} GiB, ${platform()}, Node ${process.versions.node}`;
}

/** A result stands unless another try may do better: after an error, or with more time. */
function stands({ failure, outcome, timeLimit }: Entry, limit: number): boolean {
  const ending = failure?.type ?? (outcome as { status?: string }).status;
  return ending === 'time-limit' ? timeLimit >= limit : failure === undefined;
}

async function ask(pool: Tinypool, task: Task, timeLimit: number): Promise<Reply> {
  const signal = AbortSignal.timeout(Math.ceil(1000 * (timeLimit + GRACE)));
  try {
    return (await pool.run({ task, timeLimit }, { signal })) as Reply;
  } catch (error) {
    if (signal.aborted) return { failure: { type: 'time-limit', message: `No answer within ${timeLimit} s.` } };
    return { failure: { type: 'error', message: causeOf(error) } };
  }
}

/** Runs the tasks of this shard that the log lacks, and returns the entries of all its tasks. */
export async function runCampaign(campaign: Campaign, flags: RunFlags): Promise<Entry[]> {
  const { timeLimit, shard = { index: 1, count: 1 } } = flags;
  const log = flags.log === undefined ? undefined : openLog(flags.log);
  const known = new Map(log?.entries.map((entry) => [keyOf(entry.task), entry]));
  const entries: Entry[] = [];
  const waiting: Pick<Entry, 'position' | 'task'>[] = [];
  campaign.tasks.forEach((task, position) => {
    if (position % shard.count !== shard.index - 1) return;
    const entry = known.get(keyOf(task));
    if (entry && stands(entry, timeLimit)) entries.push({ ...entry, position });
    else waiting.push({ position, task });
  });
  if (entries.length > 0) note(`${entries.length} results come from ${flags.log}; ${waiting.length} are left to run.`);
  if (waiting.length === 0) return entries;

  const workers = Math.min(flags.workers ?? (campaign.timed ? 1 : cpus().length || 1), waiting.length);
  const pool = new Tinypool({
    filename: new URL('worker.js', import.meta.url).href,
    runtime: 'child_process',
    execArgv: ['--expose-gc'],
    // The pool passes on no variables by itself, and the search for Python needs the PATH.
    env: process.env as Record<string, string>,
    minThreads: workers,
    maxThreads: workers,
    isolateWorkers: campaign.isolated,
  });
  const machine = describeMachine();
  const progress = progressBar(waiting.length);
  const queue = waiting.values();
  // One task is handed out per worker, so that no time limit runs down in a queue.
  const work = async (): Promise<void> => {
    for (const { position, task } of queue) {
      progress.start(campaign.label(task));
      const reply = await ask(pool, task, timeLimit);
      const entry = { format: FORMAT, position, task, ...reply, timeLimit, machine, date: new Date().toISOString() };
      log?.append(entry);
      entries.push(entry);
      progress.finish();
    }
  };
  try {
    await Promise.all(Array.from({ length: workers }, work));
  } finally {
    progress.stop();
    await pool.destroy();
  }
  return entries.sort((a, b) => a.position - b.position);
}
