// Where to look for a change of sign. Each move proposes one new point, or none once it has nothing left to try.
import { divide, grainAt, isClosed, type Curve, type Pair, type Reading } from '../curve';

export type Move = (curve: Curve) => number | undefined;

/** The first step, as a share of the start, or of 1 at zero. */
const FIRST_STEP = 1e-3;
/** A secant step aims this far beyond its zero, but goes at most so many times as far from the start as the last. */
const OVERSHOOT = 1.2;
const MAX_GROWTH = 30;
/** Steps double at first, and after about this many grow ever faster, to cross all numbers in under a hundred. */
const STEADY_STEPS = 16;
/** A dip whose sides are within this share of its floor has been seen to the bottom. */
const LEVEL = 1e-3;
/** The inside of a bracket is scanned down to gaps of this share. */
const FINEST_GAP = 1 / 32;

function extentOf({ x0, lower, upper, isBounded }: Curve): number {
  return isBounded ? Math.max(-lower, upper) : Math.abs(x0[0]) || 1;
}

/** Beyond the outermost reading on one side. It stops at zero on its way, where many domains end. */
function outward(side: number): Move {
  return (curve) => {
    const [start] = curve.x0;
    const onSide = curve.readings.filter(({ x }) => side * (x - start) >= 0).length;
    const [end, inner] = side > 0 ? curve.readings.slice(-2).reverse() : curve.readings;
    const gone = Math.abs(end.x - start);
    const secant = inner ? (side * (end.x - inner.x) * end.y) / (inner.y - end.y) : NaN;
    const reach = gone || FIRST_STEP * (Math.abs(start) || 1);
    const aimed = secant > 0 && secant < Infinity ? Math.min(gone + OVERSHOOT * secant, MAX_GROWTH * reach) : 0;
    const steady = gone ? gone * 2 ** (1 + (onSide / STEADY_STEPS) ** 2) : reach;
    const x = curve.inside(start + side * Math.max(steady, aimed));
    if (x === end.x) return undefined;
    return Math.sign(x) * Math.sign(end.x) < 0 ? 0 : x;
  };
}

/** The lowest reading between two higher ones of its sign, if there may be more to see. Two roots can hide there. */
function openDip({ readings }: Curve): readonly Reading[] | undefined {
  let found: readonly Reading[] | undefined;
  for (let k = 1; k + 1 < readings.length; k++) {
    const [a, m, b] = readings.slice(k - 1, k + 2);
    // Two equal readings may lie on both sides of a dip, but three are a plateau.
    const after = b.y === m.y ? (readings[k + 2]?.y ?? NaN) : b.y;
    const isDip = Math.min(a.y / m.y, after / m.y) > 1 && Math.max(a.y / m.y, b.y / m.y) > 1 + LEVEL;
    const isOpen = isDip && !(isClosed([a, m]) && isClosed([m, b]));
    if (isOpen && !(found && Math.abs(found[1].y) <= Math.abs(m.y))) found = [a, m, b];
  }
  return found;
}

/** The vertex of the parabola through a dip. */
const vertex: Move = (curve) => {
  const [a, m, b] = openDip(curve) ?? [];
  if (!m) return undefined;
  if (a.x < 0 && b.x > 0 && m.x !== 0) return 0;
  const left = (m.y - a.y) / (m.x - a.x);
  const right = (b.y - m.y) / (b.x - m.x);
  const x = (a.x + m.x) / 2 + ((b.x - a.x) / 2) * (left / (left - right));
  return a.x < x && x < b.x && Math.abs(x - m.x) >= grainAt(x) ? x : undefined;
};

/** The wider side of a dip, which vertices alone may never shorten. */
const flank: Move = (curve) => {
  const [a, m, b] = openDip(curve) ?? [];
  if (!m) return undefined;
  return divide(isClosed([m, b]) || (!isClosed([a, m]) && m.x - a.x > b.x - m.x) ? [a, m] : [m, b], extentOf(curve));
};

function widest(pairs: readonly Pair[]): Pair | undefined {
  return pairs.reduce<Pair | undefined>((p, q) => (p && p[1].x - p[0].x >= q[1].x - q[0].x ? p : q), undefined);
}

/** Towards an edge of the domain of f. */
const edge: Move = (curve) => {
  const pair = widest(curve.pairs().filter(([a, b]) => Number.isNaN(a.y) !== Number.isNaN(b.y) && !isClosed([a, b])));
  return pair && divide(pair, extentOf(curve));
};

/** The widest gap between two bounds. */
const gap: Move = (curve) => {
  const pair = curve.isBounded ? widest(curve.pairs()) : undefined;
  if (!pair || isClosed(pair)) return undefined;
  const [{ x: a }, { x: b }] = pair;
  return b - a > FINEST_GAP * curve.upper - FINEST_GAP * curve.lower ? a / 2 + b / 2 : undefined;
};

export const moves: readonly Move[] = [outward(1), outward(-1), vertex, flank, edge, gap];
