// From an interior point to the answer: each pair of weight zero gets its exact zero, and Newton steps restore the rest.
import { ifWorkFits, type Iterate, type Run, type Work } from '@orthant/core/internal';
import { normInf } from '@orthant/linalg';
import { axpy, backwardError, combine, concatenate, ROUNDING_ERROR, scaled, times } from '@orthant/linalg/internal';
import { polish } from '../lcp/methods/pivoting/polish';
import { corrected, FINISHED, NOISE } from '../rounding';
import { linearizedSteps, withSlacks } from './as-lcp';
import { kktResidual, rowsAt, type Weighted } from './judge';
import type { NormalSolve } from './normal-equations';
import type { State, WeightedSystem } from './system';

/** Below this residual, it is usually plain which member of each pair vanishes. */
const FIRST_TRY = 1e-6;
const MAX_CORRECTIONS = 8;
/** Tries that may pass within the tolerance, in the hope of one that is right to rounding. */
const MAX_EXTRA_TRIES = 4;

/** A point with exact zeros, and its backward error. */
interface Finished {
  readonly best: State;
  readonly error: number;
}

function correct(values: Float64Array, change: Float64Array): void {
  values.forEach((value, k) => (values[k] = corrected(value, change[k])));
}

/** Turns the states of a method into the caller's points. It learns from each state which pairs are vanishing. */
export class Finisher {
  /** x / s at the last state. Where it falls, x vanishes; that test does not depend on units. */
  private ratios?: Float64Array;
  private extraTries: number = 0;
  /** Pivoting costs far more than a step, so it is tried only each time the residual has fallen well. */
  private pivotsFrom: number = FIRST_TRY / 100;

  constructor(
    private readonly problem: Weighted,
    private readonly factor: WeightedSystem['factor'],
    private readonly run: Run,
  ) {}

  plain(state: State): Iterate {
    return {
      x: state.x,
      companion: concatenate(state.y, state.s),
      residual: kktResidual(this.problem, state, this.run),
    };
  }

  *point(state: State): Work<Iterate> {
    const { ratios: earlier, problem, run } = this;
    const plain = this.plain(state);
    if (run.settings.publishedTest) return plain;
    const ratios = (this.ratios = state.x.map((value, j) => value / state.s[j]));
    const { weights } = problem;
    // Far out, rounding can keep the residual large, though the products have settled.
    const progress = Math.min(plain.residual, normInf(axpy(-1, weights, times(state.x, state.s))) / normInf(weights));
    const solve = earlier && progress <= Math.max(FIRST_TRY, run.tolerance) && (yield* this.factor(ratios));
    if (!solve) return { ...plain, provisional: true };
    const moves = ratios.map((ratio, j) => (weights[j] === 0 && ratio < earlier[j] ? 0 : ratio));
    const x = times(state.x, moves.map(Math.sign));
    let found = yield* this.onFace({ ...state, x }, moves, solve);
    if (found.error > Math.max(FINISHED, run.tolerance) && progress <= this.pivotsFrom) {
      this.pivotsFrom = progress / 30;
      found = (yield* this.byPivoting({ ...state, x })) ?? found;
    }
    const { best, error } = found;
    const isDone =
      error <= FINISHED ||
      (error <= run.tolerance && (run.settings.toleranceGiven || this.extraTries++ >= MAX_EXTRA_TRIES));
    return error <= Math.max(FINISHED, run.tolerance)
      ? { ...this.plain(best), exact: isDone, provisional: !isDone }
      : { ...plain, provisional: true };
  }

  /** The normal equations cannot finish where both members of a pair vanish, or where sizes differ widely. This can. */
  private *byPivoting(state: State): Work<Finished | undefined> {
    const { problem, run } = this;
    const best = yield* ifWorkFits(linearizedSteps(problem, state, (lcp) => polish(lcp, lcp.x0, run, true)));
    return best && { best, error: backwardError(rowsAt(problem, best), ROUNDING_ERROR).error };
  }

  /** The best of a few Newton steps with Δx = −moves ∘ (Aᵀy + c − s + AᵀΔy). Where `moves` is zero, so is x. */
  private *onFace(state: State, moves: Float64Array, solve: NormalSolve): Work<Finished> {
    const { problem } = this;
    const { A } = problem;
    const x = state.x.slice();
    const y = state.y.slice();
    let found = { best: state, error: Infinity };
    for (let count = 0, idle = 0; count <= MAX_CORRECTIONS && idle < 3; count++) {
      const point = withSlacks(problem, x.slice(), y.slice());
      const rows = rowsAt(problem, point);
      const { error } = backwardError(rows, ROUNDING_ERROR);
      idle = error < found.error / 2 ? 0 : idle + 1;
      if (error < found.error) found = { best: point, error };
      if (error <= ROUNDING_ERROR) break;
      // The noise of a large row must stay out of the correction, whose rounding would carry it to the small ones.
      const errors = rows.errors.map((value, i) => (Math.abs(value) <= NOISE * (rows.terms?.[i] ?? 0) ? 0 : value));
      const pull = times(moves, errors.subarray(A.rows));
      const dy = solve(combine(1, errors.subarray(0, A.rows), -1, A.apply(pull)));
      const dx = scaled(-1, axpy(1, times(moves, A.applyTransposed(dy)), pull));
      // Cancellation in those equations leaves an error in A x that a second solve removes.
      const rest = solve(axpy(1, errors, A.apply(dx)));
      correct(x, axpy(-1, times(moves, A.applyTransposed(rest)), dx));
      correct(y, axpy(1, rest, dy));
      x.forEach((value, j) => (x[j] = Math.max(0, value)));
      yield;
    }
    return found;
  }
}
