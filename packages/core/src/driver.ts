import { checkFields, type Fields } from './fields';
import { messageFor } from './messages';
import type { MethodTable } from './method-table';
import { resolveOptions } from './options';
import { Run, type Ending, type Iterate, type Verdict, type Work } from './run';
import type { Result } from './types';

/** What a kind of problem brings to the driver. */
export interface Solver<Input, Problem extends { readonly x0: Float64Array }, Finding extends Verdict = Verdict> {
  readonly fields: Fields;
  readonly methods: MethodTable<Problem>;
  /** Checks and converts the input, once. `x0` is what the solve returns if no method yields a point. */
  prepare(input: Input, run: Run): Problem;
  /** The convergence test at a point, from the caller's data, with the fields that the result adds. */
  judge(problem: Problem, point: Iterate, run: Run): Finding;
}

/** Milliseconds of work between two turns of the event loop. */
const SLICE = 10;

/** One solve, which can be advanced in slices. */
class Session<Input, Problem extends { readonly x0: Float64Array }, Finding extends Verdict> {
  private readonly run: Run;
  private readonly problem: Problem;
  private readonly work: Work<Ending>;

  constructor(solver: Solver<Input, Problem, Finding>, input: Input, options: unknown) {
    const settings = resolveOptions(solver.methods, options);
    checkFields(input, solver.fields);
    const run = (this.run = new Run(settings));
    const problem = (this.problem = solver.prepare(input, run));
    run.judge = (point) => solver.judge(problem, point, run);
    run.interruptible = true;
    const method = solver.methods[settings.method];
    const steps = method.iterate(problem, settings.parameters as never, run);
    this.work = run.attempt(settings.method, steps, { maxIterations: Infinity, patience: method.patience });
  }

  /** Works until the solve is over, and then returns true, or until the clock passes `pause`. */
  advance(pause: number): boolean {
    const { run, work } = this;
    try {
      do {
        const step = work.next();
        if (step.done) run.ending ??= step.value;
        if (run.isOver()) return true;
      } while (pause === Infinity || performance.now() < pause);
    } catch (thrown) {
      if (thrown === run) return true;
      throw thrown;
    }
    return false;
  }

  result(): Result & Finding {
    const { run } = this;
    run.interruptible = false;
    const best = run.best ?? {
      x: this.problem.x0.slice(),
      residual: NaN,
      method: run.settings.method,
      verdict: undefined,
    };
    const finding = (best.verdict ?? run.judge(best)) as Finding;
    const converged = finding.residual <= run.tolerance;
    // Only the judge declares success, whatever a method says of itself.
    const stop: Ending = run.ending && run.ending.status !== 'converged' ? run.ending : { status: 'stalled' };
    const ending: Ending = converged ? { status: 'converged' } : stop;
    run.stats.milliseconds = performance.now() - run.startTime;
    const result: Result = {
      x: best.x,
      converged,
      status: ending.status,
      message: messageFor(ending, finding.residual, run),
      method: best.method,
      iterations: run.iterations,
      residual: finding.residual,
      stats: run.stats,
    };
    if (run.settings.history) result.history = run.history;
    if (ending.certificate) result.certificate = ending.certificate;
    run.scratch.release();
    return Object.assign(result, finding);
  }
}

/** Checks the call, iterates under the limits, and judges the best point. */
export function solve<Input, Problem extends { readonly x0: Float64Array }, Finding extends Verdict>(
  solver: Solver<Input, Problem, Finding>,
  input: Input,
  options: unknown,
): Result & Finding {
  const session = new Session(solver, input, options);
  session.advance(Infinity);
  return session.result();
}

/** A turn of the event loop, in which timers and messages are served. Nested timeouts are slowed in browsers. */
function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  return new Promise((resolve) => (setImmediate ? setImmediate(resolve) : setTimeout(resolve, 0)));
}

/** The same numbers as `solve`, with the event loop served between slices of work. */
export async function solveAsync<Input, Problem extends { readonly x0: Float64Array }, Finding extends Verdict>(
  solver: Solver<Input, Problem, Finding>,
  input: Input,
  options: unknown,
): Promise<Result & Finding> {
  const session = new Session(solver, input, options);
  while (!session.advance(performance.now() + SLICE)) await nextTurn();
  return session.result();
}
