import { checkFields, type Fields } from './fields';
import { messageFor } from './messages';
import type { MethodTable } from './method-table';
import { resolveOptions, type Settings } from './options';
import { isProof, type Candidate, type Ending, type Verdict, type Work } from './protocol';
import { Run, type Best } from './run';
import { nextTurn } from './turn';
import type { Result } from './types';
import { isAbsent } from './vector-input';
import type { Shelf } from './workspace';

/** What a kind of problem brings to the driver, in the order of a call. */
export interface Solver<Input, Checked, Problem, Added = object, Shape = undefined> {
  readonly fields: Fields;
  /** Checks and converts the caller's input. */
  check(input: Input, run: Run): Checked;
  /** Makes what depends only on sizes and patterns, or returns what a workspace has `kept`, if that still fits. */
  setUp?(checked: Checked, kept?: Shape): Shape;
  /** The problem started at a workspace's last answer, unless the caller gave a start or the sizes have changed. */
  resume?(checked: Checked, last: Candidate, input: Input): Checked | undefined;
  /** Joins the values to that. `x0` is what the solve returns if no method yields a point. */
  load(checked: Checked, run: Run, shape: Shape): Problem & { readonly x0: Float64Array };
  /** A check of the input that costs as much as a step, and so must pause. No point is accepted until it has passed. */
  verify?(problem: Problem, run: Run): Work<void>;
  readonly methods: MethodTable<Problem>;
  /** Decides whether a point is the answer. `Added` are the fields that the solver adds to its result. */
  judge(problem: Problem, point: Candidate, run: Run): Verdict<Added>;
}

/** `resume` for a problem whose only start is x0. */
export function resumeAtX<Checked extends { readonly x0: Float64Array }>(
  checked: Checked,
  { x }: Candidate,
  input: { readonly x0?: unknown },
): Checked | undefined {
  return isAbsent(input.x0) && x.length === checked.x0.length ? { ...checked, x0: x.slice() } : undefined;
}

/** Milliseconds of work between two turns of the event loop. */
const SLICE = 10;

/** One solve, which can be advanced in slices. */
class Session<Input, Checked, Problem, Added, Shape> {
  private readonly run: Run;
  private x0!: Float64Array;
  private readonly work: Work<Ending>;
  private isUnverified: boolean = false;

  constructor(
    private readonly solver: Solver<Input, Checked, Problem, Added, Shape>,
    input: Input,
    settings: Settings,
    private readonly shelf?: Shelf,
  ) {
    checkFields(input, solver.fields);
    const run = (this.run = new Run(settings, undefined, shelf?.structure));
    const checked = solver.check(input, run);
    const shape = solver.setUp?.(checked, shelf?.shape as Shape) as Shape;
    if (shelf) shelf.shape = shape;
    const warm = shelf?.last && solver.resume?.(checked, shelf.last, input);
    const first = this.begin(warm ?? checked, shape);
    this.work = warm ? this.orAfresh(first, () => this.begin(checked, shape)) : first;
  }

  private begin(checked: Checked, shape: Shape): Work<Ending> {
    const { solver, run } = this;
    const { method: id, parameters } = run.settings;
    run.interruptible = false;
    const problem = solver.load(checked, run, shape);
    this.x0 = problem.x0;
    run.judge = (point) => solver.judge(problem, point, run);
    run.interruptible = true;
    const method = solver.methods[id];
    const attempt = (): Work<Ending> =>
      run.attempt(id, method.iterate(problem, parameters as never, run), {
        maxIterations: Infinity,
        patience: method.patience,
      });
    return solver.verify ? this.afterVerifying(solver.verify(problem, run), attempt) : attempt();
  }

  private *afterVerifying(verification: Work<void>, attempt: () => Work<Ending>): Work<Ending> {
    this.isUnverified = true;
    yield* verification;
    this.isUnverified = false;
    return yield* attempt();
  }

  /** A start from a workspace must not lose a problem that a cold one would solve. */
  private *orAfresh(warm: Work<Ending>, cold: () => Work<Ending>): Work<Ending> {
    const { run } = this;
    const ending = yield* warm;
    if (isProof(ending) || run.judgeBest()?.accepted) return ending;
    // The stages that go on from the best point would lead back to where the warm start has failed.
    if (run.best) run.best = { ...run.best, score: NaN };
    return yield* cold();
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
      if (run.isInterruption(thrown)) return true;
      throw thrown;
    }
    return false;
  }

  result(): Result & Added {
    const { run } = this;
    run.interruptible = false;
    const start = (): Best => ({
      x: this.x0.slice(),
      residual: NaN,
      score: NaN,
      method: run.best?.method ?? run.settings.method,
    });
    // Only the judge declares success, whatever a method says of itself.
    const stop: Ending = run.ending && run.ending.status !== 'converged' ? run.ending : { status: 'stalled' };
    let best = (run.best ??= start());
    let verdict = run.judgeBest() as Verdict<Added>;
    // A method's own estimate of the residual can drift, so that its best point is in truth worse than the start.
    if (!verdict.accepted && !(verdict.residual <= run.firstResidual) && best.residual < run.firstResidual) {
      best = run.best = start();
      verdict = run.judgeBest() as Verdict<Added>;
    }
    // A proof outweighs a point that is merely within the tolerance.
    const converged = verdict.accepted && !isProof(stop) && !this.isUnverified;
    const ending: Ending = converged ? { status: 'converged' } : stop;
    run.stats.milliseconds = performance.now() - run.startTime;
    const result: Result = {
      x: best.x,
      converged,
      status: ending.status,
      message: messageFor(ending, verdict, run),
      method: best.method,
      iterations: run.iterations,
      residual: verdict.residual,
      stats: run.stats,
    };
    if (run.settings.history) result.history = run.history;
    if (ending.certificate) result.certificate = ending.certificate;
    if (this.shelf && converged) this.shelf.last = { x: best.x.slice(), companion: best.companion?.slice() };
    run.scratch.release();
    return Object.assign(result, verdict.fields);
  }
}

/** Checks the call, iterates under the limits, and judges the best point. */
export function solve<Input, Checked, Problem, Added, Shape>(
  solver: Solver<Input, Checked, Problem, Added, Shape>,
  input: Input,
  options: unknown,
): Result & Added {
  const settings = resolveOptions(solver.methods, options);
  const shelf = settings.workspace?.acquire(solver);
  let result: (Result & Added) | undefined;
  try {
    const session = new Session(solver, input, settings, shelf);
    session.advance(Infinity);
    return (result = session.result());
  } finally {
    settings.workspace?.release(solver, result !== undefined);
  }
}

/** The same numbers as `solve`, with the event loop served between slices of work. */
export async function solveAsync<Input, Checked, Problem, Added, Shape>(
  solver: Solver<Input, Checked, Problem, Added, Shape>,
  input: Input,
  options: unknown,
): Promise<Result & Added> {
  const settings = resolveOptions(solver.methods, options);
  const shelf = settings.workspace?.acquire(solver);
  let result: (Result & Added) | undefined;
  try {
    const session = new Session(solver, input, settings, shelf);
    while (!session.advance(performance.now() + SLICE)) await nextTurn();
    return (result = session.result());
  } finally {
    settings.workspace?.release(solver, result !== undefined);
  }
}
