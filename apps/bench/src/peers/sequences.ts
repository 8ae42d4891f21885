import { diagonalMatrix, SparseBuilder, type Matrix } from '@orthant/linalg';
import { solveQp } from '@orthant/socp-alm';
import type { Vector } from '../verify/arithmetic';
import { brennanSchwartz, type PricingStep } from './brennan-schwartz';
import { gridMatrix, type Instance } from './instances';

/** One step of model-predictive control. Only b differs from step to step. */
export interface ControlStep extends Readonly<Record<'c' | 'b' | 'lower' | 'upper', Vector>> {
  readonly P: Matrix;
  readonly A: Matrix;
}

const RATE = 0.05;
const VOLATILITY = 0.3;
/** The grid reaches five standard deviations of the logarithm of the price to each side of the strike. */
const REACH = 5 * VOLATILITY;

/**
 * A put with strike 1 and a year to run, by implicit Euler steps back in time on n logarithms of the price. Each step is
 * value ≥ payoff ⟂ M value − later value ≥ 0. The steps are laid out beforehand, so that all contenders get the same ones.
 */
export function americanPut(n: number, steps: number): Instance[] {
  const h = (2 * REACH) / (n + 1);
  const diffusion = VOLATILITY ** 2 / (2 * h * h * steps);
  const drift = (RATE - VOLATILITY ** 2 / 2) / (2 * h * steps);
  const stencil = { lower: drift - diffusion, diagonal: 1 + 2 * diffusion + RATE / steps, upper: -drift - diffusion };
  const M = gridMatrix(n, { dimensions: 1, ...stencil });
  const payoff = (i: number): number => Math.max(0, 1 - Math.exp((i + 1) * h - REACH));
  const lower = Float64Array.from({ length: n }, (_, i) => payoff(i));
  const stepBack = brennanSchwartz(M);
  let value: Vector = lower;
  return Array.from({ length: steps }, () => {
    const q = value.map((later) => -later);
    // Below the grid the put is exercised, and above it the put is worthless.
    q[0] += stencil.lower * payoff(-1);
    const problem: PricingStep = { M, q, lower };
    value = stepBack(problem);
    return { kind: 'lcp', problem };
  });
}

const PERIOD = 0.25;
const MOST_FORCE = 0.5;
const FORCE_COST = 0.1;

/**
 * Brings a row of unit masses, joined by unit springs between two walls, to rest with bounded forces. Each period of the
 * horizon has the unknowns (forces, positions, velocities), tied by a symplectic Euler step. The closed loop is run
 * beforehand, so that all contenders get the same states.
 */
export function predictiveControl(masses: number, horizon: number, steps: number): Instance[] {
  const states = 2 * masses;
  const width = masses + states;
  /** What a period's equations take from the state before it. */
  const carry = (add: (equation: number, state: number, weight: number) => void): void => {
    for (let i = 0; i < masses; i++) {
      add(i, i, 1);
      add(masses + i, masses + i, 1);
      for (let j = Math.max(0, i - 1); j < Math.min(masses, i + 2); j++)
        add(masses + i, j, PERIOD * (i === j ? -2 : 1));
    }
  };
  const dynamics = new SparseBuilder(horizon * states, horizon * width);
  for (let k = 0; k < horizon; k++) {
    const row = k * states;
    const column = k * width + masses;
    for (let i = 0; i < states; i++) dynamics.add(row + i, column + i, 1);
    for (let i = 0; i < masses; i++) {
      dynamics.add(row + i, column + masses + i, -PERIOD);
      dynamics.add(row + masses + i, column - masses + i, -PERIOD);
    }
    if (k > 0) carry((i, j, weight) => dynamics.add(row + i, column - width + j, -weight));
  }
  const byRole = (force: number, state: number): Vector =>
    Float64Array.from({ length: horizon * width }, (_, j) => (j % width < masses ? force : state));
  const fixed = {
    P: diagonalMatrix(byRole(FORCE_COST, 1)),
    c: byRole(0, 0),
    A: dynamics.build(),
    lower: byRole(-MOST_FORCE, -Infinity),
    upper: byRole(MOST_FORCE, Infinity),
  };
  let state: Vector = Float64Array.from({ length: states }, (_, i) => (i < masses ? 2 * Math.cos(i) : 0));
  return Array.from({ length: steps }, (_, step) => {
    const b = new Float64Array(horizon * states);
    carry((i, j, weight) => (b[i] += weight * state[j]));
    const problem: ControlStep = { ...fixed, b };
    // Gusts keep the masses moving, and some forces at their bounds.
    state = solveQp(problem)
      .x.slice(masses, width)
      .map((value, i) => value + (i < masses ? 0 : 0.15 * Math.sin(0.4 * step + i)));
    return { kind: 'socp', problem };
  });
}
