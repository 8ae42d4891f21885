import type { Cell, Outcome } from '@orthant/testproblems/published';

/** It is empty for a cell that is not run. */
export interface CellOutcome extends Outcome {
  /** Whether a claimed solution passed the independent check. */
  readonly verified?: boolean;
}

/** A cell is `explained` if it differs and has a caveat that says why it may. */
export type Agreement = 'match' | 'explained' | 'miss' | 'not run';

/** The independent run of the form that Orthant offers, if there is one. */
export function targetOf({ caveat, independent, variants }: Cell): Outcome | undefined {
  if (caveat === 'not-run') return undefined;
  return caveat === 'reference-only' ? variants?.safeguarded : independent;
}

/** The options without `variant`, which names a form that Orthant does not offer. */
export function offeredOptions(options: object): object {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name !== 'variant'));
}

/** The independent figures are stored to five or six digits. */
const DIGITS = 2e-5;

function isClose(ours: number | undefined, target: number | undefined): boolean {
  return Math.abs((ours ?? NaN) - (target ?? NaN)) <= DIGITS * Math.abs(target ?? NaN);
}

function agrees(cell: Cell, target: Outcome, ours: CellOutcome): boolean {
  if (cell.measure === 'spectralRadius') return isClose(ours.spectralRadius, target.spectralRadius);
  const sameCount = ours.iterations === target.iterations;
  if (cell.measure === 'residual') return sameCount && isClose(ours.residual, target.residual);
  if (cell.measure === 'x') return sameCount && !!target.x?.every((value, i) => isClose(ours.x?.[i], value));
  // Without its safeguard this loop never examines its iterate, so the count is all there is to compare.
  if (cell.method === 'full-newton') return sameCount;
  if (target.converged === false) return !ours.converged;
  const sameSweeps = cell.printed.innerIterations === undefined || ours.innerIterations === target.innerIterations;
  return ours.converged === true && sameCount && sameSweeps;
}

/** Compares a rerun with the independent run, and never with the printed figure. */
export function judge(cell: Cell, ours: CellOutcome | undefined): Agreement {
  const target = targetOf(cell);
  if (!target) return 'not run';
  if (!ours || ours.verified === false || ours.status === 'time-limit') return 'miss';
  if (agrees(cell, target, ours)) return 'match';
  return cell.caveat === undefined || cell.caveat === 'reference-only' ? 'miss' : 'explained';
}
