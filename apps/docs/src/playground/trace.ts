import type { HistoryEntry } from '@orthant/core';

export type Point = Pick<HistoryEntry, 'iteration' | 'residual'>;

const MOST_POINTS = 600;

/** A convergence curve of bounded size: evenly spaced iterations, and the latest. */
export class Trace {
  private kept: Point[] = [];
  private latest?: Point;
  private seen: number = 0;
  private stride: number = 1;

  add({ iteration, residual }: Point): void {
    this.latest = { iteration, residual };
    if (this.seen++ % this.stride === 0) this.kept.push(this.latest);
    if (this.kept.length <= MOST_POINTS) return;
    this.kept = this.kept.filter((_, k) => k % 2 === 0);
    this.stride *= 2;
  }

  points(): Point[] {
    return this.latest && this.latest !== this.kept.at(-1) ? [...this.kept, this.latest] : [...this.kept];
  }
}
