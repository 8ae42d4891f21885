import { SparseMatrix, type Matrix } from '@orthant/linalg';
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { millisecondsUntil, REPEAT_BUDGET } from '../campaign/timing';
import { AbsentError } from '../campaign/types';
import { eachEntry } from '../verify/arithmetic';
import { DEFAULT_TOLERANCE } from '../verify/verify';
import type { Instance } from './instances';
import type { ControlStep } from './sequences';

export interface NativeRun {
  readonly times: number[];
  readonly software: string;
  /** From the last run, one for each instance. */
  readonly answers: object[];
}

/** The exit status of peers.py when a module is missing. */
const MISSING = 3;

function environment(): NodeJS.ProcessEnv {
  // OPENBLAS_CORETYPE would keep OpenBLAS from choosing its best kernel for the processor.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('OPENBLAS_'));
  const threads = [
    'OPENBLAS_NUM_THREADS',
    'OMP_NUM_THREADS',
    'OMP_THREAD_LIMIT',
    'MKL_NUM_THREADS',
    'VECLIB_MAXIMUM_THREADS',
  ];
  // glibc would return NumPy's temporaries to the system, and their page faults can triple a peer's time.
  const keepMemory = { MALLOC_MMAP_MAX_: '0', MALLOC_TRIM_THRESHOLD_: String(2 ** 32) };
  return { ...Object.fromEntries([...inherited, ...threads.map((name) => [name, '1'])]), ...keepMemory };
}

/** Writes the arrays of the instances end to end, and returns their shapes. */
function writeData(path: string, instances: readonly Instance[]): { n: number; nonzeros?: number }[] {
  return instances.map(({ data }) => {
    if (!data) throw new Error('A native peer needs a matrix and a vector.');
    const [A, b] = data;
    const arrays = A instanceof SparseMatrix ? [A.rowStart, A.col, A.value] : [A.data];
    for (const array of [...arrays, b])
      appendFileSync(path, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    return { n: b.length, nonzeros: A instanceof SparseMatrix ? A.value.length : undefined };
  });
}

/** The steps of a controller, as JSON: what they share, and each b. An infinite bound becomes null. */
function controlData(steps: readonly ControlStep[]): object {
  const { P, A, c, lower, upper } = steps[0];
  const entries = (matrix: Matrix): number[][] => {
    const list: number[][] = [];
    eachEntry(matrix, (i, j, value) => list.push([i, j, value]));
    return list;
  };
  return {
    P: entries(P),
    A: entries(A),
    c: [...c],
    lower: [...lower],
    upper: [...upper],
    sides: steps.map(({ b }) => [...b]),
  };
}

/** Runs the script with the first interpreter that has the peer's modules, and returns what it prints. */
function runScript(folder: string, pythons: readonly string[], deadline: number): string {
  const script = fileURLToPath(new URL('../python/peers.py', import.meta.url));
  const lacks: string[] = [];
  for (const python of pythons) {
    const timeout = Math.ceil(millisecondsUntil(deadline));
    const { status, error, stdout, stderr } = spawnSync(python, [script, folder], {
      env: environment(),
      encoding: 'utf8',
      timeout,
    });
    if (status === 0) return stdout;
    const lastWords = stderr?.trim().split('\n').at(-1);
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') lacks.push(`there is no ${python}`);
    else if (status === MISSING) lacks.push(`${python} lacks ${lastWords}`);
    else throw new Error(error?.message ?? lastWords);
  }
  throw new AbsentError(`Skipped: ${lacks.join(', and ')}.`);
}

/** Times a peer inside Python, so that neither its start nor the transfer of the data is on the clock. */
export function runNative(
  peer: string,
  instances: readonly Instance[],
  repeats: number,
  deadline: number,
  python?: string,
): NativeRun {
  const folder = mkdtempSync(join(tmpdir(), 'orthant-peers-'));
  try {
    const steps = instances[0].kind === 'socp' ? instances.map(({ problem }) => problem as ControlStep) : undefined;
    const shapes = steps ? [] : writeData(join(folder, 'data.bin'), instances);
    const job = {
      peer,
      shapes,
      control: steps && controlData(steps),
      repeats,
      budget: REPEAT_BUDGET,
      tolerance: DEFAULT_TOLERANCE,
    };
    writeFileSync(join(folder, 'job.json'), JSON.stringify(job));
    const output = runScript(folder, python === undefined ? ['python3', '/usr/bin/python3'] : [python], deadline);
    const numbers = new Float64Array(new Uint8Array(readFileSync(join(folder, 'answers.bin'))).buffer);
    let end = 0;
    const take = (length: number): Float64Array => numbers.subarray(end, (end += length));
    const answers =
      steps?.map(({ c, b }) => ({
        x: take(c.length),
        y: take(b.length),
        boundMultipliers: take(c.length),
        z: take(0),
      })) ?? shapes.map(({ n }) => ({ x: take(n) }));
    return { ...(JSON.parse(output.trim().split('\n').at(-1) ?? '') as Omit<NativeRun, 'answers'>), answers };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
