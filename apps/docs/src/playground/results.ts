import type { Run } from './run';

/** A run's status and figures, as the table shows them. */
export function figuresOf({ report, running }: Run): Record<string, string> {
  const { history, outcome, error } = report.value;
  const last = history.at(-1);
  return {
    status: outcome?.status ?? (error ? 'error' : running.value ? 'running' : 'aborted'),
    iterations: String(outcome?.iterations ?? last?.iteration ?? '–'),
    residual: (outcome ?? last)?.residual.toExponential(1) ?? '–',
    factorizations: String(outcome?.stats.factorizations ?? '–'),
    ms: outcome?.stats.milliseconds.toFixed(0) ?? '–',
  };
}

/** What the figures do not tell. */
export function remarkOn({ report, running }: Run): string {
  const { outcome, error } = report.value;
  if (!outcome)
    return error?.message ?? (running.value ? '' : 'Stopped in the middle of a step, with no point to show.');
  const { converged, message, method, objective, stats } = outcome;
  return [
    converged ? `Solved by ${method}.` : message,
    stats.tried.length > 1 && `Tried: ${stats.tried.join(', ')}.`,
    objective !== undefined && `The objective is ${Number(objective.toPrecision(10))}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
