export type CommandName = 'reproduce' | 'compare' | 'sweep' | 'peers' | 'scale';

/** One run, as plain JSON. Equal tasks are the same run, which is how a campaign resumes. */
export interface Task {
  readonly command: CommandName;
}

/** Why a task has no outcome: it ran too long, its software is not installed, or it threw. */
export interface Failure {
  readonly type: 'time-limit' | 'absent' | 'error';
  readonly message: string;
}

/** What a worker sends back. A figure that is not finite arrives as `null`. */
export interface Reply<Outcome = unknown> {
  readonly outcome?: Outcome;
  readonly failure?: Failure;
}

/** One line of a log. Fields may be added, but those of a released format keep their meaning. */
export interface Entry<Asked extends Task = Task, Outcome = unknown> extends Reply<Outcome> {
  readonly format: number;
  /** The task's place in its campaign, which restores the order when shards are merged. */
  readonly position: number;
  readonly task: Asked;
  /** Seconds. */
  readonly timeLimit: number;
  readonly machine: string;
  readonly date: string;
}

/** Thrown by a task whose software is not installed. */
export class AbsentError extends Error {}
