// Proofs that constraints cannot be met, by Farkas' lemma.
import type { Monitor, Work } from '@orthant/core/internal';
import { blockMatrix, DenseMatrix, multiply, normInf, transpose, type SparseMatrix } from '@orthant/linalg';
import {
  addTerms,
  axpy,
  DATA_ROUNDING,
  dot,
  probeVector,
  ROUNDING_ERROR,
  rowSums,
  scaled,
  SparseBuilder,
  times,
} from '@orthant/linalg/internal';
import type { Cones } from '../cones/cones';
import { stepInOrthant } from '../predictor-corrector';
import { exactCertificate, tangentsAt, type Claim } from './exact';
import { nullProjection } from './projection';

/** d − M x lies in the cones, and is zero on their free coordinates. The data should be equilibrated. */
export interface Constraints {
  readonly M: SparseMatrix;
  readonly d: Float64Array;
  readonly cones: Cones;
}

/** Multipliers in the cones with Mᵀw = 0, to the rounding of each sum, and dᵀw < 0. */
export interface Conflict {
  readonly w: Float64Array;
  /** −dᵀw over |d|ᵀ|w|: the relative change of d that would end the conflict. */
  readonly strength: number;
}

/** Steps of affine scaling. They reach a vertex in far fewer, unless rounding stops them. */
const MAX_REDUCTIONS = 60;
/** They cost dozens of factorizations, so a conflict whose rows have more entries than this is left as it was found. */
const LARGEST_REDUCED = 30_000;
/** A multiplier that those steps have cut to this share takes no part in the conflict. */
const DROPPED = 1e-9;

function strengthOf(d: Float64Array, w: Float64Array): number {
  return -dot(d, w) / w.reduce((total, entry, i) => total + Math.abs(entry * d[i]), 0);
}

function farkasClaim({ M, d, cones }: Constraints): Claim {
  const columns = transpose(M);
  return {
    faceAt(w) {
      return { K: blockMatrix([[columns], [tangentsAt(cones, w)]]), weights: w.map(Math.abs) };
    },
    holds(w) {
      cones.project(w, w);
      const terms = addTerms(columns, w, new Float64Array(M.cols));
      return strengthOf(d, w) > 0 && columns.apply(w).every((error, j) => Math.abs(error) <= ROUNDING_ERROR * terms[j]);
    },
  };
}

/**
 * Drops the rows that take no part. Each row or cone of w gets a factor t ≥ 0, and the factors that keep Mᵀw = 0 and
 * dᵀw form a polyhedron whose vertices are the irreducible conflicts (J. Gleeson and J. Ryan, "Identifying minimally
 * infeasible subsystems of inequalities", 1990). Steps of affine scaling on a generic cost lead to one.
 */
function* reduced({ M, d, cones }: Constraints, w: Float64Array, run: Monitor): Work<Float64Array> {
  const builder = new SparseBuilder(w.length, cones.free + cones.count);
  for (let i = 0, k = 0; i < w.length; i++) {
    if (i >= cones.free && i === cones.start[k + 1]) k++;
    if (w[i] !== 0) builder.add(i, i < cones.free ? i : cones.free + k, w[i]);
  }
  const parts = builder.build();
  const K = multiply(blockMatrix([[transpose(M)], [new DenseMatrix(1, d.length, d)]]), parts);
  const t = rowSums(transpose(parts)).map(Math.sign);
  const cost = probeVector(t.length).map((entry) => 2 + entry);
  for (let step = 0; step < MAX_REDUCTIONS; step++) {
    const pull = times(times(t, t), cost);
    const move = (yield* nullProjection(K, t, run))(pull);
    // At a vertex the projection leaves only rounding.
    if (!move.some((entry, k) => entry > DROPPED * normInf(t) * t[k])) break;
    axpy(-stepInOrthant(t, scaled(-1, move)), move, t);
    t.forEach((factor, k) => factor < DROPPED && (t[k] = 0));
    yield;
  }
  return parts.apply(t);
}

/** The conflict that multipliers near the candidate prove, without the rows that take no part in it. */
export function* provenConflict(
  constraints: Constraints,
  candidate: Float64Array,
  run: Monitor,
): Work<Conflict | undefined> {
  const claim = farkasClaim(constraints);
  const padded = yield* exactCertificate(claim, candidate, run);
  if (!padded) return undefined;
  const { rowStart } = constraints.M;
  const entries = padded.reduce((total, entry, i) => total + (entry === 0 ? 0 : rowStart[i + 1] - rowStart[i]), 0);
  const lean =
    entries <= LARGEST_REDUCED && (yield* exactCertificate(claim, yield* reduced(constraints, padded, run), run));
  // A weak conflict must not take the place of a strong one.
  const floor = Math.min(DATA_ROUNDING, strengthOf(constraints.d, padded) / 2);
  const w = lean && strengthOf(constraints.d, lean) > floor ? lean : padded;
  return { w, strength: strengthOf(constraints.d, w) };
}
