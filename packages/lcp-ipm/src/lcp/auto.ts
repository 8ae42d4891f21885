import {
  cascade,
  ifAtRounding,
  outOfMemory,
  resumed,
  stage,
  type Cascade,
  type Condition,
  type Ending,
  type Endings,
  type Method,
  type Plan,
  type Run,
  type Stage,
  type Starts,
} from '@orthant/core/internal';
import { SparseMatrix } from '@orthant/linalg';
import { dominantChain, mayBeDefinite, valuesOf } from '@orthant/linalg/internal';
import { byBlocks, splits } from './blocks';
import { findCertificate } from './certificate';
import { untilFinished } from './finish';
import { standardOrder } from './forms';
import { hugeBoundsLast } from './huge-bounds';
import { doubleStep } from './methods/double-step';
import { interiorPoint } from './methods/interior-point';
import { blockPivoting } from './methods/pivoting/block-pivoting';
import { enumeration, QUICK_ORDER } from './methods/pivoting/enumeration';
import { lemkePath } from './methods/pivoting/lemke';
import { polishing } from './methods/pivoting/polish';
import { projectedSor } from './methods/projected-sor';
import { semismoothNewton } from './methods/semismooth-newton';
import { isStandard } from './problem';
import { hasEntries, withEntries, type Lcp } from './setup';
import { best, entries, labels, restarted, seededStarts, type Turn } from './starts';

/** From this order on, sweeps find the active set of a sparse definite problem far more cheaply than factorizations. */
const SWEEP_ORDER = 2000;
/** Up to this order, Lemke's path is cheaper than the central path. */
const PIVOT_ORDER = 50;
/** Up to this order, an operator is worth one product for each of its columns, and a dense basis is cheap. */
const PROBE_ORDER = 2000;
/** Up to this order, Lemke's path is worth following at all. */
const PATH_ORDER = 20_000;
/** Up to this order, all choices cost less than the restarts. */
const CHEAP_SEARCH = 10;

function order(above: number, most: number, count: (lcp: Lcp) => number = ({ q }) => q.length): Condition<Lcp> {
  return [`there are ${above + 1} to ${most} variables`, (lcp) => count(lcp) > above && count(lcp) <= most];
}

function isWorthSweeping({ M, warm }: Lcp): boolean {
  return M.rows >= SWEEP_ORDER && !warm && M instanceof SparseMatrix && !dominantChain(M) && mayBeDefinite(M);
}

/** A game has a zero diagonal, so its blocks are singular and it has no central path. */
function isGame(lcp: Lcp): boolean {
  const { M, q } = withEntries(lcp);
  return (
    isStandard(lcp) && q.every((value, i) => value < 0 && M.get(i, i) === 0) && valuesOf(M).every((value) => value >= 0)
  );
}

function pivoting(plan: Plan<Lcp>, factor: boolean = true): Stage<Lcp> {
  return {
    method: 'block-pivoting',
    budget: 30,
    patience: Infinity,
    ...plan,
    iterate: (lcp, run) =>
      blockPivoting.iterate(
        lcp,
        { blockTries: 3, sweeps: 4, maxSinglePivots: lcp.q.length <= PIVOT_ORDER ? 10 : 0, factor },
        run,
      ),
  };
}

function path(plan: Plan<Lcp> = {}): Stage<Turn> {
  return {
    method: 'lemke',
    budget: ['200 + 10 n', ({ q }) => 200 + 10 * q.length],
    patience: Infinity,
    ...plan,
    iterate: (lcp, run) => lemkePath(lcp, lcp.turn ?? 0, undefined, run),
  };
}

function gamePaths(budget: Plan<Lcp>['budget']): Stage<Turn> {
  return {
    method: 'lemke-howson',
    from: labels,
    budget,
    patience: Infinity,
    iterate: (lcp, run) => lemkePath(lcp, 0, lcp.turn ?? 0, run),
  };
}

function sweeps(words: string, budget: (lcp: Lcp) => number, plan: Plan<Lcp>): Stage<Lcp> {
  return {
    method: 'projected-sor',
    note: `for ${words} sweeps, and as many again to reach rounding`,
    budget: Infinity,
    patience: 500,
    ...plan,
    iterate: (lcp, run) => untilFinished(lcp, projectedSor.iterate(lcp, {}, run), run, budget(lcp)),
  };
}

/** The stages keep back a point that is within the tolerance but not right to rounding. This settles for it. */
const verdict: Stage<Lcp> = {
  note: 'a verdict on the best point so far',
  *inquire(_, run) {
    run.judgeBest();
    yield;
    return undefined;
  },
};

const certificate: Stage<Lcp> = {
  note: 'a search for a certificate',
  inquire: (lcp, run) => findCertificate(withEntries(lcp), run),
};

const unlimited: Plan<Lcp> = { budget: Infinity, patience: Infinity };
const newton = (from?: Starts<Lcp>): Stage<Lcp> =>
  stage('semismooth-newton', semismoothNewton, { from, budget: 200, patience: 20 });
const search = (above: number, most: number): Stage<Lcp> =>
  stage('enumeration', enumeration, { ...unlimited, when: order(above, most, standardOrder) });

/** The first of these solve monotone problems, P-matrices and games. No guarantee covers those after the certificate. */
const withFactors: readonly Stage<Turn>[] = [
  {
    when: ['M is a game', isGame],
    // Path lengths vary widely between labels, so short tries at many come first.
    stages: [
      gamePaths(['100 + n', ({ q }) => 100 + q.length]),
      gamePaths(['1000 + 100 n', ({ q }) => 1000 + 100 * q.length]),
    ],
  },
  { when: order(0, PIVOT_ORDER), stages: [path(), certificate] },
  stage('interior-point', interiorPoint, unlimited),
  path({ when: order(PIVOT_ORDER, PROBE_ORDER) }),
  verdict,
  { ...certificate, when: [`there are more than ${PIVOT_ORDER} variables`, ({ q }) => q.length > PIVOT_ORDER] },
  search(0, CHEAP_SEARCH),
  newton(best),
  newton(),
  stage('interior-point', interiorPoint, { ...unlimited, with: { startSize: 1e4 } }),
  {
    method: 'projected-sor',
    note: 'with omega 1 and a polish',
    from: best,
    budget: 2000,
    iterate: (lcp, run) => polishing(lcp, projectedSor.iterate(lcp, { omega: 1 }, run), run),
  },
  path({ when: order(PROBE_ORDER, PATH_ORDER), budget: ['3 n', ({ q }) => 3 * q.length] }),
  { from: seededStarts, stages: [path(), pivoting({}), newton()] },
  search(CHEAP_SEARCH, QUICK_ORDER),
];

const withoutFactors: readonly Stage<Lcp>[] = [
  sweeps('20000', () => 20_000, {
    when: ['M has rows', (lcp) => lcp.rows !== undefined || hasEntries(lcp)],
    from: best,
  }),
  verdict,
  stage('double-step', doubleStep, {
    when: ['the bounds are 0 and ∞', isStandard],
    with: { polish: false },
    budget: 5000,
    patience: 300,
  }),
  pivoting({ note: 'with factor false', from: best, budget: 500 }, false),
  verdict,
];

const stages: readonly Stage<Lcp>[] = [
  // On a plane grid, about √n sweeps bring the active set near enough for a few factorizations.
  sweeps('50 + 1.5 √n', ({ q }) => 50 + 1.5 * Math.sqrt(q.length), {
    when: [
      `there is no x0, and M is sparse, not tridiagonal, and symmetric with a positive diagonal, of order ${SWEEP_ORDER} or more`,
      isWorthSweeping,
    ],
  }),
  pivoting({
    when: ['M is a matrix', hasEntries],
    from: [
      'the point that the sweeps reached, or else x0',
      (lcp: Lcp, run: Run): Lcp[] => [run.best && isWorthSweeping(lcp) ? resumed(lcp, run, restarted) : lcp],
    ],
  }),
  { when: ['M is an operator', (lcp: Lcp): boolean => !hasEntries(lcp)], stages: withoutFactors },
  {
    when: [
      `factors fit in memory, and M is a matrix or of order up to ${PROBE_ORDER}`,
      (lcp: Lcp, endings: Endings): boolean =>
        !outOfMemory(endings) && (hasEntries(lcp) || lcp.q.length <= PROBE_ORDER),
    ],
    from: entries,
    stages: byBlocks(() => auto, withFactors),
  },
  {
    when: [
      'the factors of M do not fit in memory',
      (lcp: Lcp, endings: Endings): boolean => hasEntries(lcp) && outOfMemory(endings),
    ],
    stages: withoutFactors,
  },
];

function giveUp(lcp: Lcp, endings: Endings): Ending {
  const ofBlocks = splits(lcp) ? endings.at(-1)?.message : undefined;
  return {
    status: 'stalled',
    message: ofBlocks ?? 'No method found a solution, or a proof that there is none.',
    advice: 'Check the data, try another x0, or loosen the tolerance.',
  };
}

export const lcpCascade: Cascade<Lcp> = { stages, settle: (_, __, run) => ifAtRounding(run), giveUp };

export const auto: Method<Lcp> = hugeBoundsLast(cascade(lcpCascade));
