import { combine } from '@orthant/linalg/internal';
import type { Cones } from '@orthant/steps/internal';
import type { Data, Point } from '../problem';

/** Where a cone's slack s and multiplier w lie: s inside and w zero, both on the boundary, or s zero and w inside. */
export const SLACK = 0;

export const BOUNDARY = 1;

export const TIGHT = 2;

/** A point with its slacks, and the state that each cone seems to be heading for. */
export interface Guess extends Point {
  readonly s: Float64Array;
  readonly states: Uint8Array;
}

function stateOf(keepsW: boolean, keepsS: boolean): number {
  return !keepsW ? SLACK : keepsS ? BOUNDARY : TIGHT;
}

/**
 * The states that a step between interior points suggests. Of two partners, the one that is bound for zero shrinks by
 * more, whatever their units (A. S. El-Bakry, R. A. Tapia and Y. Zhang, "A study of indicators for identifying zero
 * variables in interior-point methods", 1994). In a cone, each side's larger eigenvalue pairs with the other's smaller.
 * Where both vanish alike, either state is right. Squaring the slack's ratio breaks that tie for the tight row, which
 * determines x even where P is nearly singular.
 */
export function statesAlong(cones: Cones, from: Omit<Guess, 'states'>, to: Omit<Guess, 'states'>): Uint8Array {
  const states = new Uint8Array(cones.count);
  const shrinkage = (before: Float64Array, after: Float64Array, k: number, sign: number): number =>
    (after[cones.start[k]] + sign * cones.radius(after, k)) / (before[cones.start[k]] + sign * cones.radius(before, k));
  for (let k = 0; k < cones.count; k++) {
    const i = cones.start[k];
    if (cones.start[k + 1] === i + 1) {
      const left = to.s[i] / from.s[i];
      states[k] = to.w[i] / from.w[i] > Math.min(left, left * left) ? TIGHT : SLACK;
    } else
      states[k] = stateOf(
        shrinkage(from.w, to.w, k, 1) > shrinkage(from.s, to.s, k, -1),
        shrinkage(from.s, to.s, k, 1) > shrinkage(from.w, to.w, k, -1),
      );
  }
  return states;
}

/** The state of cone k by the signs of the eigenvalues of u = w − ratio s, which is left in `u`. */
function stateBySigns(
  cones: Cones,
  { w, s }: Omit<Guess, 'states'>,
  k: number,
  ratio: number,
  u: Float64Array,
): number {
  const head = cones.start[k];
  for (let i = head; i < cones.start[k + 1]; i++) u[i] = w[i] - ratio * s[i];
  const radius = cones.radius(u, k);
  return stateOf(u[head] + radius > 0, u[head] - radius < 0);
}

/** The guess at a point whose multipliers are already zero where a cone does not bind. */
export function guessAt({ M, d, cones }: Data, { x, w }: Point): Guess {
  const point = { x, w, s: combine(1, d, -1, M.apply(x)) };
  const u = new Float64Array(cones.curved.length > 0 ? d.length : 0);
  const states = new Uint8Array(cones.count);
  for (let k = 0; k < cones.count; k++) states[k] = w[cones.start[k]] > point.s[cones.start[k]] ? TIGHT : SLACK;
  for (const k of cones.curved) states[k] = stateBySigns(cones, point, k, 1, u);
  return { ...point, states };
}

/**
 * Makes s and w complementary, in place, as the two parts of w − ratio s in Moreau's decomposition. A cone whose state
 * the signs refute takes another. It returns how many did.
 */
export function separate(cones: Cones, guess: Guess): number {
  const { w, s, states } = guess;
  const { start } = cones;
  let changes = 0;
  for (let k = 0; k < cones.count; k++) {
    const i = start[k];
    if (start[k + 1] > i + 1) continue;
    const u = states[k] === TIGHT ? w[i] : -s[i];
    w[i] = u > 0 ? u : 0;
    s[i] = u > 0 ? 0 : 0 - u;
    // Where both vanish, either state is right.
    if (u === 0 || u > 0 === (states[k] === TIGHT)) continue;
    states[k] = u > 0 ? TIGHT : SLACK;
    changes++;
  }
  s.fill(0, 0, cones.free);
  return cones.curved.length > 0 ? changes + separateCurved(cones, guess) : changes;
}

function separateCurved(cones: Cones, guess: Guess): number {
  const { w, s, states } = guess;
  const u = new Float64Array(w.length);
  const ratios = new Float64Array(cones.count);
  let changes = 0;
  for (const k of cones.curved) {
    const head = cones.start[k];
    if (states[k] !== BOUNDARY) (states[k] === TIGHT ? s : w).fill(0, head, cones.start[k + 1]);
    // Parts of like sizes keep their digits in the difference.
    ratios[k] = (states[k] === BOUNDARY && Math.abs(w[head] / s[head])) || 1;
    const state = stateBySigns(cones, guess, k, ratios[k] < Infinity ? ratios[k] : (ratios[k] = 1), u);
    if (state === states[k] || (u[head] === 0 && cones.radius(u, k) === 0 && states[k] !== BOUNDARY)) continue;
    states[k] = state;
    changes++;
  }
  const projected = cones.project(u);
  for (const k of cones.curved) {
    for (let i = cones.start[k]; i < cones.start[k + 1]; i++) {
      w[i] = projected[i];
      s[i] = (projected[i] - u[i]) / ratios[k];
    }
  }
  return changes;
}

/** Zeroes the multipliers of the scalar rows that seem to have room. */
export function withoutIdleMultipliers({ start }: Cones, guess: Guess): Guess {
  guess.states.forEach((state, k) => state === SLACK && start[k + 1] === start[k] + 1 && (guess.w[start[k]] = 0));
  return guess;
}
