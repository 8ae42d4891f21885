import {
  clamp,
  ifAtRounding,
  seededRandom,
  type Ending,
  type Method,
  type Run,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { SparseMatrix, toDense, type Matrix } from '@orthant/linalg';
import { compact, mayBeDefinite, SparseBuilder, valuesOf } from '@orthant/linalg/internal';
import { findCertificate } from './certificate';
import { standardOrder } from './forms';
import { hasEntries, isStandard, variableOf, type Lcp } from './lcp';
import { doubleStep } from './methods/double-step';
import { interiorPoint } from './methods/interior-point';
import { projectedSor } from './methods/projected-sor';
import { semismoothNewton } from './methods/semismooth-newton';
import { blockPivoting } from './pivoting/block-pivoting';
import { enumeration } from './pivoting/enumeration';
import { lemke, lemkeHowson } from './pivoting/lemke';
import { polishing } from './pivoting/polish';

/** From this order on, sweeps find the active set of a sparse definite problem far more cheaply than factorizations. */
const SWEEP_ORDER = 2000;
/** Up to this order, Lemke's path is cheaper than the central path. */
const PIVOT_ORDER = 50;
/** Up to this order, an operator is worth one product for each of its columns, and Lemke's path is worth following. */
const PROBE_ORDER = 2000;
const PATH_ORDER = 20_000;
/** All choices are tried before the restarts up to the first order, and after them up to the second. */
const CHEAP_SEARCH = 10;
const LARGEST_SEARCH = 16;

type Stage = readonly [method: string, steps: Steps, maxIterations: number, patience?: number];

function fromBest<Same extends Lcp>(lcp: Same, run: Run): Same {
  return run.best && Number.isFinite(run.best.residual)
    ? { ...lcp, x0: clamp(variableOf(run.best).slice(), lcp), warm: true }
    : lcp;
}

function pivoting(lcp: Lcp, run: Run, factor: boolean = true): Stage {
  const steps = blockPivoting.iterate(
    lcp,
    { blockTries: 3, sweeps: 4, maxSinglePivots: lcp.q.length <= PIVOT_ORDER ? 10 : 0, factor },
    run,
  );
  return ['block-pivoting', steps, factor ? 30 : 500];
}

function sweeping(lcp: Lcp, run: Run, maxIterations: number): Stage {
  return ['projected-sor', projectedSor.iterate(lcp, {}, run), maxIterations, 500];
}

/** The stages that solve monotone problems, P-matrices and games. */
function* mainStages(lcp: Lcp<Matrix>, run: Run): Generator<Stage> {
  const n = lcp.q.length;
  const path = (): Stage => ['lemke', lemke.iterate(lcp, { seed: 0 }, run), 200 + 10 * n];
  // A game has a zero diagonal, so its blocks are singular and it has no central path.
  if (
    isStandard(lcp) &&
    lcp.q.every((value, i) => value < 0 && lcp.M.get(i, i) === 0) &&
    valuesOf(lcp.M).every((value) => value >= 0)
  ) {
    // Path lengths vary widely between labels, so short tries at many come first.
    for (const budget of [100 + n, 1000 + 100 * n]) {
      for (let label = 0; label < Math.min(n, 50); label++)
        yield ['lemke-howson', lemkeHowson.iterate(lcp, { label }, run), budget];
    }
  }
  if (n <= PIVOT_ORDER) yield path();
  yield ['interior-point', interiorPoint.iterate(lcp, { polish: true, startSize: 1 }, run), Infinity];
  if (n > PIVOT_ORDER && n <= PROBE_ORDER) yield path();
}

/** The stages for a problem that no guarantee covers. Cheap problems get more restarts. */
function* lastStages(lcp: Lcp<Matrix>, run: Run): Generator<Stage> {
  const n = lcp.q.length;
  const order = standardOrder(lcp);
  const random = seededRandom(1);
  const newton = (start: Lcp): Stage => [
    'semismooth-newton',
    semismoothNewton.iterate(start, { polish: true }, run),
    200,
    20,
  ];
  const search: Stage = ['enumeration', enumeration.iterate(lcp, {}, run), Infinity];
  if (order <= CHEAP_SEARCH) yield search;
  yield newton(fromBest(lcp, run));
  yield newton(lcp);
  yield ['interior-point', interiorPoint.iterate(lcp, { polish: true, startSize: 1e4 }, run), Infinity];
  yield ['projected-sor', polishing(lcp, projectedSor.iterate(fromBest(lcp, run), { omega: 1 }, run), run), 2000, 200];
  if (n > PROBE_ORDER && n <= PATH_ORDER) yield ['lemke', lemke.iterate(lcp, { seed: 0 }, run), 3 * n];
  for (let seed = 1; seed <= Math.min(100, 4000 / n); seed++) {
    const start = {
      ...lcp,
      x0: clamp(
        lcp.x0.map((x, i) => x + lcp.units[i] * lcp.scale * 10 ** ((seed % 3) - 1) * (3 * random() - 1)),
        lcp,
      ),
    };
    yield ['lemke', lemke.iterate(lcp, { seed }, run), 200 + 10 * n];
    yield pivoting(start, run);
    yield newton(start);
  }
  if (order > CHEAP_SEARCH && order <= LARGEST_SEARCH) yield search;
}

function* leanStages(lcp: Lcp, run: Run): Generator<Stage> {
  if (lcp.rows || hasEntries(lcp)) yield sweeping(fromBest(lcp, run), run, 20_000);
  if (isStandard(lcp))
    yield [
      'double-step',
      doubleStep.iterate(lcp, { smoothing: 1e20, backtrack: 0.5, sigma1: 1e-4, sigma2: 1e-4, polish: false }, run),
      5000,
      300,
    ];
  yield pivoting(fromBest(lcp, run), run, false);
}

/** Runs the stages in turn. It returns an ending that later stages cannot change, if there is one. */
function* inTurn(stages: Iterable<Stage>, run: Run): Work<Ending | undefined> {
  for (const [method, steps, maxIterations, patience = Infinity] of stages) {
    const ending = yield* run.attempt(method, steps, { maxIterations, patience });
    if (ending.status === 'infeasible' || ending.tooLarge) return ending;
    // A provisional point may have passed the test.
    if (run.best && run.best.residual <= run.tolerance && run.judge(run.best).residual <= run.tolerance) return ending;
    if (run.best && run.best.residual > run.tolerance && ifAtRounding(run)) return ifAtRounding(run);
  }
  return undefined;
}

function* probed(lcp: Lcp): Work<Lcp<Matrix>> {
  const n = lcp.q.length;
  const builder = new SparseBuilder(n, n);
  const unit = new Float64Array(n);
  const column = new Float64Array(n);
  for (let j = 0; j < n; j++) {
    lcp.M.apply(unit.fill(0).fill(1, j, j + 1), column).forEach((value, i) => value !== 0 && builder.add(i, j, value));
    yield;
  }
  return { ...lcp, M: compact(toDense(builder.build())) };
}

const UNSOLVED: Ending = {
  status: 'stalled',
  message: 'No method found a solution, or a proof that there is none.',
  advice: 'Check the data, try another x0, or loosen the tolerance.',
};

function* afterPivoting(lcp: Lcp<Matrix>, run: Run): Work<Ending> {
  const ending =
    (yield* inTurn(mainStages(lcp, run), run)) ??
    (yield* findCertificate(lcp, run)) ??
    (yield* inTurn(lastStages(lcp, run), run));
  return ending ?? UNSOLVED;
}

export const auto: Method<Lcp> = {
  summary:
    'block-pivoting, after sweeps if the problem is large, sparse and symmetric; then lemke and interior-point; a search for a certificate; ' +
    `restarts; and, up to ${LARGEST_SEARCH} variables, enumeration.`,
  parameters: {},
  *iterate(lcp, _, run) {
    const n = lcp.q.length;
    if (!hasEntries(lcp)) {
      const ending = yield* inTurn(leanStages(lcp, run), run);
      return ending ?? (n <= PROBE_ORDER ? yield* afterPivoting(yield* probed(lcp), run) : UNSOLVED);
    }
    let start = lcp;
    if (n >= SWEEP_ORDER && !lcp.warm && lcp.M instanceof SparseMatrix && mayBeDefinite(lcp.M)) {
      // On a plane grid, about √n sweeps bring the active set near enough for a few factorizations.
      yield* inTurn([sweeping(lcp, run, 50 + 1.5 * Math.sqrt(n))], run);
      start = fromBest(lcp, run);
    }
    const ending = (yield* inTurn([pivoting(start, run)], run)) ?? (yield* afterPivoting(lcp, run));
    return ending.tooLarge ? ((yield* inTurn(leanStages(lcp, run), run)) ?? UNSOLVED) : ending;
  },
};
