import { flag, nonnegativeCount, type Method } from '@orthant/core/internal';
import { isFinished, startOf } from '../../finish';
import { pointOf, violation } from '../../judge';
import type { Lcp } from '../../setup';
import { ActiveSet } from './active-set';

export interface BlockPivoting {
  readonly blockTries: number;
  readonly maxSinglePivots: number;
  readonly sweeps: number;
  readonly factor: boolean;
}

/** So many solves cost about as much as the sweeps of a chain. */
const WARM_SOLVES = 2;

export const blockPivoting: Method<Lcp, BlockPivoting> = {
  summary:
    'Guesses which variables are at a bound, solves for the rest, and moves all that prove misplaced. When their number stops falling it moves only the last, which cannot cycle.',
  recurrence: String.raw`M_{FF}\,x_F = -q_F - M_{F\bar F}\,x_{\bar F}`,
  converges: 'In finitely many steps if M is a P-matrix, such as a positive definite one; usually in about five.',
  reference:
    'J. J. Júdice and F. M. Pires, "A block principal pivoting algorithm for large-scale strictly monotone linear complementarity problems", 1994, doi:10.1016/0305-0548(94)90106-6',
  parameters: {
    blockTries: nonnegativeCount(3, 'Block moves allowed without a new least number of misplaced variables.'),
    maxSinglePivots: nonnegativeCount(1000, 'Single moves allowed in all.'),
    sweeps: nonnegativeCount(
      4,
      'Projected sweeps that make the first guess for a dense or tridiagonal M, if there is no x0.',
    ),
    factor: flag(
      true,
      'Factor each block, or solve it by multigrid where its factors would fill. If false, or if M is an operator, GMRES solves it.',
    ),
  },
  patience: Infinity,
  *iterate(lcp, { blockTries, maxSinglePivots, sweeps, factor }, run) {
    const set = new ActiveSet(lcp, run, lcp.x0);
    const { x, w, misplaced } = set;
    yield startOf(lcp, run, w);
    if (lcp.warm || sweeps === 0) set.guess();
    else set.guessBySweeps(sweeps);
    for (let fewest = Infinity, tries = 0, singles = 0, retries = 0, solves = 1; ; solves++) {
      if (!(factor && set.solveAtOnce()) && !(yield* set.solve(factor))) return { status: 'singular' };
      run.countEvaluation();
      const count = set.findMisplaced();
      const gains = count < fewest;
      if (gains) tries = 0;
      fewest = Math.min(fewest, count);
      const whole = gains || tries++ < blockTries;
      for (let k = whole ? 0 : count - 1; k < count; k++) set.exchange(misplaced[k]);
      let residual = violation(lcp, x, w);
      if (residual <= run.goal && set.project()) residual = violation(lcp, x, w);
      const isDone =
        count === 0
          ? set.holds || (set.isSolved && isFinished(lcp, x, w, run))
          : !gains && residual <= run.goal && isFinished(lcp, x, w, run);
      yield pointOf(lcp, x, residual, isDone ? 'exact' : 'provisional');
      // On a chain, an exchange moves the edge of a contact by one variable. A warm guess that is further off gives way.
      if (count > 0 && solves === WARM_SOLVES && lcp.warm && sweeps > 0 && set.chain) set.guessBySweeps(sweeps);
      if (count === 0 && set.tryHarder()) {
        fewest = Infinity;
        if (++retries <= x.length + 2) continue;
      }
      if (count === 0)
        return { status: 'stalled', message: 'No variable is misplaced, but the free block is too near to singular.' };
      if (!whole && ++singles > maxSinglePivots) return { status: 'stalled', message: 'The guesses do not settle.' };
    }
  },
};
