import {
  cascade,
  clamp,
  fromBest,
  ifAtRounding,
  outOfMemory,
  resumed,
  seededRandom,
  stage,
  type Candidate,
  type Cascade,
  type Condition,
  type Endings,
  type Method,
  type Plan,
  type Stage,
  type Starts,
} from '@orthant/core/internal';
import { SparseMatrix, toDense } from '@orthant/linalg';
import { compact, mayBeDefinite, SparseBuilder, valuesOf } from '@orthant/linalg/internal';
import { findCertificate } from './certificate';
import { standardOrder } from './forms';
import { variableOf } from './judge';
import { doubleStep } from './methods/double-step';
import { interiorPoint } from './methods/interior-point';
import { blockPivoting } from './methods/pivoting/block-pivoting';
import { enumeration } from './methods/pivoting/enumeration';
import { lemke, lemkeHowson } from './methods/pivoting/lemke';
import { polishing } from './methods/pivoting/polish';
import { projectedSor } from './methods/projected-sor';
import { semismoothNewton } from './methods/semismooth-newton';
import { isStandard } from './problem';
import { hasEntries, withEntries, type Lcp } from './setup';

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
/** Up to this order, they take under a second. */
const LARGEST_SEARCH = 16;
/** The labels of a game that are tried. */
const LABELS = 50;

function restarted(lcp: Lcp, best: Candidate): Lcp {
  return { ...lcp, x0: clamp(variableOf(best).slice(), lcp), warm: true };
}

const best: Starts<Lcp> = fromBest(restarted);

function order(above: number, most: number, count: (lcp: Lcp) => number = ({ q }) => q.length): Condition<Lcp> {
  return [`there are ${above + 1} to ${most} variables`, (lcp) => count(lcp) > above && count(lcp) <= most];
}

function isWorthSweeping({ M, warm }: Lcp): boolean {
  return M.rows >= SWEEP_ORDER && !warm && M instanceof SparseMatrix && mayBeDefinite(M);
}

/** A game has a zero diagonal, so its blocks are singular and it has no central path. */
function isGame(lcp: Lcp): boolean {
  const { M, q } = withEntries(lcp);
  return (
    isStandard(lcp) && q.every((value, i) => value < 0 && M.get(i, i) === 0) && valuesOf(M).every((value) => value >= 0)
  );
}

/** Some stages differ from one start to the next in a seed or a label, and not only in x0. */
type Turn = Lcp & { readonly turn?: number };

const labels: Starts<Turn> = [
  `each of the first ${LABELS} labels`,
  (lcp) => Array.from({ length: Math.min(lcp.q.length, LABELS) }, (_, turn) => ({ ...lcp, turn })),
];

const seededStarts: Starts<Turn> = [
  'min(100, 4000 / n) seeded points and covering vectors',
  function* (lcp: Lcp): Generator<Turn> {
    const random = seededRandom(1);
    for (let turn = 1; turn <= Math.min(100, 4000 / lcp.q.length); turn++) {
      const spread = lcp.scale * 10 ** ((turn % 3) - 1);
      yield {
        ...lcp,
        turn,
        x0: clamp(
          lcp.x0.map((x, i) => x + lcp.units[i] * spread * (3 * random() - 1)),
          lcp,
        ),
      };
    }
  },
];

const entries: Starts<Lcp> = [
  'x0, with the entries of an operator found by one product for each column',
  function* (lcp: Lcp): Generator<Lcp | undefined> {
    if (hasEntries(lcp)) return yield lcp;
    const n = lcp.q.length;
    const builder = new SparseBuilder(n, n);
    const [unit, column] = Array.from({ length: 2 }, () => new Float64Array(n));
    for (let j = 0; j < n; j++) {
      lcp.M.apply(unit.fill(0).fill(1, j, j + 1), column).forEach(
        (value, i) => value !== 0 && builder.add(i, j, value),
      );
      yield undefined;
    }
    yield { ...lcp, M: compact(toDense(builder.build())) };
  },
];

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
    iterate: (lcp, run) => lemke.iterate(lcp, { seed: lcp.turn ?? 0 }, run),
  };
}

function gamePaths(budget: Plan<Lcp>['budget']): Stage<Turn> {
  return {
    method: 'lemke-howson',
    from: labels,
    budget,
    patience: Infinity,
    iterate: (lcp, run) => lemkeHowson.iterate(lcp, { label: lcp.turn ?? 0 }, run),
  };
}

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
  path({ when: order(0, PIVOT_ORDER) }),
  stage('interior-point', interiorPoint, unlimited),
  path({ when: order(PIVOT_ORDER, PROBE_ORDER) }),
  { note: 'a search for a certificate', inquire: (lcp, run) => findCertificate(withEntries(lcp), run) },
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
  search(CHEAP_SEARCH, LARGEST_SEARCH),
];

const withoutFactors: readonly Stage<Lcp>[] = [
  stage('projected-sor', projectedSor, {
    when: ['M has rows', (lcp) => lcp.rows !== undefined || hasEntries(lcp)],
    from: best,
    budget: 20_000,
    patience: 500,
  }),
  stage('double-step', doubleStep, {
    when: ['the bounds are 0 and ∞', isStandard],
    with: { polish: false },
    budget: 5000,
    patience: 300,
  }),
  pivoting({ note: 'with factor false', from: best, budget: 500 }, false),
];

export const lcpCascade: Cascade<Lcp> = {
  stages: [
    // On a plane grid, about √n sweeps bring the active set near enough for a few factorizations.
    stage('projected-sor', projectedSor, {
      when: [
        `there is no x0, and M is sparse and symmetric with a positive diagonal, of order ${SWEEP_ORDER} or more`,
        isWorthSweeping,
      ],
      budget: ['50 + 1.5 √n', ({ q }) => 50 + 1.5 * Math.sqrt(q.length)],
      patience: 500,
    }),
    pivoting({
      when: ['M is a matrix', hasEntries],
      from: [
        'the point that the sweeps reached, or else x0',
        (lcp, run) => [run.best && isWorthSweeping(lcp) ? resumed(lcp, run, restarted) : lcp],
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
      stages: withFactors,
    },
    {
      when: [
        'the factors of M do not fit in memory',
        (lcp: Lcp, endings: Endings): boolean => hasEntries(lcp) && outOfMemory(endings),
      ],
      stages: withoutFactors,
    },
  ],
  settle(_, endings, run) {
    // A provisional point may be the answer.
    if (run.best && run.best.residual <= run.tolerance && run.judgeBest()?.accepted) return endings.at(-1);
    return ifAtRounding(run);
  },
  giveUp: () => ({
    status: 'stalled',
    message: 'No method found a solution, or a proof that there is none.',
    advice: 'Check the data, try another x0, or loosen the tolerance.',
  }),
};

export const auto: Method<Lcp> = cascade(lcpCascade);
