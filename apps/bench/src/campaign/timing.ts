/** No further repeat starts once the repeats have taken this many milliseconds. */
export const REPEAT_BUDGET: number = 3000;

/** A short first run leaves much code uncompiled, so the warm-up goes on for this many more milliseconds. */
const SHORT_RUN = 1000;
const FURTHER_WARM_UP = 300;

export function timed<Value>(action: () => Value): { value: Value; milliseconds: number } {
  const start = performance.now();
  const value = action();
  return { value, milliseconds: performance.now() - start };
}

export interface Repeats {
  readonly repeats: number;
  /** The milliseconds of the first run. They stand in if there is no time for a repeat. */
  readonly warmUp: number;
  /** On the clock of `performance.now`. */
  readonly deadline: number;
}

/** The milliseconds of each repeat of an action that has run once. `inspect` sees each value, off the clock. */
export function repeatTimes<Value>(action: () => Value, plan: Repeats, inspect: (value: Value) => void): number[] {
  const times: number[] = [];
  const fits = (): boolean => performance.now() + 1.5 * plan.warmUp < plan.deadline;
  const warm = performance.now() + (plan.repeats > 0 && plan.warmUp < SHORT_RUN ? FURTHER_WARM_UP : 0);
  while (performance.now() < warm && fits()) action();
  for (let spent = 0; times.length < plan.repeats && spent < REPEAT_BUDGET && fits();) {
    const { value, milliseconds } = timed(action);
    inspect(value);
    times.push(milliseconds);
    spent += milliseconds;
  }
  return times.length > 0 ? times : [plan.warmUp];
}

/** What a solver may be given as its `timeLimit`. */
export function millisecondsUntil(deadline: number): number {
  return Math.max(1, deadline - performance.now());
}
