import type { Ending, Iterate, Steps } from '@orthant/core/internal';
import { changesSign, isClosed, iterateOf, type Curve, type Pair, type Reading } from '../curve';
import { crossingAt, isFaded, touchesZero } from '../judge';
import type { Move } from './explore';
import { narrow, type Interpolation } from './narrow';

/** Enough to run out to both ends of the numbers, and to see a few dips, poles and edges of the domain. */
const MAX_READINGS = 800;

const outOfReach: Ending = {
  status: 'stalled',
  message: 'Rounding errors in f put the tolerance out of reach.',
  advice: 'Loosen the tolerance or leave it out.',
};

function shown(x: number): number {
  return Number(x.toPrecision(12));
}

/** Why there is no root, where no change of sign has been found to be something else. */
function whyNone(curve: Curve): Ending {
  const { lowest, readings, lower, upper } = curve;
  if (!lowest) return { status: 'non-finite', message: 'f is not finite at any point tried.' };
  const signed = readings.filter(({ y }) => !Number.isNaN(y));
  const hole = signed.findIndex((reading, k) => k > 0 && changesSign([signed[k - 1], reading]));
  if (hole > 0) {
    const message = `f changes sign between ${shown(signed[hole - 1].x)} and ${shown(signed[hole].x)}, but is NaN there.`;
    return { status: 'non-finite', message, advice: 'Check the domain of f.' };
  }
  const advice = 'There may be no root. Otherwise give a lower and an upper at which f has opposite signs.';
  const ends = [signed[0], signed[signed.length - 1]].filter(({ x }) => x !== lower && x !== upper);
  const isTail = ({ x, y }: Reading): boolean => y === lowest.y && Math.abs(x) > Math.sqrt(Number.MAX_VALUE);
  const isConstant = signed.every(({ y }) => y === lowest.y);
  if (curve.faded.size > 0 || (!isConstant && ends.some(isTail)))
    return { status: 'stalled', message: 'f only levels off as x moves on: this is an asymptote, not a root.', advice };
  const where = curve.isBounded ? `between ${lower} and ${upper}` : 'from x0';
  const message = `No change of sign was found ${where}. The least |f| seen is at x = ${shown(lowest.x)}.`;
  const isInner = lowest !== signed[0] && lowest !== signed[signed.length - 1];
  return { status: isInner && !isConstant ? 'local-minimum' : 'stalled', message, advice };
}

/** Makes each move in turn, and repeats one while it lowers |f|. It yields after each new reading. */
function* exploring(curve: Curve, moves: readonly Move[]): Generator<Reading, void, void> {
  for (let known = 0; known < curve.readings.length;) {
    known = curve.readings.length;
    for (const move of moves) {
      for (let x = move(curve); x !== undefined && curve.readings.length < MAX_READINGS; x = move(curve)) {
        const before = Math.abs(curve.lowest?.y ?? Infinity);
        const reading = curve.at(x);
        yield reading;
        if (!(Math.abs(reading.y) < 0.9 * before && reading.y !== 0)) break;
      }
    }
  }
}

/** Puts an exact zero to the judge. One that has only faded is struck out, since it has no sign to go by. */
function* offerZeros(curve: Curve): Generator<Iterate | undefined, void, void> {
  for (let zero; (zero = curve.readings.find(({ y }) => y === 0));) {
    const place = curve.readings.indexOf(zero);
    const isInTail = [-1, 1].some((side) => curve.faded.has(curve.readings[place + side]));
    if (!isInTail && !isFaded(curve, zero)) yield iterateOf(zero, true);
    curve.faded.add(zero);
    zero.y = NaN;
  }
}

/** Narrows each change of sign, the nearest to the start first, and looks for more by the `moves`. */
export function* search(curve: Curve, interpolate: Interpolation, moves: readonly Move[]): Steps {
  const [start] = curve.x0;
  yield iterateOf(curve.at(start));
  const ends: Pair | undefined = curve.isBounded ? [curve.at(curve.lower), curve.at(curve.upper)] : undefined;
  for (const end of ends ?? []) if (end.x !== start) yield iterateOf(end);
  const distance = ([a, b]: Pair): number => Math.min(Math.abs(a.x - start), Math.abs(b.x - start));
  const explorer = exploring(curve, moves);
  const breaks = new Set<Reading>();
  let firstBreak: Ending | undefined;
  let touched: Reading | undefined;
  while (curve.readings.length < MAX_READINGS) {
    yield* offerZeros(curve);
    const open = curve
      .pairs()
      .filter((pair) => changesSign(pair) && !pair.some((end) => breaks.has(end) && isClosed(pair)));
    const [bracket] = open.sort((p, q) => distance(p) - distance(q));
    if (bracket) {
      const tight = yield* narrow(curve, bracket, interpolate);
      if (!tight) continue;
      const [a, b] = tight;
      const found = crossingAt(curve, tight);
      if (found === 'root') {
        yield iterateOf(Math.abs(a.y) < Math.abs(b.y) ? a : b, true);
        return outOfReach;
      }
      breaks.add(a).add(b);
      const message = `f changes sign at x = ${shown(Math.abs(a.x) < Math.abs(b.x) ? a.x : b.x)}, but that is a ${found}, not a root.`;
      firstBreak ??= { status: 'stalled', message, advice: 'Give a bracket that lies on one side of it.' };
      // The change of sign that the caller pointed to has been explained.
      if (ends && changesSign(ends)) return firstBreak;
      continue;
    }
    const { lowest } = curve;
    const step = explorer.next();
    // The lowest reading is examined once a closer look finds nothing lower.
    const isSettled = step.done || curve.pairs().some((pair) => lowest && pair.includes(lowest) && isClosed(pair));
    // On a plateau, the first point stays the best.
    if (!step.done) yield step.value.y === lowest?.y ? undefined : iterateOf(step.value);
    if (lowest && isSettled && lowest === curve.lowest && lowest !== touched) {
      touched = lowest;
      if (touchesZero(curve, lowest)) {
        yield iterateOf(lowest, true);
        return outOfReach;
      }
      continue;
    }
    if (step.done) break;
  }
  return firstBreak ?? whyNone(curve);
}
