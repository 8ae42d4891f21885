import type { Candidate } from '@orthant/core/internal';

/** What the stages of an `auto` work on. Only `from` moves: the problem keeps the caller's start, which lends scales. */
export interface Search<Problem, Point> {
  readonly problem: Problem & { at(x: Float64Array): Point };
  readonly x0: Float64Array;
  /** Where the stage starts. */
  readonly from: Point;
}

export function startedAt<Own extends Search<unknown, unknown>>(search: Own, { x }: Candidate): Own {
  return { ...search, from: search.problem.at(x.slice()) };
}
