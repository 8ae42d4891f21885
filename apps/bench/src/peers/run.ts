import { lookUp } from '@orthant/kit';
import type { Campaign } from '../campaign/run';
import { repeatTimes, timed } from '../campaign/timing';
import { verify, worse, type Check } from '../verify/verify';
import { priceByElimination } from './brennan-schwartz';
import { orthant, orthantInSequence } from './contender';
import type { Instance } from './instances';
import { runNative } from './native';
import { npmPeers, versionOf } from './npm';
import { workloads } from './workloads';

/** One contender on one workload. */
export interface ContenderTask {
  readonly command: 'peers';
  readonly workload: string;
  readonly title: string;
  readonly contender: string;
  readonly group: 'orthant' | 'native' | 'npm';
  /** The most that Orthant's time should be over this peer's. */
  readonly target?: number;
  readonly repeats: number;
  readonly python?: string;
}

export interface ContenderOutcome extends Check {
  /** Milliseconds. */
  readonly times: number[];
  /** Names and versions, separated by commas. */
  readonly software?: string;
}

export function planPeers(names: readonly string[], repeats: number, python?: string): Campaign<ContenderTask> {
  const tasks = [...new Set(names.length > 0 ? names : Object.keys(workloads))].flatMap((workload) => {
    const { title, native, npm = {} } = lookUp(workloads, workload, 'workload');
    const shared = { command: 'peers', workload, title, repeats } as const;
    return [
      { ...shared, group: 'orthant', contender: 'Orthant' } as const,
      ...(native?.peers ?? []).map(
        (contender) => ({ ...shared, group: 'native', contender, target: native?.target, python }) as const,
      ),
      ...Object.entries(npm).map(([contender, target]) => ({ ...shared, group: 'npm', contender, target }) as const),
    ];
  });
  return { tasks, timed: true, isolated: true, label: ({ workload, contender }) => `${workload}, ${contender}` };
}

/** The call that is timed, or nothing for a peer that runs in Python. */
async function timedCall(
  { workload, contender, group }: ContenderTask,
  instances: readonly Instance[],
): Promise<(() => object[]) | undefined> {
  // A loop in Python would be no fair peer.
  if (contender === 'Brennan-Schwartz') return () => priceByElimination(instances);
  if (group === 'native') return undefined;
  if (group === 'orthant' && workloads[workload].sequence) return () => orthantInSequence(instances);
  const calls = instances.map(group === 'npm' ? await npmPeers[contender]() : orthant);
  return () => calls.map((call) => call());
}

export async function runContender(task: ContenderTask, deadline: number): Promise<ContenderOutcome> {
  const { contender, group, repeats } = task;
  const instances = workloads[task.workload].instances();
  const checkAll = (answers: readonly object[]): Check =>
    instances.map((one, k) => verify(one, answers[k])).reduce(worse);
  const solveAll = await timedCall(task, instances);
  if (!solveAll) {
    const { answers, times, software } = runNative(contender, instances, repeats, deadline, task.python);
    return { ...checkAll(answers), times, software };
  }
  const { value, milliseconds: warmUp } = timed(solveAll);
  let check = checkAll(value);
  const times = repeatTimes(
    solveAll,
    { repeats, warmUp, deadline },
    (answers) => (check = worse(check, checkAll(answers))),
  );
  return { ...check, times, software: group === 'npm' ? versionOf(contender) : undefined };
}
