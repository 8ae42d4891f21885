import { InputError, type Progress } from '@orthant/core';

export const NOT_SOLVED: number = 1;
export const BAD_INPUT: number = 2;

/** Text from a user's file must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Notes and errors go to stderr, so that stdout can be piped. */
export function remark(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function messageOf(error: unknown): string {
  return error instanceof InputError ? error.message : String(error);
}

export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  orthant ${command}`).join('\n')}`;
}

/** Rows with their columns aligned. */
export function aligned(rows: readonly (readonly string[])[], indent: string = ''): string {
  const widthOf = (k: number): number => Math.max(...rows.map((row) => row[k].length));
  const widths = rows[0]?.map((_, k) => widthOf(k)) ?? [];
  return rows.map((row) => (indent + row.map((cell, k) => cell.padEnd(widths[k])).join('  ')).trimEnd()).join('\n');
}

export function shortNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}

const FIRST_REPORT = 500;
const REPORT_INTERVAL = 100;

/** One line on a terminal's stderr that follows a long solve. Elsewhere there is nothing to call. */
export function progressLine(): { onIteration?: (progress: Progress) => void; clear(): void } {
  const { stderr } = process;
  const start = performance.now();
  let next = start + FIRST_REPORT;
  let shown = false;
  const onIteration = ({ iteration, residual, method }: Progress): void => {
    const now = performance.now();
    if (now < next) return;
    next = now + REPORT_INTERVAL;
    shown = true;
    const line = `${((now - start) / 1000).toFixed(1)} s  ${method}  iteration ${iteration}  residual ${residual.toExponential(1)}  (Ctrl-C stops)`;
    stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}`);
    stderr.clearLine(1);
  };
  const clear = (): void => {
    if (shown && stderr.write('\r')) stderr.clearLine(1);
  };
  return { onIteration: stderr.isTTY ? onIteration : undefined, clear };
}
