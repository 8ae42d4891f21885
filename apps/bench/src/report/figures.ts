import { max, median, min } from 'simple-statistics';

export const NONE: string = '–';

export function rounded(value: number, digits: number = 3): number {
  return Number(value.toPrecision(digits));
}

export function scientific(value: number | null | undefined, decimals: number = 1): string {
  return value == null ? NONE : value.toExponential(decimals);
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${rounded(milliseconds / 1000)} s`;
  return milliseconds >= 1 ? `${rounded(milliseconds)} ms` : `${rounded(1000 * milliseconds)} µs`;
}

export function mebibytes(bytes: number): number {
  return rounded(bytes / 2 ** 20);
}

export const timeColumns: readonly string[] = ['Median', 'Range', 'Runs'];

export function timeFields(times: number[] | undefined): (string | number)[] {
  if (!times) return [NONE, NONE, 0];
  const range = times.length > 1 ? `${duration(min(times))} to ${duration(max(times))}` : NONE;
  return [duration(median(times)), range, times.length];
}

export const rawTimeColumns: readonly string[] = ['median ms', 'least ms', 'most ms'];

export function rawTimeFields(times: number[] | undefined): (string | number)[] {
  return times ? [median(times), min(times), max(times)] : ['', '', ''];
}
