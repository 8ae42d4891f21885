import { InputError } from '@orthant/core';
import {
  nonnegativeCount,
  seededRandom,
  type Ending,
  type Method,
  type Run,
  type Steps,
  type Work,
} from '@orthant/core/internal';
import { DenseMatrix, normInf } from '@orthant/linalg';
import { axpy } from '@orthant/linalg/internal';
import { findCertificate } from '../../certificate';
import { startOf } from '../../finish';
import { standardForm, type Framed } from '../../forms';
import { measure } from '../../judge';
import { withEntries, type Lcp } from '../../setup';
import { inRounds } from '../rounds';
import { Basis } from './basis';
import { polish } from './polish';
import { ratioTest, TIE } from './ratio-test';

/** The least pivot, relative to its column. Each recovery from a singular basis raises it a hundredfold. */
const FIRST_FLOOR = 1e-11;
const LAST_FLOOR = 1e-5;
/** A pivot below this is checked on fresh factors before it is used. */
const DOUBTFUL = 1e-6;

const RAY: Ending = {
  status: 'stalled',
  message: 'The path ended on a ray. For this M, that proves nothing.',
  advice: 'Try another seed, or auto.',
};

/** Follows an almost complementary path. It opens with the artificial variable, or with the z of `label`. */
function* followPath(lcp: Framed, seed: number, label: number | undefined, run: Run): Steps {
  const form = standardForm(lcp);
  const { M, q } = form;
  const random = seededRandom(seed + 1);
  const n = form.q.length;
  if (label !== undefined && label >= Math.max(1, n))
    throw new InputError(`label must be below ${n}, but is ${label}.`);
  yield startOf(lcp, run);
  // The rows of upper bounds are not covered, so that the path stays within those bounds.
  const cover = q.map((_, i) => (i >= form.distances ? 0 : seed === 0 ? 1 : 10 ** (2 * random() - 1)));
  const basis = new Basis(M, cover, run);
  const generic = q.map(() => 1 + random());
  const { variables } = basis;
  const ends = (row: number): boolean =>
    label === undefined ? variables[row] === 2 * n : variables[row] % n === label;
  const zOf = (basic: Float64Array): Float64Array => {
    const z = new Float64Array(n);
    variables.forEach((variable, row) => variable >= n && variable < 2 * n && (z[variable - n] = basic[row]));
    return z;
  };
  const values = q.slice();
  const perturbation = generic.slice();
  const maxAge = M instanceof DenseMatrix ? 50 + n / 4 : 50;
  let [entering, openings, floor] = label === undefined ? [2 * n, 1, FIRST_FLOOR] : [n + label, 2, FIRST_FLOOR];
  let saved = { variables: variables.slice(), entering, openings };

  /** Recomputes the values on fresh factors. From a singular basis it goes back to the last sound one. */
  function* refresh(): Work<boolean> {
    let isSound = yield* basis.refactor();
    if (!isSound && (floor *= 100) <= LAST_FLOOR) {
      variables.set(saved.variables);
      ({ entering, openings } = saved);
      isSound = yield* basis.refactor();
    }
    if (!isSound) return false;
    values.set(basis.solve(q, true));
    perturbation.set(basis.solve(generic));
    saved = { variables: variables.slice(), entering, openings };
    return true;
  }

  for (let ended = !q.some((value) => value < 0); !ended;) {
    const d = basis.direction(entering);
    // An opening pivot lifts the negative values to zero; every later one keeps all values nonnegative.
    const opens = openings > 0 && (openings === 2 || label === undefined || values.some((value) => value < -TIE));
    const row = ratioTest(values, perturbation, d, opens ? -1 : 1, floor, (i) => ends(i) && !(opens && openings === 2));
    if (basis.age >= maxAge || (basis.age > 0 && (row < 0 || Math.abs(d[row]) < DOUBTFUL * normInf(d)))) {
      if (!(yield* refresh()))
        return { status: 'singular', message: 'The basis became singular to working precision.' };
      continue;
    }
    if (row < 0) return RAY;
    for (const vector of [values, perturbation]) {
      const step = (opens || vector !== values ? vector[row] : Math.max(0, vector[row])) / d[row];
      axpy(-step, d, vector)[row] = step;
    }
    const leaving = variables[row];
    ended = ends(row);
    basis.exchange(row, entering, d);
    entering = leaving < n ? leaving + n : leaving - n;
    openings = openings - 1;
    if (!ended) yield { ...measure(lcp, form.toCaller(zOf(values)), run), provisional: true };
  }
  const exact = yield* polish(lcp, form.toCaller(zOf(values)), run);
  yield exact ?? measure(lcp, form.toCaller(zOf((yield* basis.refactor()) ? basis.solve(q, true) : values)), run);
  return { status: 'stalled', message: 'The path ended at a point that fails the test.' };
}

/** The path, followed again from its end where that leaves small rows unresolved. */
export function lemkePath(lcp: Lcp, seed: number, label: number | undefined, run: Run): Steps {
  return inRounds(withEntries(lcp), (framed) => followPath(framed, seed, label, run));
}

function* pathOrProof(lcp: Lcp, seed: number, label: number | undefined, run: Run): Steps {
  const ending = yield* lemkePath(lcp, seed, label, run);
  return (ending === RAY ? yield* findCertificate(withEntries(lcp), run) : undefined) ?? ending;
}

const PIVOT_LIMIT = 100_000;

export const lemke: Method<Lcp, { readonly seed: number }> = {
  summary:
    'Complementary pivoting with an artificial variable, a lexicographic ratio test and updated factors. It ignores x0.',
  recurrence: String.raw`w = Mz + q + z_0 d,\quad z \circ w = 0,\quad z_0 \to 0`,
  converges:
    'If M is copositive-plus or a P-matrix and a solution exists, or if all bounds are finite. The path can be exponentially long.',
  reference: 'C. E. Lemke, "Bimatrix equilibrium points and mathematical programming", 1965, doi:10.1287/mnsc.11.7.681',
  parameters: {
    seed: nonnegativeCount(0, 'With 0 the covering vector d is all ones; any other seed draws one.'),
  },
  maxIterations: PIVOT_LIMIT,
  patience: Infinity,
  iterate: (lcp, { seed }, run) => pathOrProof(lcp, seed, undefined, run),
};

export const lemkeHowson: Method<Lcp, { readonly label: number }> = {
  summary: 'Complementary pivoting for a bimatrix game, where the path of lemke leaves at once on a ray.',
  recurrence: String.raw`w = Mz + q,\quad z_i w_i = 0 \text{ for all } i \ne k`,
  converges: 'M = [0, A; B, 0] with positive A and B, and q < 0.',
  reference: 'C. E. Lemke and J. T. Howson, "Equilibrium points of bimatrix games", 1964, doi:10.1137/0112033',
  parameters: {
    label: nonnegativeCount(
      0,
      'The pair k that may both be positive on the way. Other labels may lead to other equilibria.',
    ),
  },
  maxIterations: PIVOT_LIMIT,
  patience: Infinity,
  iterate: (lcp, { label }, run) => pathOrProof(lcp, 0, label, run),
};
