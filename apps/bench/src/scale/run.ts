import { kindTable } from '@orthant/kit';
import { generate } from '@orthant/testproblems';
import { existsSync, readFileSync } from 'node:fs';
import { millisecondsUntil, repeatTimes, timed } from '../campaign/timing';
import { pose } from '../compare/problems';
import { orthant } from '../peers/contender';
import { verify, worse, type Check, type Posed } from '../verify/verify';
import type { EnduranceTask, ScaleTask, SizeTask } from './plan';

export interface SizeOutcome extends Check {
  readonly status: string;
  readonly unknowns: number;
  /** Milliseconds. */
  readonly times: number[];
  /** Resident bytes before the problem was built, and at their peak up to the end of the first solve. */
  readonly idle: number;
  readonly peak: number;
}

export interface EnduranceOutcome extends Check {
  /** After a garbage collection: the solves so far, the bytes still in use, and the resident bytes. */
  readonly samples: [number, number, number][];
}

const STATUS_FILE = '/proc/self/status';
const SAMPLES = 10;

/** On Linux, maxRSS starts from that of the parent process, and VmHWM does not. */
function peakBytes(): number {
  const own = existsSync(STATUS_FILE) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS_FILE, 'utf8')) : null;
  return 1024 * (own ? Number(own[1]) : process.resourceUsage().maxRSS);
}

function runSize({ problem, method, settings, repeats }: SizeTask, deadline: number): SizeOutcome {
  globalThis.gc?.();
  const idle = process.memoryUsage.rss();
  const posed = pose(problem);
  const options = (): object => ({ ...settings, method, timeLimit: millisecondsUntil(deadline) });
  const solve = method === 'factorize' ? orthant(posed) : () => kindTable[posed.kind].solve(posed.problem, options());
  const { value, milliseconds: warmUp } = timed(solve);
  const peak = peakBytes();
  const { x, status = 'converged' } = value as { x: Float64Array | { re: Float64Array }; status?: string };
  let check = verify(posed, value);
  const plan = { repeats: status === 'converged' ? repeats : 0, warmUp, deadline };
  const times = repeatTimes(solve, plan, (answer) => (check = worse(check, verify(posed, answer))));
  return { status, ...check, unknowns: ('re' in x ? x.re : x).length, times, idle, peak };
}

function runEndurance({ solves }: EnduranceTask): EnduranceOutcome {
  const problems: Posed[] = [
    generate('random-gram-lcp', { n: 24 }),
    generate('random-uniform', { n: 10, range: 100 }),
    generate('circle-exponential'),
  ];
  const samples: EnduranceOutcome['samples'] = [];
  let check: Check = { error: 0, passed: true };
  for (let count = 1; count <= solves; count++) {
    const posed = problems[count % problems.length];
    check = worse(check, verify(posed, kindTable[posed.kind].solve(posed.problem)));
    if (count % Math.ceil(solves / SAMPLES) !== 0) continue;
    // The memory of dead typed arrays is counted as free only by a second collection.
    for (let pass = 0; pass < 2; pass++) globalThis.gc?.();
    const { heapUsed, external, rss } = process.memoryUsage();
    samples.push([count, heapUsed + external, rss]);
  }
  return { ...check, samples };
}

export function runScale(task: ScaleTask, deadline: number): SizeOutcome | EnduranceOutcome {
  return 'solves' in task ? runEndurance(task) : runSize(task, deadline);
}
