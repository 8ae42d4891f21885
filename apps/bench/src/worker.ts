import { AbsentError, type CommandName, type Reply, type Task } from './campaign/types';
import { runTrial } from './compare/trial';
import { runContender } from './peers/run';
import { runCell } from './reproduce/run';
import { runScale } from './scale/run';
import { causeOf } from './terminal';

const runners: Readonly<Record<CommandName, (task: never, deadline: number) => unknown>> = {
  reproduce: runCell,
  compare: runTrial,
  sweep: runTrial,
  peers: runContender,
  scale: runScale,
};

export default async function work({ task, timeLimit }: { task: Task; timeLimit: number }): Promise<Reply> {
  const deadline = performance.now() + 1000 * timeLimit;
  try {
    return { outcome: await runners[task.command](task as never, deadline) };
  } catch (error) {
    if (error instanceof AbsentError) return { failure: { type: 'absent', message: error.message } };
    return { failure: { type: performance.now() < deadline ? 'error' : 'time-limit', message: causeOf(error) } };
  }
}
