// An iterate is a certificate plus noise. This turns it into one that holds to rounding, or gives up.
import type { Monitor, Work } from '@orthant/core/internal';
import { normInf, type SparseMatrix } from '@orthant/linalg';
import { SparseBuilder } from '@orthant/linalg/internal';
import type { Cones } from '../cones/cones';
import { nullProjection } from './projection';

/** Entries below each of these shares of the largest are tried as zeros, sparsest first. */
const NOISE_LEVELS: readonly number[] = [1e-5, 1e-10, 1e-15];
/** An entry that the projection cuts to less than this share of itself was noise. */
const VANISHED = 1e-3;
/** Each round drops entries, or halves the digits missing on the boundary of a cone. */
const MAX_ROUNDS = 12;

/** The equations K v = 0 that a certificate near v must meet, and how far each entry may move to meet them. */
export interface Face {
  readonly K: SparseMatrix;
  readonly weights: Float64Array;
}

export interface Claim {
  faceAt(v: Float64Array): Face;
  /** Whether v is a certificate, to rounding. It may first repair v in place. */
  holds(v: Float64Array): boolean;
}

function* withoutNoise(candidate: Float64Array): Generator<Float64Array, void, void> {
  const largest = normInf(candidate);
  let previous = 0;
  for (const level of NOISE_LEVELS) {
    const cleaned = candidate.map((entry) => (Math.abs(entry) > level * largest ? entry / largest : 0));
    const count = cleaned.reduce((total, entry) => total + Number(entry !== 0), 0);
    if (count > previous) yield cleaned;
    previous = count;
  }
}

/** An exact certificate near the candidate, whose entries must be in units that give them like sizes. */
export function* exactCertificate(claim: Claim, candidate: Float64Array, run: Monitor): Work<Float64Array | undefined> {
  for (let v of withoutNoise(candidate)) {
    for (let round = 0, idle = 0; round < MAX_ROUNDS && idle < 3; round++) {
      if (claim.holds(v)) return v;
      const { K, weights } = claim.faceAt(v);
      const moved = (yield* nullProjection(K, weights, run))(v);
      const kept = moved.map((entry, i) =>
        v[i] !== 0 && !(entry / v[i] > VANISHED) && Math.abs(entry) <= weights[i] ? 0 : entry,
      );
      idle = kept.every((entry, i) => entry === moved[i]) ? idle + 1 : 0;
      v = kept;
      if (!(normInf(v) > VANISHED)) break;
      yield;
    }
  }
  return undefined;
}

/** A block this near to the boundary of its cone, relatively, is held on it. */
export const ON_BOUNDARY: number = 1e-5;

/** A row for each cone on whose boundary u nearly lies, and which vanishes on the tangent plane there. */
export function tangentsAt(cones: Cones, u: Float64Array): SparseMatrix {
  const tangents = new SparseBuilder(cones.count, u.length);
  for (let k = 0; k < cones.count; k++) {
    const head = cones.start[k];
    const radius = cones.radius(u, k);
    if (radius === 0 || u[head] - radius > ON_BOUNDARY * radius) continue;
    for (let i = head; i < cones.start[k + 1]; i++) tangents.add(k, i, i === head ? 1 : -u[i] / radius);
  }
  return tangents.build();
}
