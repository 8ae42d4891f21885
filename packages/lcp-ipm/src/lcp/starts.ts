// Where the stages of auto start from.
import { clamp, fromBest, seededRandom, type Candidate, type Starts } from '@orthant/core/internal';
import { toDense } from '@orthant/linalg';
import { compact, SparseBuilder } from '@orthant/linalg/internal';
import { inFirstFrame } from './forms';
import { variableOf } from './judge';
import { hasEntries, loadLcp, withEntries, type Lcp } from './setup';

/** The labels of a game that are tried. */
const LABELS = 50;

export function restarted(lcp: Lcp, best: Candidate): Lcp {
  return { ...lcp, x0: clamp(variableOf(best).slice(), lcp), warm: true };
}

export const best: Starts<Lcp> = fromBest(restarted);

/** Some stages differ from one start to the next in a seed or a label, and not only in x0. */
export type Turn = Lcp & { readonly turn?: number };

export const labels: Starts<Turn> = [
  `each of the first ${LABELS} labels`,
  (lcp: Turn): Turn[] => Array.from({ length: Math.min(lcp.q.length, LABELS) }, (_, turn) => ({ ...lcp, turn })),
];

export const seededStarts: Starts<Turn> = [
  'min(100, 4000 / n) seeded points and covering vectors',
  function* (lcp: Turn): Generator<Turn> {
    const random = seededRandom(1);
    const { col } = inFirstFrame(withEntries(lcp));
    for (let turn = 1; turn <= Math.min(100, 4000 / lcp.q.length); turn++) {
      const spread = 10 ** ((turn % 3) - 1);
      yield {
        ...lcp,
        turn,
        x0: clamp(
          lcp.x0.map((x, i) => x + col[i] * spread * (3 * random() - 1)),
          lcp,
        ),
      };
    }
  },
];

export const entries: Starts<Lcp> = [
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
    const { M, row, col } = loadLcp({ ...lcp, M: compact(toDense(builder.build())), start: undefined });
    yield { ...lcp, M, row, col };
  },
];
