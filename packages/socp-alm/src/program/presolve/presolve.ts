// The reductions. Each keeps a face of the feasible set, or maps it one to one, so a vertex stays a vertex. A row that
// cannot hold, or a column that gains for ever, is left in for the method to prove.
import type { Work } from '@orthant/core/internal';
import { SLICE } from '../lines';
import type { Ranged } from '../ranged';
import { cleaned, difference, forcingRow, singletonRow } from './postsolve';
import { Shrinking, type Presolved } from './shrinking';

/** An equality is solved only for an entry that is at least this share of its largest. */
const LEAST_PIVOT = 0.01;
/** A bound beyond this, in equilibrated units, would drown any side that it was moved to. */
const FAR = 1e6;
/** A longer equality seldom implies the bounds of an unknown, and each of them would have to search it. */
const LONGEST_ROW = 32;
/** The work of a presolve is held to this many passes over the matrix, even if some rows are very long. */
const MAX_PASSES = 200;

const isFar = (bound: number): boolean => Math.abs(bound) > FAR && Number.isFinite(bound);

/** The least (−1) or the most (1) that the bounds allow a row, less `side`, without the unknown `skipped`. */
function reach({ lines, lower, upper }: Shrinking, row: number, sign: number, side: number, skipped: number): number {
  const { index, value, start, end } = lines;
  let sum = -side;
  let terms = Math.abs(side);
  for (let p = start[row]; p < end[row]; p++) {
    if (index[p] === skipped) continue;
    const bound = sign * value[p] > 0 ? upper[index[p]] : lower[index[p]];
    if (Math.abs(bound) > FAR) return sign * Infinity;
    sum += value[p] * bound;
    terms += Math.abs(value[p] * bound);
  }
  return cleaned(sum, terms);
}

function reduceSingleton(program: Shrinking, row: number): void {
  const { lines, lower, upper } = program;
  const j = lines.index[lines.start[row]];
  const entry = lines.value[lines.start[row]];
  const low = (entry > 0 ? lower[row] : upper[row]) / entry;
  const high = (entry > 0 ? upper[row] : lower[row]) / entry;
  if (difference(low, upper[j]) > 0 || difference(high, lower[j]) < 0) return;
  program.record.push(singletonRow(row, j, entry, low > lower[j], high < upper[j]));
  lower[j] = Math.min(Math.max(lower[j], low), upper[j]);
  upper[j] = Math.max(Math.min(upper[j], high), lower[j]);
  program.remove(row);
  program.touch(j);
}

/** The row meets its lower (1) or upper (−1) side only with all its unknowns at their bounds. */
function force(program: Shrinking, row: number, sign: number): void {
  const entries = program.entriesOf(row);
  program.record.push(forcingRow(row, sign, entries));
  program.remove(row);
  entries.index.forEach((j, k) => program.fix(j, sign * entries.value[k] > 0 ? program.upper[j] : program.lower[j]));
}

function reduceRow(program: Shrinking, row: number): void {
  const { lines, lower, upper } = program;
  if (lines.size(row) === 1) return reduceSingleton(program, row);
  const low = lower[row];
  const high = upper[row];
  const lowHolds = low === -Infinity || reach(program, row, -1, low, -1) >= 0;
  const highHolds = high === Infinity || reach(program, row, 1, high, -1) <= 0;
  if (lowHolds && highHolds) program.remove(row);
  else if (!lowHolds && reach(program, row, 1, low, -1) === 0) force(program, row, 1);
  else if (!highHolds && reach(program, row, -1, high, -1) === 0) force(program, row, -1);
  else if (low < high && high - low < Infinity && (lowHolds || highHolds)) {
    if (lowHolds) lower[row] = -Infinity;
    else upper[row] = Infinity;
    program.touch(row);
  }
}

/** Whether an equality and the bounds of its other unknowns keep x_j within its own. */
function impliesBounds(program: Shrinking, row: number, j: number, entry: number): boolean {
  const holds = (bound: number, sign: number): boolean =>
    !Number.isFinite(bound) || sign * reach(program, row, sign, program.lower[row] - entry * bound, j) <= 0;
  return holds(program.lower[j], Math.sign(entry)) && holds(program.upper[j], -Math.sign(entry));
}

/** An equality to solve for x_j, or −1: its only row, one with two entries, or one that then goes and adds no entries. */
function equalityFor(program: Shrinking, j: number): number {
  const { lines, lower, upper } = program;
  const { index, value, start, end } = lines;
  const others = lines.size(j) - 1;
  for (let p = start[j]; p < end[j]; p++) {
    const row = index[p];
    const rest = lines.size(row) - 1;
    if (lower[row] !== upper[row] || rest === 0 || others * rest > others + rest + 1) continue;
    if (others > 0 && rest > LONGEST_ROW) continue;
    let largest = 0;
    for (let q = start[row]; q < end[row]; q++) largest = Math.max(largest, Math.abs(value[q]));
    program.operations += rest;
    if (Math.abs(value[p]) < LEAST_PIVOT * largest) continue;
    if (others === 0 || rest === 1 || impliesBounds(program, row, j, value[p])) return row;
  }
  return -1;
}

/**
 * A move of x_j in a direction that its cost does not resist. If no row resists it either, x_j goes to its bound. If it
 * gains, and has no bound, the only row that resists it must bind. It says whether x_j is gone.
 */
function follow(program: Shrinking, j: number, direction: number): boolean {
  const { lines, lower, upper, c } = program;
  let place = -1;
  for (let p = lines.start[j]; p < lines.end[j]; p++) {
    const row = lines.index[p];
    if (!Number.isFinite(direction * lines.value[p] > 0 ? upper[row] : lower[row])) continue;
    if (place >= 0) return false;
    place = p;
  }
  const bound = direction > 0 ? upper[j] : lower[j];
  if (Number.isFinite(bound)) {
    if (place >= 0 || isFar(bound)) return false;
    program.fix(j, bound);
    return true;
  }
  if (place < 0 || c[j] === 0) return false;
  const row = lines.index[place];
  const side = direction * lines.value[place] > 0 ? upper[row] : lower[row];
  if (lower[row] === upper[row] || isFar(side)) return false;
  lower[row] = upper[row] = side;
  program.isDue[row] = 1;
  program.touch(row);
  return false;
}

function reduceColumn(program: Shrinking, j: number): void {
  const { lines, lower, upper, c } = program;
  if (lower[j] === upper[j]) return program.fix(j, lower[j]);
  if (program.isCurved[j]) return;
  if ((c[j] >= 0 && follow(program, j, -1)) || (c[j] <= 0 && follow(program, j, 1))) return;
  if (c[j] === 0 && lines.size(j) === 0 && lower[j] === -Infinity && upper[j] === Infinity) return program.fix(j, 0);
  const row = equalityFor(program, j);
  if (row >= 0) program.substitute(row, j);
}

/** Looks at the lines that have changed, from k down, until a pause is due. It returns the next to look at. */
function sweep(program: Shrinking, from: number): number {
  const { isDue, isGone, lines, n } = program;
  let k = from;
  for (const pause = program.operations + SLICE; k >= 0 && program.operations < pause; k--) {
    if (!isDue[k]) continue;
    isDue[k] = 0;
    if (isGone[k] || k >= program.firstCurved) continue;
    program.operations += 1 + lines.size(k);
    if (k < n) reduceColumn(program, k);
    else reduceRow(program, k);
  }
  return k;
}

/** Removes fixed, empty and dominated columns, those that an equality gives, and singleton, forcing and idle rows. */
export function* presolve(whole: Ranged): Work<Presolved> {
  const program = new Shrinking(whole);
  yield;
  const budget = MAX_PASSES * (whole.A.value.length + whole.lower.length);
  while (program.operations < budget && program.isDue.includes(1)) {
    program.operations += whole.lower.length;
    for (let k = whole.lower.length - 1; k >= 0 && program.operations < budget; yield) k = sweep(program, k);
  }
  return program.finish();
}
