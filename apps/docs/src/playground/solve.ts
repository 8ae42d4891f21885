import type { Progress, Result } from '@orthant/core';
import { writeDelimited, writeResult } from '@orthant/io';
import { kindTable } from '@orthant/kit';
import { kernelBackend } from '@orthant/linalg';
import { drawingOf, type Drawing } from './drawing';
import { optionsOf, placeOf, problemOf, type Place } from './input';
import type { Settings } from './settings';
import { Trace, type Point } from './trace';

export interface Job {
  readonly settings: Settings;
  /** Which of the chosen methods to run. */
  readonly index: number;
}

/** A finished solve. */
export interface Outcome extends Omit<Result, 'x'> {
  readonly objective?: number;
  readonly drawing: Drawing;
  readonly downloads: Readonly<Record<'x.csv' | 'result.json', Blob>>;
  readonly backend: string;
}

/** What is known of a job so far. It is over when there is an outcome or an error. */
export interface Report {
  readonly history: readonly Point[];
  readonly notes: readonly string[];
  readonly outcome?: Outcome;
  readonly error?: { readonly place: Place; readonly message: string };
}

/** Milliseconds between two reports of progress. */
const INTERVAL = 80;

/** Reads the form, solves, and reports as it goes. It never throws. */
export async function solve(
  { settings, index }: Job,
  signal: AbortSignal,
  report: (news: Report) => void,
): Promise<void> {
  const trace = new Trace();
  const notes = [] as string[];
  let due = 0;
  const onIteration = (progress: Progress): void => {
    trace.add(progress);
    if (performance.now() < due) return;
    report({ history: trace.points(), notes });
    due = performance.now() + INTERVAL;
  };
  try {
    const input = await problemOf(settings, (note) => notes.push(note));
    const options = optionsOf(settings, index, input.kind);
    const result = await kindTable[input.kind].solveAsync(input.problem, { ...options, signal, onIteration });
    const { converged, status, message, method, iterations, residual, stats, objective } = result;
    const outcome: Outcome = {
      ...{ converged, status, message, method, iterations, residual, stats },
      objective: typeof objective === 'number' ? objective : undefined,
      drawing: drawingOf(input, result),
      downloads: { 'x.csv': new Blob([writeDelimited(result.x)]), 'result.json': new Blob([writeResult(result)]) },
      backend: kernelBackend(),
    };
    report({ history: trace.points(), notes, outcome });
  } catch (thrown) {
    const { place, message } = placeOf(thrown, settings, index);
    report({ history: trace.points(), notes, error: { place, message } });
  }
}
